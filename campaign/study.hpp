#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "scenario/reading/document.hpp"

namespace crosspoint {

/// What tells a point from the others of its study.
struct Coordinates {
  std::string case_name;
  std::vector<Value> swept;  ///< One per swept key.
};

struct Point {
  Coordinates coordinates;
  Scenario scenario;
};

/// All that the user gave, as given: enough to run the study again.
struct Provenance {
  std::string file_name;
  std::string text;
  std::vector<std::string> overrides;
  std::map<std::string, std::string> input_files;
};

/// Every case of a scenario file at every combination of its swept values, ready to run.
struct Study {
  std::string title;
  std::vector<std::string> measures;  ///< The measures to show in the table; empty if not given.
  std::vector<std::string> swept_keys;
  std::vector<Point> points;
  Provenance provenance;
};

/// Reads a study from a scenario file and overrides (`KEY=VALUE`). `file` may be empty when the
/// overrides say everything. Throws InputError.
Study load_study(const std::filesystem::path& file, const std::vector<std::string>& overrides);

/// Like load_study(), for text that is at hand. `file` names it and locates its input files.
Study parse_study(const std::string& text, const std::filesystem::path& file = {},
                  const std::vector<std::string>& overrides = {},
                  const Attachments& attachments = {});

/// The two halves of parse_study(), for callers that change the document in between.
Document read_document(const std::string& text, const std::filesystem::path& file,
                       const std::vector<std::string>& overrides);
Study make_study(const Document& document, const std::filesystem::path& file);

/// The notices and warnings about the traffic files of all points, each once.
FileReport report_on_files(const Study& study);

/// Every case at every combination of the swept values. Throws InputError if they are too many.
std::size_t count_points(const Document& document);

/// Throws InputError if a study that takes about `needed` bytes does not fit into `usable`.
void check_memory(double needed, double usable);

/// All that the document says of one of its study's points. A value of each sweep comes last.
Settings settings_at(const Document& document, std::size_t point);

/// A point's case and swept values, as in "hot spot, network.switch = blocking". It is empty for
/// the only point of a study.
std::string name_point(const Coordinates& coordinates, const std::vector<std::string>& swept_keys);

/// A point's number and name: "point 3 (network.switch = blocking, processors.load = 0.4)".
std::string describe_point(const auto& study_or_results, std::size_t index) {
  const std::string name =
      name_point(study_or_results.points[index].coordinates, study_or_results.swept_keys);
  return "point " + std::to_string(index) + (name.empty() ? "" : " (" + name + ")");
}

}  // namespace crosspoint
