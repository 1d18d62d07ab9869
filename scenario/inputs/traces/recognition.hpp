#pragma once

#include <memory>

#include "scenario/inputs/traces/piece_reader.hpp"
#include "scenario/inputs/traces/trace_builder.hpp"

namespace crosspoint {

/// Finds the format of each file of a trace from its first lines, unless the keys give it.
class FormatFinder {
 public:
  FormatFinder(const Traffic& traffic, TraceBuilder& builder)
      : traffic_(&traffic), builder_(&builder) {}

  /// Null for a file without data. Throws InputError if the format is unknown or in doubt.
  std::unique_ptr<PieceReader> reader_for(std::string_view start);

 private:
  std::unique_ptr<PieceReader> table_reader_for(std::string_view start) const;
  [[noreturn]] void refuse(std::string_view start,
                           const std::vector<std::string>& candidates) const;

  const Traffic* traffic_;
  TraceBuilder* builder_;
  std::string_view earlier_format_;  ///< It settles a doubt about a later file.
};

}  // namespace crosspoint
