#include "scenario/inputs/traces/line_reader.hpp"

#include <fmt/format.h>

#include "support/lists.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

bool is_blank_or_comment(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t");
  return start == std::string_view::npos || line[start] == '#';
}

class LineReader final : public PieceReader {
 public:
  LineReader(const LineFormat& format, TraceBuilder& builder)
      : format_(&format), builder_(&builder) {}

  void read(std::string_view piece) override {
    while (!piece.empty()) {
      text_ = take_line(piece);
      builder_->move_to(++lines_);
      if (TraceLine line; !is_blank_or_comment(text_)) {
        check(format_->parse(text_, line));
        add(line);
      }
    }
  }

 private:
  void add(const TraceLine& line) {
    if (line.address.empty()) {
      return;
    }
    std::uint64_t ticks = 1;
    if (format_->timing != TraceTiming::none) {
      // A request takes a tick of its own, besides the pause before it.
      ticks =
          std::min(line.time, UINT64_MAX - 1) + (format_->timing == TraceTiming::absolute ? 0 : 1);
    }
    builder_->add({line.operation, address(line.address), ticks, line.thread.value_or(0)});
    if (!line.written_back.empty()) {
      builder_->add({Operation::write, address(line.written_back), 0});
    }
  }

  std::uint64_t address(std::string_view cell) const {
    const auto number = builder_->addresses().read(cell, builder_->origin());
    check(number.has_value());
    return *number;
  }

  void check(bool fits) const {
    constexpr std::size_t longest_quote = 60;
    if (!fits) {
      throw InputError(
          builder_->origin(),
          fmt::format("{:?} is no line of {}, such as {:?}; if the file is something "
                      "else, set traffic.format",
                      text_.substr(0, longest_quote), format_->title, format_->example));
    }
  }

  const LineFormat* format_;
  TraceBuilder* builder_;
  std::size_t lines_ = 0;
  std::string_view text_;
};

}  // namespace

LineSample::LineSample(const LineFormat& of, std::string_view text) : format(&of) {
  const auto is_fine = [](std::string_view cell) { return cell.empty() || could_be_address(cell); };
  while (!text.empty()) {
    const std::string_view next = take_line(text);
    if (is_blank_or_comment(next)) {
      continue;
    }
    TraceLine line;
    if (!of.parse(next, line) || !is_fine(line.address) || !is_fine(line.written_back)) {
      break;
    }
    if (!line.address.empty()) {
      lines.push_back(line);
    }
  }
}

bool LineSample::is_telling() const {
  return !lines.empty() && (format->is_telling == nullptr || format->is_telling(lines));
}

std::unique_ptr<PieceReader> make_line_reader(const LineSample& sample, TraceBuilder& builder) {
  using Sender = TraceBuilder::Sender;
  const LineFormat& format = *sample.format;
  const TraceLine first = sample.lines.empty() ? TraceLine{} : sample.lines.front();
  builder.set_layout({.format = std::string(format.title),
                      .timing = format.timing,
                      .sender = first.thread ? Sender::thread : Sender::file,
                      .replays_fetches = format.replays_fetches,
                      .plays_in_order = true});
  builder.addresses().begin_file(
      first.may_be_decimal ? std::nullopt : std::optional<std::uint64_t>(16),
      mapped(sample.lines, [](const TraceLine& line) { return std::string(line.address); }));
  return std::make_unique<LineReader>(format, builder);
}

}  // namespace crosspoint
