// The traces of other tools that have a grammar of their own for each line.
#pragma once

#include <span>

#include "scenario/inputs/traces/trace_builder.hpp"

namespace crosspoint {

struct TraceLine {
  Operation operation = Operation::none;
  std::string_view address;       ///< Empty for a line without one.
  std::string_view written_back;  ///< The address of a write that goes with this request.
  bool may_be_decimal = false;    ///< Most formats are hexadecimal, with or without 0x.
  std::uint64_t time = 0;
  std::optional<std::uint64_t> thread;
};

struct LineFormat {
  std::string_view name;
  std::string_view title;
  std::string_view example;
  /// False if the line, which is neither blank nor a comment, is not of this format.
  bool (*parse)(std::string_view text, TraceLine& line);
  /// Whether lines that all parse could hardly be anything else. Null if they never could.
  bool (*is_telling)(std::span<const TraceLine> lines);
  TraceTiming timing;
  bool replays_fetches = true;
};

std::span<const LineFormat> line_formats();

}  // namespace crosspoint
