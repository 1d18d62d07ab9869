#include "scenario/reading/toml_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "support/input_error.hpp"

namespace crosspoint {
namespace {

/// Where the comment or the string that begins at `start` ends.
std::size_t end_of_text(std::string_view text, std::size_t start) {
  const char mark = text[start];
  if (mark == '#') {
    return text.find('\n', start);
  }
  const std::string quotes(text.substr(start, 3) == std::string(3, mark) ? 3 : 1, mark);
  std::size_t end = start + quotes.size();
  while (end < text.size() && !text.substr(end).starts_with(quotes)) {
    end += mark == '"' && text[end] == '\\' ? 2 : 1;
  }
  // A string in triple quotes may end in further quotes, which belong to its text.
  return quotes.size() == 1 ? end + 1 : text.find_first_not_of(mark, end);
}

/// toml++ limits the depth of lists and inline tables, but overflows the stack on a dotted key.
void check_key_depth(std::string_view text, const std::string& file_name) {
  constexpr std::size_t most_parts = 16;
  std::size_t parts = 1;
  constexpr std::string_view marks = "#\"'.=,\n";
  for (auto at = text.find_first_of(marks); at < text.size(); at = text.find_first_of(marks, at)) {
    if (text[at] == '#' || text[at] == '"' || text[at] == '\'') {
      at = end_of_text(text, at);
      continue;
    }
    parts = text[at] == '.' ? parts + 1 : 1;
    ++at;
    if (parts > most_parts) {
      const auto line = static_cast<std::size_t>(std::ranges::count(text.substr(0, at), '\n')) + 1;
      throw InputError({file_name, line},
                       fmt::format("this key is nested past the limit of {} parts", most_parts));
    }
  }
}

/// TOML allows only UTF-8, even in a comment, where a legacy code page can do no harm.
std::string without_foreign_comments(std::string text) {
  constexpr std::string_view marks = "#\"'";
  for (auto at = text.find_first_of(marks); at < text.size(); at = text.find_first_of(marks, at)) {
    const std::size_t end = std::min(end_of_text(text, at), text.size());
    if (text[at] == '#') {
      std::ranges::replace_if(
          std::span(text).subspan(at, end - at), [](unsigned char c) { return c >= 0x80; }, '?');
    }
    at = end;
  }
  return text;
}

}  // namespace

toml::table parse_toml(std::string_view text, const std::string& file_name) {
  check_key_depth(text, file_name);
  try {
    return toml::parse(without_foreign_comments(std::string(text)));
  } catch (const toml::parse_error& error) {
    throw InputError(
        {file_name, error.source().begin.line},
        fmt::format(
            "not valid TOML: {}{}", error.description(),
            error.description().ends_with("utf-8 sequence") ? "; save the file as UTF-8" : ""));
  }
}

toml::table parse_toml_value(std::string_view text) {
  toml::table bare_word{{"value", text}};
  try {
    const toml::table table = parse_toml(fmt::format("value = {}", text), "");
    return table.size() == 1 ? table : bare_word;
  } catch (const InputError&) {
    return bare_word;  // The key that it is given to checks it.
  }
}

}  // namespace crosspoint
