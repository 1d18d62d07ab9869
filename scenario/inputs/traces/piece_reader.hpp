#pragma once

#include <string_view>

namespace crosspoint {

/// Reads one file of a trace into a TraceBuilder, in pieces of whole lines.
class PieceReader {
 public:
  virtual ~PieceReader() = default;
  virtual void read(std::string_view piece) = 0;
};

}  // namespace crosspoint
