#pragma once

#include <memory>

#include "scenario/inputs/traces/line_formats.hpp"
#include "scenario/inputs/traces/piece_reader.hpp"

namespace crosspoint {

/// The lines with an address among the first of a file, as far as they are of `format`.
struct LineSample {
  LineSample(const LineFormat& of, std::string_view text);

  bool is_telling() const;

  const LineFormat* format;
  std::vector<TraceLine> lines;
};

std::unique_ptr<PieceReader> make_line_reader(const LineSample& sample, TraceBuilder& builder);

}  // namespace crosspoint
