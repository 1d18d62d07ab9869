#include "scenario/traffic/traffic_parts.hpp"

#include <algorithm>

#include "scenario/traffic/patterns.hpp"

namespace crosspoint {

TrafficParts::TrafficParts(const Scenario& scenario)
    : matrix_(traffic_matrix(scenario)), modules_(matrix_->modules()) {
  for (const auto& row : matrix_->rows()) {
    add_part(row, floors_.emplace_back(std::ranges::min(row)));
  }
  add_part(TrafficMatrix::Row(modules_, 1), 0);
}

void TrafficParts::add_part(const TrafficMatrix::Row& row, double floor) {
  Part part{.sums = {0}};
  for (std::uint32_t column = 0; column < modules_; ++column) {
    part.weight += row[column] - floor;
    part.sums.push_back(part.weight);
    if (row[column] > floor) {
      part.support.push_back(column);
    }
  }
  for (double& sum : part.sums) {
    sum = part.weight > 0 ? sum / part.weight : 0;
  }
  parts_.push_back(std::move(part));
}

TrafficParts::Mix TrafficParts::mix_of(std::size_t processor, double rate) const {
  const Profile& own = matrix_->profile(processor);
  Mix mix;
  for (const auto& part :
       {std::pair(own, rate * parts_[own.row].weight),
        std::pair(uniform(), rate * floors_[own.row] * static_cast<double>(modules_))}) {
    if (part.second > 0) {
      mix.insert(part);
    }
  }
  return mix;
}

std::vector<double> TrafficParts::module_rates(
    const std::function<double(std::size_t)>& rate_of) const {
  Mix all;
  for (std::size_t processor = 0; processor < matrix_->processors(); ++processor) {
    for (const auto& [profile, rate] : mix_of(processor, rate_of(processor))) {
      all[profile] += rate;
    }
  }
  std::vector<double> rates(modules_);
  for (const auto& part : all) {
    for_each_module(part.first, [&](std::size_t module, double share) {
      rates[module] += part.second * share;
    });
  }
  return rates;
}

double TrafficParts::share(const Profile& profile, Multistage::ModuleRange range) const {
  const auto& sums = parts_[profile.row].sums;
  const std::size_t first = (range.first + modules_ - profile.shift) % modules_;
  const std::size_t end = first + range.count;
  return end <= modules_ ? sums[end] - sums[first]
                         : sums[modules_] - sums[first] + sums[end - modules_];
}

}  // namespace crosspoint
