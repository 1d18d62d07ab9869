// libFuzzer's way into the reader that CROSSPOINT_READER names. Any bytes must give a result or an
// InputError; another exception, a sanitizer's report or a hang is a fault.
#include <fmt/format.h>
#include <sys/mman.h>

#include <fstream>

#include "campaign/papers/published.hpp"
#include "campaign/predictions/predictions_file.hpp"
#include "campaign/search/search_request.hpp"
#include "scenario/booksim/anynet.hpp"
#include "scenario/booksim/import.hpp"
#include "scenario/inputs/matrices/matrix_file.hpp"
#include "scenario/inputs/traces/module_spread.hpp"
#include "scenario/inputs/traces/trace_file.hpp"
#include "scenario/reading/link_list.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

void read_scenario(const std::string& file) {
  Document document = read_document(read_text_file(file), file, {});
  // It must open no file that the bytes happen to name.
  forget(document, *find_key("traffic.file"));
  forget(document, *find_key("network.platform"));
  const auto names_links = [](const Setting& setting) {
    return setting.key().name == "network.links" && setting.value().text() != nullptr;
  };
  if (!document.cases.empty() || !document.sweeps.empty() ||
      std::ranges::any_of(document.settings, names_links)) {
    forget(document, *find_key("network.links"));
  }
  if (!document.search.empty()) {
    extract_search(document);
  }
  for (Sweep& sweep : document.sweeps) {
    sweep.values.erase(sweep.values.begin() + std::min<std::ptrdiff_t>(std::ssize(sweep.values), 3),
                       sweep.values.end());
  }
  make_study(document, file);
}

void read_predictions(const std::string& file) {
  static const Study study = parse_study(
      "processors.count = 8\n[sweep]\nnetwork.switch = ['blocking', 'rotating']\n"
      "processors.load = [0.1, 0.5]");
  parse_predictions(read_text_file(file), file, study);
}

/// The size of the file picks the format that the user insists on, if any.
std::string format_for(const std::string& file, const std::vector<std::string>& formats) {
  const std::size_t choice = std::filesystem::file_size(file) % (4 * formats.size());
  return choice < formats.size() ? formats[choice] : "automatic";
}

void read_matrix(const std::string& file) {
  const std::size_t modules = 2 + std::filesystem::file_size(file) % 5 % 3;
  parse_matrix(read_matrix_text(ByteReader(file)),
               {file, 2, modules, format_for(file, matrix_formats())});
}

void read_any_trace(const std::string& file) {
  const Traffic traffic{.format = format_for(file, trace_formats())};
  const auto trace = read_trace(
                         2, [&](std::size_t /*index*/) { return ByteReader(file); }, traffic)
                         .trace;
  trace->check_fits(16, 16);
  warn_of_unused_modules(*trace, traffic, 16);
}

void read(const std::string& reader, const std::string& file) {
  static const std::map<std::string, void (*)(const std::string&)> readers{
      {"scenario", read_scenario},
      {"figures", [](const std::string& path) { parse_figures(read_text_file(path), path); }},
      {"matrix", read_matrix},
      {"trace", read_any_trace},
      {"links", [](const std::string& path) { parse_links(read_text_file(path), path); }},
      {"anynet", [](const std::string& path) { booksim::read_anynet(read_text_file(path), path); }},
      {"booksim", [](const std::string& path) { import_booksim(read_text_file(path), path); }},
      {"predictions", read_predictions}};
  readers.at(reader)(file);
}

}  // namespace
}  // namespace crosspoint

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  static const std::string file = fmt::format("/proc/self/fd/{}", memfd_create("input", 0));
  static const char* const reader = std::getenv("CROSSPOINT_READER");
  std::ofstream(file) << std::string_view(bytes, size);
  try {
    crosspoint::read(reader != nullptr ? reader : "scenario", file);
  } catch (const crosspoint::InputError&) {
    return 0;
  }
  return 0;
}
