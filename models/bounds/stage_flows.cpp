#include "models/bounds/stage_flows.hpp"

#include <algorithm>

#include "scenario/traffic/traffic_parts.hpp"

namespace crosspoint {
namespace {

using Mix = TrafficParts::Mix;

/// For each line out of the stage, what the processors issue that send anything along it.
std::vector<Mix> mixes_after(const Stage& stage, const std::vector<Mix>& entering,
                             const std::vector<Multistage::ModuleRange>& behind,
                             const TrafficParts& parts) {
  std::vector<Mix> lines(stage.lines_out());
  for (std::size_t index = 0; index < stage.switches(); ++index) {
    Mix joined;
    for (std::size_t input = 0; input < stage.size().inputs; ++input) {
      for (const auto& [profile, rate] : entering[stage.line_into(index, input)]) {
        joined[profile] += rate;
      }
    }
    for (std::size_t line = stage.line(index, 0); line < stage.line(index + 1, 0); ++line) {
      std::ranges::copy_if(
          joined, std::inserter(lines[line], lines[line].end()),
          [&](const auto& part) { return parts.share(part.first, behind[line]) > 0; });
    }
  }
  return lines;
}

}  // namespace

LinkFlows stage_flows(const Scenario& scenario, const std::vector<double>& hold) {
  const TrafficParts parts(scenario);
  const bool one_time = std::ranges::min(hold) == std::ranges::max(hold);
  const auto held = [&](const Mix& mix, Multistage::ModuleRange range) {
    double time = 0;
    const std::size_t step = one_time ? range.count : 1;
    for (const auto& [profile, rate] : mix) {
      for (std::size_t module = range.first; module < range.first + range.count; module += step) {
        time += rate * parts.share(profile, {module, step}) * hold[module];
      }
    }
    return time;
  };
  const Multistage network(scenario.shape());
  std::vector<Mix> lines;
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    lines.push_back(parts.mix_of(processor, scenario.request_rate(processor)));
  }
  LinkFlows flows;
  for (std::size_t level = 0; level < network.stages(); ++level) {
    const auto behind = network.modules_behind(level);
    if (level > 0) {
      lines = mixes_after(network.stage(level), lines, behind, parts);
    }
    std::ranges::transform(lines, behind, std::back_inserter(flows.links), held);
  }
  flows.modules =
      parts.module_rates([&](std::size_t processor) { return scenario.request_rate(processor); });
  std::ranges::transform(flows.modules, hold, std::back_inserter(flows.links), std::multiplies{});
  return flows;
}

}  // namespace crosspoint
