// Figures that papers print, and how to compute each; docs/theory/reproduction.md gives the file
// format.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace crosspoint {

/// How to compute a number: from which scenario, by which model, and as which measure.
struct Recipe {
  std::string example;
  std::vector<std::string> overrides;
  std::string model;    ///< Empty if no model gives the number.
  std::string measure;  ///< A measure, or `answer` for the answer of the scenario's search.
  std::string simulated_measure;
  std::string times;  ///< Measures to multiply and divide by, if any.
  std::string per;
};

enum class Mark {
  reproduced,
  misprinted,
  not_reproduced,
  fitted,    ///< Our input or formula was chosen to give the figure, so agreement is no evidence.
  undecided  ///< The paper leaves out a parameter, an interval or the number itself.
};

std::string to_string(Mark mark);

struct PublishedFigure {
  std::string citation;
  std::string where;
  std::string name;
  /// "0.27", "about 40", "< 0.2", "> 250" or "5 to 10"; any words if the figure is undecided.
  std::string printed;
  std::string corrected;
  /// What we must compute, if given: "0.2585", or "22668 ± 13" for a simulation.
  std::string ours;

  Recipe recipe;
  std::optional<Recipe> baseline;   ///< If given, the figure is the percentage above it.
  bool against_simulation = false;  ///< Whether it is the model's percentage above the simulation.
  double scale = 1;
  bool of_simulation = false;  ///< Whether it describes the system, and not a model of it.
  double margin = 0;

  Mark expected = Mark::reproduced;
  std::string reason;

  /// Whether `value` is what `text` says, give or take the margin and `half_width`.
  bool agrees(const std::string& text, double value, double half_width) const;
  /// Whether `value` is `ours`, or that is not given.
  bool is_ours(double value, double half_width) const;
};

/// Reads a file of figures. Throws InputError.
std::vector<PublishedFigure> parse_figures(std::string_view text, const std::string& file_name);

}  // namespace crosspoint
