// The exchange format of Boisvert, Pozo and Remington 1996.
#include <fmt/format.h>

#include "scenario/inputs/labels.hpp"
#include "scenario/inputs/matrices/formats.hpp"
#include "support/names.hpp"
#include "support/system/cancellation.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

class MarketReader {
 public:
  MarketReader(std::string_view text, const MatrixRequest& request)
      : rest_(text), request_(&request) {}

  Weights read() && {
    read_banner();
    if (!next_words() || words_.size() != (is_sparse_ ? 3 : 2) || !digits_of(words_.back())) {
      refuse(is_sparse_ ? "the numbers of rows, columns and entries must come next"
                        : "the numbers of rows and columns must come next");
    }
    if (digits_of(words_[0]) != request_->processors || digits_of(words_[1]) != request_->modules ||
        (is_symmetric_ && request_->processors != request_->modules)) {
      refuse(fmt::format("this {}matrix is {} by {}, but there are {} processors and {} modules",
                         is_symmetric_ ? "symmetric " : "", words_[0], words_[1],
                         request_->processors, request_->modules));
    }
    weights_ = request_->no_weights();
    is_sparse_ ? read_entries(*digits_of(words_.back())) : read_columns();
    if (next_words()) {
      refuse("there are more entries than the size line says");
    }
    weights_.summary = "a MatrixMarket file";
    return std::move(weights_);
  }

 private:
  [[noreturn]] void refuse(const std::string& fault) const {
    throw InputError({request_->file_name, line_}, fault);
  }

  void split_line() {
    words_ = spaced_words(std::string(take_line(rest_)));
    ++line_;
  }

  bool next_words() {
    throw_if_cancelled();
    do {
      split_line();
    } while (!rest_.empty() && (words_.empty() || words_[0].starts_with('%')));
    return !words_.empty() && !words_[0].starts_with('%');
  }

  void read_banner() {
    split_line();
    const auto kinds = mapped(words_, [](const std::string& word) { return folded(word); });
    if (kinds.size() != 5 || kinds[1] != "matrix" || !is_among(kinds[2], "coordinate array") ||
        !is_among(kinds[3], kinds[2] == "array" ? "real integer unsigned-integer"
                                                : "real integer unsigned-integer pattern") ||
        !is_among(kinds[4], "general symmetric")) {
      refuse("weights need a matrix that is real, integer or a pattern, and general or symmetric");
    }
    is_sparse_ = kinds[2] == "coordinate";
    is_pattern_ = kinds[3] == "pattern";
    is_symmetric_ = kinds[4] == "symmetric";
  }

  void read_entry(std::size_t words) {
    if (!next_words()) {
      refuse("there are fewer entries than the size line says");
    }
    if (words_.size() != words) {
      refuse(fmt::format("an entry has {}, but this line has {}", counted(words, "number"),
                         words_.size()));
    }
  }

  void add(std::size_t row, std::size_t column) {
    const double weight = is_pattern_ ? 1
                                      : read_weight(plain_, words_.back(), words_.size() - 1,
                                                    request_->file_name, line_);
    weights_.rows[row][column] += weight;
    if (is_symmetric_ && row != column) {
      weights_.rows[column][row] += weight;
    }
  }

  void read_entries(std::uint64_t entries) {
    for (; entries > 0; --entries) {
      read_entry(is_pattern_ ? 2 : 3);
      const std::uint64_t row = digits_of(words_[0]).value_or(0) - 1;
      const std::uint64_t column = digits_of(words_[1]).value_or(0) - 1;
      if (row >= request_->processors || column >= request_->modules) {
        refuse(fmt::format("the rows are 1 to {} and the columns 1 to {}", request_->processors,
                           request_->modules));
      }
      add(row, column);
    }
  }

  /// A symmetric array has only what lies on and below the diagonal.
  void read_columns() {
    for (std::size_t column = 0; column < request_->modules; ++column) {
      for (std::size_t row = is_symmetric_ ? column : 0; row < request_->processors; ++row) {
        read_entry(1);
        add(row, column);
      }
    }
  }

  std::string_view rest_;
  const MatrixRequest* request_;
  Spreadsheet plain_{""};
  std::size_t line_ = 0;
  std::vector<std::string> words_;
  bool is_sparse_ = false;
  bool is_pattern_ = false;
  bool is_symmetric_ = false;
  Weights weights_;
};

}  // namespace

std::optional<Weights> read_matrix_market(std::string_view text, const MatrixRequest& request) {
  constexpr std::string_view banner = "%%MatrixMarket";
  return same_name(text.substr(0, banner.size()), banner)
             ? std::optional(MarketReader(text, request).read())
             : std::nullopt;
}

}  // namespace crosspoint
