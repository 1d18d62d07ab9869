#pragma once

#include <memory>

#include "scenario/inputs/traces/piece_reader.hpp"
#include "scenario/inputs/traces/table_layout.hpp"
#include "scenario/inputs/traces/trace_builder.hpp"

namespace crosspoint {

/// `start` is the text of `sample`.
std::unique_ptr<PieceReader> make_table_reader(std::string_view start, const TableSample& sample,
                                               TableLayout layout, TraceBuilder& builder);

}  // namespace crosspoint
