// Sets the reading of a trace against its replay, and shows that memory does not grow with it.
//
//   bench-traces PATH/TO/crosspoint
#include <fmt/format.h>
#include <fmt/os.h>

#include <iostream>
#include <random>

#include "bench/process.hpp"

namespace {

using namespace crosspoint::bench;

constexpr int processors = 64;

struct Format {
  const char* name;
  /// The format of a line. Its arguments are the cycle, the processor, the address and the
  /// operation.
  const char* line;
  std::array<const char*, 2> operations;
  bool has_file_per_processor = true;
  const char* packer = nullptr;
};

/// Each processor sends in half of the cycles, where the format has any.
void write_trace(const std::filesystem::path& folder, const Format& format, int requests) {
  std::filesystem::remove_all(folder);
  std::filesystem::create_directory(folder);
  std::mt19937 generator(1);
  const int files = format.has_file_per_processor ? processors : 1;
  for (int file = 0; file < files; ++file) {
    const std::string path = folder / std::to_string(file);
    auto out = fmt::output_file(path);
    out.print("{}", files == 1 ? "cycle,core,address,op\n" : "");
    for (int request = file; request < requests; request += files) {
      const auto cycle = 2 * (request / processors) + static_cast<int>(generator() % 2);
      out.print("{}\n", fmt::format(fmt::runtime(format.line), cycle, request % processors,
                                    generator(), format.operations[generator() % 4 / 3]));
    }
    out.close();
    if (format.packer != nullptr) {
      run({"/usr/bin/env", format.packer, "-1", path});
    }
  }
}

void measure(const std::string& program, const Format& format, int requests) {
  const Scratch folder("traces");
  write_trace(folder.path, format, requests);
  const auto usage = [&](const std::string& option) {
    return run_crosspoint(
        {program, "run", "--threads=1", "--models=none", option},
        {fmt::format("processors.count={}", processors), "traffic.pattern=trace",
         "network.arbiter=round-robin", fmt::format("traffic.file={}/*", folder.path.string())});
  };
  const double reading = typical([&] { return usage("--dry-run").cpu_seconds; });
  const double whole = typical([&] { return usage("--format=csv").cpu_seconds; });
  fmt::print("| {} | {} million | {:.0f} | {:.0f} | {:.0f} |\n", format.name, requests / 1'000'000,
             1e9 * reading / requests, 1e9 * (whole - reading) / requests,
             usage("--dry-run").peak_megabytes);
  std::filesystem::remove_all(folder.path);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    throw std::invalid_argument("usage: bench-traces PATH/TO/crosspoint");
  }
  const Format table{"A table", "{},{},{:#x},{}", {"R", "W"}, false};
  constexpr int requests = 2'000'000;
  fmt::print(
      "| Trace | Requests | Reading (ns each) | One replay (ns each) | Peak memory (MB) |\n"
      "|---|---|---|---|---|\n");
  measure(argv[1], table, 10 * requests);
  for (const Format& format :
       {table, Format{"A table, gzip", table.line, table.operations, false, "gzip"},
        Format{"A table, xz", table.line, table.operations, false, "xz"},
        Format{"DRAMsim3", "{2:#x} {3} {0}", {"READ", "WRITE"}},
        Format{"lackey, with three fetches to a request",
               "I  0401ab70,3\nI  0401ab73,5\nI  0401ab78,1\n {3} {2:08x},8",
               {"L", "S"}}}) {
    measure(argv[1], format, requests);
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
