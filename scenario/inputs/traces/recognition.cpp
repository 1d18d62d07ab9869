#include "scenario/inputs/traces/recognition.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/inputs/traces/line_reader.hpp"
#include "scenario/inputs/traces/table_reader.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

/// Only the name of a file of DRAMSys says whether its times are relative.
bool suits_name(const LineFormat& format, std::string_view file) {
  const bool is_relative =
      std::ranges::any_of(std::array{".rstl", ".rstl.gz", ".rstl.xz"},
                          [&](const char* end) { return file.ends_with(end); });
  return format.name != (is_relative ? "dramsys" : "dramsys-relative");
}

/// The formats that read the first request, with the one that gets furthest in front.
std::vector<LineSample> line_samples(std::string_view start, std::string_view file) {
  std::vector<LineSample> samples;
  for (const LineFormat& format : line_formats()) {
    if (LineSample sample(format, start); !sample.lines.empty() && suits_name(format, file)) {
      samples.push_back(std::move(sample));
    }
  }
  std::ranges::stable_sort(samples, std::greater{},
                           [](const auto& each) { return each.lines.size(); });
  return samples;
}

/// Whether there is nothing but comments, or a header.
bool holds_no_data(std::string_view start) {
  Spreadsheet sheet(start);
  const auto is_heading = [](std::string_view cell) { return role_named(cell).has_value(); };
  return !sheet.advance() || (std::ranges::all_of(sheet.cells(), is_heading) && !sheet.advance());
}

}  // namespace

std::vector<std::string> trace_formats() {
  std::vector<std::string> names{"table", "event-log", "gem5"};
  std::ranges::move(names_of(line_formats()), std::back_inserter(names));
  return names;
}

std::unique_ptr<PieceReader> FormatFinder::reader_for(std::string_view start) {
  const std::string& format = traffic_->format;
  if (const auto given = std::ranges::find(line_formats(), format, &LineFormat::name);
      given != line_formats().end()) {
    return make_line_reader(LineSample(*given, start), *builder_);
  }
  if (holds_no_data(start)) {
    return nullptr;
  }
  const bool is_open = format == "automatic" && traffic_->columns.empty();
  const auto samples = line_samples(is_open ? start : "", builder_->origin().source);
  const auto is_plain = [&](const LineSample& sample) {
    return sample.is_telling() || sample.format->name == earlier_format_;
  };
  const auto plain = std::ranges::find_if(samples, is_plain);
  // Dinero ignores the end of a line, and so would read a table of cycle, processor and address.
  const bool may_be_table = plain == samples.end() || plain->format->name == "dinero";
  if (auto reader = may_be_table ? table_reader_for(start) : nullptr) {
    return reader;
  }
  if (plain == samples.end()) {
    refuse(start, mapped(samples, [](const auto& each) { return std::string(each.format->name); }));
  }
  earlier_format_ = plain->format->name;
  return make_line_reader(*plain, *builder_);
}

std::unique_ptr<PieceReader> FormatFinder::table_reader_for(std::string_view start) const {
  const TableSample sample(start);
  const std::string& file = builder_->origin().source;
  const std::string& format = traffic_->format;
  if ((format == "gem5" && !is_gem5(sample)) || (format == "event-log" && !is_event_log(sample))) {
    throw InputError(
        {file},
        fmt::format("traffic.format is {}, but this file does not begin like {:?}", format,
                    format == "gem5" ? "r,4096,64,1000" : "cycle,event,request,processor,module"));
  }
  auto layout = sample.rows.empty() ? std::nullopt : layout_of(sample, *traffic_, file);
  return layout ? make_table_reader(start, sample, std::move(*layout), *builder_) : nullptr;
}

void FormatFinder::refuse(std::string_view start,
                          const std::vector<std::string>& candidates) const {
  constexpr std::size_t longest_quote = 60;
  Spreadsheet sheet(start);
  sheet.advance();
  const std::string_view quote = sheet.text().substr(0, longest_quote);
  const Origin origin{builder_->origin().source, sheet.line()};
  if (!candidates.empty()) {
    throw InputError(origin, fmt::format("{:?} can be read in several ways; set traffic.format to "
                                         "{}, or name each column with traffic.columns",
                                         quote, alternatives(candidates)));
  }
  throw InputError(origin, fmt::format("{:?} begins no known trace. A table without a header has "
                                       "the 3 columns cycle, processor and module; name any others "
                                       "with traffic.columns, or set traffic.format",
                                       quote));
}

}  // namespace crosspoint
