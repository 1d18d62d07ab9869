#include "scenario/reading/trace_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <charconv>
#include <cmath>

#include "support/names.hpp"
#include "support/spreadsheet.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

using TraceRow = std::vector<std::string>;

constexpr std::uint64_t last_cycle = 1'000'000'000;
constexpr std::uint64_t last_processor = 65'535;

bool is_hexadecimal(const std::string& cell) {
  return cell.starts_with("0x") || cell.starts_with("0X");
}

/// Reads a decimal number, a hexadecimal one after 0x, or a real that is whole, as numeric tools
/// write them.
std::optional<std::uint64_t> whole_number(const std::string& cell) {
  std::uint64_t number = 0;
  const char* const end = cell.data() + cell.size();
  const auto parsed = is_hexadecimal(cell) ? std::from_chars(cell.data() + 2, end, number, 16)
                                           : std::from_chars(cell.data(), end, number);
  if (parsed.ec == std::errc{} && parsed.ptr == end) {
    return number;
  }
  constexpr double largest_exact = 0x1p53;
  const auto real = Spreadsheet::number(cell);
  const bool whole = real && *real >= 0 && *real < largest_exact && *real == std::floor(*real) &&
                     !cell.ends_with('%');
  return whole ? std::optional(static_cast<std::uint64_t>(*real)) : std::nullopt;
}

struct Columns {
  std::size_t cycle = 0;
  std::size_t processor = 1;
  std::size_t target = 2;
  std::size_t width = 3;
  bool addresses = false;
};

Columns columns_named(const TraceRow& header, const Origin& origin) {
  const auto find = [&](const TraceRow& names) {
    return static_cast<std::size_t>(std::ranges::find_first_of(header, names, same_name) -
                                    header.begin());
  };
  const std::size_t module = find({"module", "bank"});
  const std::size_t address = find({"address", "addr"});
  const Columns columns{.cycle = find({"cycle", "time"}),
                        .processor = find({"processor", "core", "cpu"}),
                        .target = std::min(module, address),
                        .width = header.size(),
                        .addresses = address < module};
  if (std::max({columns.cycle, columns.processor, columns.target}) == header.size() ||
      std::max(module, address) < header.size()) {
    throw InputError(origin, fmt::format("the header of traffic.file has {}, but needs cycle, "
                                         "processor, and one of module and address",
                                         fmt::join(header, ", ")));
  }
  return columns;
}

class TraceParser {
 public:
  explicit TraceParser(std::string file_name) : file_name_(std::move(file_name)) {}

  void add(const Spreadsheet& sheet, const Spreadsheet::Row& row) {
    const Origin origin{file_name_, row.line};
    if (!trace_ && std::ranges::none_of(row.cells, [](const auto& cell) {
          return whole_number(cell).has_value();
        })) {
      header_ = row;  // Of several rows of words, all but the last are a title.
      return;
    }
    if (!trace_) {
      columns_ = header_ ? columns_named(header_->cells, {file_name_, header_->line})
                         : Columns{.addresses = is_hexadecimal(row.cells.back())};
      trace_ = std::make_shared<Trace>(columns_.addresses);
    }
    if (row.cells.size() > columns_.width) {
      throw InputError(
          origin,
          fmt::format(
              "this row has {} cells, but traffic.file has {} columns; further ones need a header",
              row.cells.size(), columns_.width));
    }
    const auto read = [&](std::size_t column, const char* name, std::uint64_t most) {
      const std::string cell = column < row.cells.size() ? row.cells[column] : "";
      const auto number = whole_number(cell);
      if (!number || *number > most || sheet.may_group_thousands(cell)) {
        throw InputError(origin, fmt::format("column {} holds {:?}, but the {} in traffic.file is "
                                             "a whole number from 0 to {}, without grouping",
                                             column + 1, cell, name, most));
      }
      return *number;
    };
    const std::uint64_t cycle = read(columns_.cycle, "cycle", last_cycle);
    const std::uint64_t processor = read(columns_.processor, "processor", last_processor);
    trace_->append(processor,
                   {cycle, columns_.addresses ? read(columns_.target, "address", UINT64_MAX)
                                              : read(columns_.target, "module", UINT64_MAX)},
                   origin);
  }

  std::shared_ptr<const Trace> finish() const {
    if (!trace_) {
      throw InputError({file_name_}, "traffic.file holds no request");
    }
    return trace_;
  }

 private:
  std::string file_name_;
  std::optional<Spreadsheet::Row> header_;
  Columns columns_;
  std::shared_ptr<Trace> trace_;
};

}  // namespace

TraceFile read_trace(const std::filesystem::path& path) {
  constexpr std::size_t longest_kept = std::size_t{16} << 20U;
  TextReader reader(path);
  std::string piece = reader.next_piece();
  Spreadsheet sheet(piece);
  TraceParser parser(path);
  std::string text;
  std::size_t size = 0;
  boost::crc_32_type checksum;
  while (!piece.empty()) {
    while (const auto row = sheet.next_row()) {
      parser.add(sheet, *row);
    }
    size += piece.size();
    checksum.process_bytes(piece.data(), piece.size());
    text += size <= longest_kept ? piece : "";
    piece = reader.next_piece();
    sheet.continue_with(piece);
  }
  if (size > longest_kept) {
    text = fmt::format("# Too long to keep: {} bytes of text with the CRC-32 {:08x}.\n", size,
                       checksum.checksum());
  }
  return {parser.finish(), text};
}

}  // namespace crosspoint
