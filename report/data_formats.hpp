// Tables for programs. Numbers keep every digit.
#pragma once

#include <ostream>

#include "support/table.hpp"

namespace crosspoint {

/// RFC 4180 with `\n` line ends. Text that a spreadsheet would run as a formula gets a leading `'`.
void write_csv(std::ostream& out, const Table& table);

/// An array with an object per row. Empty cells are null.
void write_json(std::ostream& out, const Table& table);

}  // namespace crosspoint
