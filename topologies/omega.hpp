#pragma once

#include <cstddef>

namespace crosspoint {

/// The wiring of an Omega network of 2x2 switches: a perfect shuffle before every stage.
///
/// A level is a column of `ports()` lines. Level 0 leaves the processors, level s leaves stage s,
/// and line j of the last level feeds memory module j.
class Omega {
 public:
  /// Throws std::invalid_argument unless `ports` is a power of two, at least 2.
  explicit Omega(std::size_t ports);

  std::size_t ports() const { return ports_; }
  std::size_t stages() const { return stages_; }
  std::size_t switches_per_stage() const { return ports_ / 2; }

  /// The line of the level before that enters `input` (0 or 1) of a switch.
  std::size_t feeder(std::size_t switch_index, std::size_t input) const {
    return switch_index + input * switches_per_stage();
  }
  /// The switch of the next stage that `line` enters.
  std::size_t switch_fed_by(std::size_t line) const { return line % switches_per_stage(); }

  /// The line that leaves `output` (0 or 1) of a switch, and the way back from it.
  static std::size_t line(std::size_t switch_index, std::size_t output) {
    return 2 * switch_index + output;
  }
  static std::size_t switch_of(std::size_t line) { return line / 2; }
  static std::size_t output_of(std::size_t line) { return line % 2; }

  /// Stages route by the bits of the module's address, most significant first.
  std::size_t routing_bit(std::size_t stage) const { return stages_ - stage; }
  std::size_t route(std::size_t stage, std::size_t module) const {
    return (module >> routing_bit(stage)) & 1U;
  }

  struct ModuleRange {
    std::size_t first;
    std::size_t count;
  };
  /// The modules that a packet on `line` of `level` can still reach.
  ModuleRange modules_behind(std::size_t level, std::size_t line) const;

 private:
  std::size_t ports_;
  std::size_t stages_;
};

}  // namespace crosspoint
