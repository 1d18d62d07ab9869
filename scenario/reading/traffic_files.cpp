#include "scenario/reading/traffic_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scenario/inputs/matrices/row_sums.hpp"
#include "scenario/inputs/traces/module_spread.hpp"
#include "scenario/inputs/traces/replay_setup.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

void check_format(const Traffic& traffic, const Given& given) {
  const auto formats = traffic.replayed() ? trace_formats() : matrix_formats();
  if (traffic.format != "automatic" && std::ranges::count(formats, traffic.format) == 0) {
    throw given.at("traffic.format")
        ->error(fmt::format("is no format of a {}; those are {}", traffic.pattern,
                            enumerated(formats, "and")));
  }
  if (!traffic.columns.empty() && traffic.format != "automatic" && traffic.format != "table") {
    throw given.at("traffic.columns")->error("makes the file a table, so leave traffic.format out");
  }
}

std::string values_of(const Scenario& scenario, std::initializer_list<const char*> keys) {
  std::string text = fmt::format("{}", scenario.traffic.report.files);
  for (const char* key : keys) {
    text += "\n" + to_toml(find_key(key)->field.get(scenario));
  }
  return text;
}

std::string notice_of(const std::vector<std::string>& files, const std::string& summary) {
  return files.size() == 1 ? fmt::format("{} is read as {}", files[0], summary)
                           : fmt::format("{} files, from {} to {}, are read as {}", files.size(),
                                         files.front(), files.back(), summary);
}

}  // namespace

void TrafficFiles::load(Scenario& scenario, const Given& given, InputFolder& folder) {
  Traffic& traffic = scenario.traffic;
  check_format(traffic, given);
  for (const std::string& name : traffic.files) {
    std::vector<std::string>& found = matches_[name];
    if (found.empty()) {
      found = folder.matches(name, *given.at("traffic.file"));
    }
    std::ranges::copy(found, std::back_inserter(traffic.report.files));
  }
  traffic.replayed() ? load_trace(scenario, given, folder) : load_matrix(scenario, given, folder);
}

void TrafficFiles::load_matrix(Scenario& scenario, const Given& given, InputFolder& folder) {
  Traffic& traffic = scenario.traffic;
  const Setting& setting = *given.at("traffic.file");
  if (traffic.report.files.size() > 1) {
    throw setting.error(
        "names several files, but a matrix is one; to try them in turn, sweep the key");
  }
  const std::string& name = traffic.report.files.front();
  if (!folder.texts().contains(name)) {
    folder.keep(name, read_matrix_text(folder.open(name, setting)));
  }
  const MatrixRequest request{folder.path_of(name), scenario.processors.count,
                              scenario.module_count(), traffic.format};
  auto& file = matrices_[fmt::format("{} {} {} {}", request.processors, request.modules,
                                     request.format, name)];
  if (!file) {
    file = std::make_shared<MatrixFile>(parse_matrix(folder.texts().at(name), request));
  }
  traffic.matrix = {file, &file->matrix};
  traffic.report.warnings = file->warnings;
  if (!file->summary.empty()) {
    traffic.report.notices.push_back(notice_of({name}, file->summary));
  }
  apply_row_sums(scenario, *file, request.file_name, given);
}

void TrafficFiles::load_trace(Scenario& scenario, const Given& given, InputFolder& folder) {
  Traffic& traffic = scenario.traffic;
  const std::vector<std::string>& names = traffic.report.files;
  const std::string reading = values_of(
      scenario, {"traffic.format", "traffic.columns", "traffic.address_base", "traffic.fetches"});
  auto& file = traces_[reading];
  if (!file) {
    const auto open = [&](std::size_t index) {
      return folder.open(names[index], *given.at("traffic.file"));
    };
    TraceFile read = read_trace(names.size(), open, traffic);
    for (std::size_t index = 0; index < names.size(); ++index) {
      folder.keep(names[index], std::move(read.texts[index]));
    }
    file = std::make_shared<TraceFile>(std::move(read));
  }
  traffic.report.notices.push_back(notice_of(names, file->summary));
  set_up_replay(scenario, *file, given);
  const std::size_t modules = scenario.module_count();
  const std::string mapping =
      fmt::format("{} {} {} {}", modules, static_cast<int>(traffic.mapping), traffic.word, reading);
  if (!unused_modules_.contains(mapping)) {
    unused_modules_[mapping] = warn_of_unused_modules(*file->trace, traffic, modules);
  }
  if (const auto& warning = unused_modules_.at(mapping)) {
    traffic.report.warnings.push_back(*warning);
  }
}

}  // namespace crosspoint
