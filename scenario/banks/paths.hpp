#pragma once

#include "scenario/machine.hpp"
#include "support/held_links.hpp"
#include "topologies/multistage.hpp"

namespace crosspoint {

/// The links on the paths through a BankNetwork: one out of each stage.
///
/// A delta network is the smallest omega network with enough ports. Its inputs are the first ones
/// and its outputs are spread evenly, so that few paths share a link. A crossbar is one stage,
/// whose links are its outputs.
class BankPaths {
 public:
  explicit BankPaths(const BankNetwork& network);

  std::size_t links() const { return ports_ * (stages_ ? stages_->stages() : 1); }

  std::uint32_t first_link(std::size_t input, std::size_t output) const {
    return static_cast<std::uint32_t>(
        stages_ ? stages_->stage(1).next_line(input, output_ports_[output]) : output);
  }

  /// HeldLinks::none after the last.
  std::uint32_t link_after(std::uint32_t link, std::size_t output) const {
    if (link + ports_ >= links()) {
      return HeldLinks::none;
    }
    const std::uint32_t passed = link / ports_ + 1;
    const std::size_t line =
        stages_->stage(passed + 1).next_line(link % ports_, output_ports_[output]);
    return passed * ports_ + static_cast<std::uint32_t>(line);
  }

 private:
  std::uint32_t ports_;
  std::optional<Multistage> stages_;
  std::vector<std::size_t> output_ports_;
};

}  // namespace crosspoint
