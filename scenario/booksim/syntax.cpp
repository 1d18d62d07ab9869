#include "scenario/booksim/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace crosspoint::booksim {
namespace {

int nesting_of(char c) {
  return (c == '{' || c == '(' ? 1 : 0) - (c == '}' || c == ')' ? 1 : 0);
}

class Scanner {
 public:
  Scanner(std::string_view text, Origin origin) : rest_(text), origin_(std::move(origin)) {}

  std::vector<Assignment> assignments() {
    std::vector<Assignment> all;
    for (skip_blanks(); !rest_.empty(); skip_blanks()) {
      if (rest_.starts_with(';')) {
        advance(1);
      } else if (rest_.starts_with('[')) {
        skip_past("]", "a section header");
      } else {
        all.push_back(assignment());
      }
    }
    return all;
  }

 private:
  void advance(std::size_t characters) {
    const std::string_view passed = rest_.substr(0, characters);
    origin_.line += origin_.line > 0 ? std::ranges::count(passed, '\n') : 0;
    rest_.remove_prefix(passed.size());
  }

  void skip_past(std::string_view end, const char* what) {
    const std::size_t found = rest_.find(end, 1);
    if (found == std::string_view::npos) {
      throw InputError(origin_, fmt::format("{} lacks its closing {}", what, end));
    }
    advance(found + end.size());
  }

  bool at_blank() const {
    return std::isspace(static_cast<unsigned char>(rest_.front())) != 0 ||
           rest_.starts_with("//") || rest_.starts_with('#') || rest_.starts_with("/*") ||
           rest_.starts_with(no_break_space);
  }

  void skip_blanks() {
    while (!rest_.empty() && at_blank()) {
      if (rest_.starts_with("/*")) {
        skip_past("*/", "a comment");
      } else if (rest_.starts_with("//") || rest_.starts_with('#')) {
        advance(rest_.find('\n'));
      } else {
        advance(rest_.starts_with(no_break_space) ? no_break_space.size() : 1);
      }
    }
  }

  Assignment assignment() {
    constexpr std::size_t longest_quote = 40;
    const std::string_view line = rest_.substr(0, std::min(rest_.find('\n'), longest_quote));
    const auto is_letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
    Assignment found{.name = {rest_.begin(), std::ranges::find_if_not(rest_, is_letter)},
                     .origin = origin_};
    advance(found.name.size());
    skip_blanks();
    if (found.name.empty() || !rest_.starts_with('=')) {
      throw InputError(found.origin,
                       fmt::format("\"{}\" is not of BookSim's form NAME = VALUE", line));
    }
    advance(1);
    skip_blanks();
    found.value = value(found);
    return found;
  }

  /// Blanks end a value, except within brackets, where they are dropped.
  std::string value(const Assignment& owner) {
    std::string text;
    int depth = 0;
    while (!rest_.empty() && rest_.front() != ';' && depth >= 0 && (depth > 0 || !at_blank())) {
      depth += nesting_of(rest_.front());
      text += rest_.front();
      advance(1);
      if (depth > 0) {
        skip_blanks();
      }
    }
    std::erase(text, '"');
    if (depth != 0) {
      throw InputError(owner.origin,
                       "the brackets in the value of " + owner.name + " do not match");
    }
    // A name and an equals sign are the next statement.
    skip_blanks();
    if (text.empty() || text.find('=') != std::string::npos || rest_.starts_with('=')) {
      throw InputError(owner.origin, owner.name + " has no value");
    }
    return text;
  }

  static constexpr std::string_view no_break_space = "\u00A0";

  std::string_view rest_;
  Origin origin_;
};

std::vector<std::string> split_at_commas(std::string_view text) {
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char c : text) {
    depth += nesting_of(c);
    if (c == ',' && depth == 0) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  return items;
}

}  // namespace

std::vector<Assignment> parse_assignments(std::string_view text, const std::string& file) {
  return Scanner(text, {file, 1}).assignments();
}

Assignment parse_override(const std::string& text) {
  const Origin origin{"the command line"};
  std::vector<Assignment> found = Scanner(text, origin).assignments();
  if (found.size() != 1) {
    throw InputError(origin, fmt::format("\"{}\" is not one NAME=VALUE", text));
  }
  return std::move(found.front());
}

std::vector<std::string> items_of(const std::string& value) {
  if (!value.starts_with('{') || !value.ends_with('}')) {
    return {value};
  }
  return split_at_commas(std::string_view(value).substr(1, value.size() - 2));
}

Call::Call(const std::string& value) : name(value) {
  const std::size_t open = value.find('(');
  if (open == std::string::npos || !value.ends_with(')')) {
    return;
  }
  name.resize(open);
  if (const std::string inside = value.substr(open + 1, value.size() - open - 2); !inside.empty()) {
    arguments = split_at_commas(inside);
  }
  if (arguments.size() == 1) {
    arguments = items_of(arguments.front());
  }
}

}  // namespace crosspoint::booksim
