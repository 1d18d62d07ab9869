#include "scenario/inputs/matrices/row_sums.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

void check_idle_rows(const Scenario& scenario, const MatrixFile& file, const std::string& path) {
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    if (scenario.request_rate(processor) > 0 && file.row_sums[processor] == 0) {
      throw InputError({path, file.lines[processor]},
                       fmt::format("every weight of processor {} in traffic.file is 0; give it a "
                                   "weight above 0 or a processors.load of 0, or take the loads "
                                   "from the file with traffic.row_sums = \"relative\"",
                                   processor));
    }
  }
}

/// Loads that were given one by one show that the user has thought of it.
void warn_of_ignored_sums(Scenario& scenario, const std::vector<double>& sums) {
  constexpr double widely = 2;
  const auto [least, most] = std::ranges::minmax(sums);
  if (scenario.load_driven() && scenario.processors.load.size() == 1 && most > widely * least) {
    scenario.traffic.report.warnings.push_back(fmt::format(
        "the rows of traffic.file add up to between {:.4g} and {:.4g}, yet all processors have the "
        "same load; set traffic.row_sums to relative or absolute to take the loads from the sums, "
        "or to ignored",
        least, most));
  }
}

void take_loads(Scenario& scenario, const std::vector<double>& sums, const Given& given) {
  const Setting& load = *given.at("processors.load");
  if (load.value().list() != nullptr) {
    throw load.error("must be one number, since traffic.row_sums gives each processor its own");
  }
  const double total = sum_of(sums);
  if (total == 0 || !std::isfinite(total)) {
    throw given.at("traffic.row_sums")
        ->error(fmt::format("needs weights with a sum above 0 and below 1e308, not {}", total));
  }
  const double unit =
      scenario.traffic.row_sums == RowSums::relative ? total / static_cast<double>(sums.size()) : 1;
  const auto busiest = std::ranges::max_element(sums);
  const double factor = *busiest / unit;
  const double given_load = scenario.processors.load.front();
  const double most = scenario.network.clocked() ? scenario.on_share() : 1e15;
  if (given_load * factor > most * (1 + 1e-9)) {
    throw load.error(
        fmt::format("gives processor {} a load of {:.4g} by traffic.row_sums, and {:.4g} "
                    "is the most; it takes up to {:.6g} with this matrix",
                    busiest - sums.begin(), given_load * factor, most, most / factor));
  }
  scenario.traffic.load_factor = factor;
  scenario.processors.load =
      mapped(sums, [&](double sum) { return std::min(given_load * (sum / unit), most); });
}

}  // namespace

void apply_row_sums(Scenario& scenario, const MatrixFile& file, const std::string& file_name,
                    const Given& given) {
  const RowSums use = scenario.traffic.row_sums;
  if (use == RowSums::relative || use == RowSums::absolute) {
    take_loads(scenario, file.row_sums, given);
  }
  check_idle_rows(scenario, file, file_name);
  if (use == RowSums::automatic) {
    warn_of_ignored_sums(scenario, file.row_sums);
  }
}

}  // namespace crosspoint
