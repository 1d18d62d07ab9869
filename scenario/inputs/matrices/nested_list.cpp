#include <fmt/format.h>

#include <algorithm>

#include "scenario/inputs/matrices/formats.hpp"
#include "support/system/cancellation.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

constexpr std::string_view openers = "[({";
constexpr std::string_view closers = "])}";

bool is_one_of(char c, std::string_view marks) {
  return marks.find(c) != std::string_view::npos;
}

/// Where the list begins, after any comments, `name =` and `array(`.
std::optional<std::size_t> start_of_list(std::string_view text) {
  std::string_view rest = text;
  while (rest.starts_with('#') || rest.starts_with('\n')) {
    take_line(rest);
  }
  // A declaration in C has brackets of its own.
  if (const std::size_t equals = rest.substr(0, rest.find('\n')).find("] = ");
      equals != std::string_view::npos) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \n", equals + 4), rest.size()));
  }
  const std::string_view before = rest.substr(0, rest.find_first_of("[({\n"));
  std::string_view list = rest.substr(before.size());
  const bool is_call = list.starts_with("([") && before.find(',') == std::string_view::npos;
  if (list.empty() || list.starts_with('\n') ||
      !(is_call || trimmed(before).empty() || trimmed(before).ends_with('='))) {
    return std::nullopt;
  }
  list.remove_prefix(is_call ? 1 : 0);
  // A title or a label such as "(0, 1)" can have brackets too.
  const std::size_t inside = list.find_first_not_of(" \t\n", 1);
  const bool is_nested = inside < list.size() && is_one_of(list[inside], openers);
  const bool is_matlab = list.starts_with('[') && inside < list.size() &&
                         is_one_of(list[inside], "0123456789.") &&
                         list.find('[', 1) == std::string_view::npos;
  return is_nested || is_matlab ? std::optional(text.size() - list.size()) : std::nullopt;
}

class ListReader {
 public:
  ListReader(std::string_view text, std::size_t start, const MatrixRequest& request)
      : rest_(text.substr(start)),
        line_(static_cast<std::size_t>(std::ranges::count(text.substr(0, start), '\n')) + 1),
        request_(&request) {}

  Weights read() && {
    do {
      if (rest_.empty()) {
        refuse("a bracket is not closed");
      }
      step();
    } while (depth_ > 0);
    check_end();
    request_->check_rows(rows_, line_);
    weights_.summary = rest_.ends_with(npy_mark) ? "an array of NumPy" : "a nested list";
    return std::move(weights_);
  }

 private:
  [[noreturn]] void refuse(const std::string& fault) const {
    throw InputError({request_->file_name, line_}, fault);
  }

  /// Arguments such as dtype=int32 may follow, but nothing that computes, like .T or / 10.
  void check_end() const {
    if (rest_.find_first_of("[{") != std::string_view::npos) {
      refuse("another list follows this one");
    }
    std::string_view end = rest_.substr(0, std::min(rest_.find_first_of("#%\n"), rest_.find("//")));
    end.remove_prefix(end.starts_with(',') ? std::min(end.rfind(')'), end.size()) : 0);
    if (end.find_first_not_of("); \t") != std::string_view::npos) {
      refuse(fmt::format("the list is followed by {:?}, which is not worked out; write the result",
                         end));
    }
  }

  void step() {
    const char c = rest_.front();
    if (!is_one_of(c, "[({])},; \t\n")) {
      read_item();
      return;
    }
    // MATLAB has one pair of brackets, and ends a row with a semicolon or a line.
    if (is_one_of(c, closers) || (depth_ == 1 && is_one_of(c, ";\n"))) {
      end_row();
    }
    depth_ += is_one_of(c, openers) ? 1 : 0;
    depth_ -= is_one_of(c, closers) ? 1 : 0;
    if (depth_ > 2) {
      refuse("this list is nested three deep, but a matrix has only rows and columns");
    }
    line_ += c == '\n' ? 1 : 0;
    rest_.remove_prefix(1);
  }

  void read_item() {
    // NumPy prints a number in a list as np.float64(0.5).
    const bool is_wrapped = rest_.starts_with("np.");
    std::string_view item =
        rest_.substr(0, is_wrapped ? rest_.find(')') : rest_.find_first_of("[({])},; \t\n"));
    rest_.remove_prefix(std::min(rest_.size(), item.size() + (is_wrapped ? 1 : 0)));
    item.remove_prefix(is_wrapped ? item.find('(') + 1 : 0);
    if (item == "...") {
      refuse("this matrix was printed with ... in place of some weights; write it with numpy.save");
    }
    row_.push_back(read_weight(plain_, item, row_.size(), request_->file_name, line_));
  }

  void end_row() {
    throw_if_cancelled();
    if (row_.empty()) {
      return;
    }
    request_->check_row(row_.size(), line_);
    if (rows_++ < request_->processors) {
      weights_.rows.push_back(row_);
      weights_.lines.push_back(line_);
    }
    row_.clear();
  }

  std::string_view rest_;
  std::size_t line_;
  const MatrixRequest* request_;
  Spreadsheet plain_{""};
  int depth_ = 0;
  std::size_t rows_ = 0;
  TrafficMatrix::Row row_;
  Weights weights_;
};

}  // namespace

std::optional<Weights> read_nested_list(std::string_view text, const MatrixRequest& request) {
  const auto start = start_of_list(text);
  return start ? std::optional(ListReader(text, *start, request).read()) : std::nullopt;
}

}  // namespace crosspoint
