#include "report/markup.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <map>
#include <nlohmann/json.hpp>

namespace crosspoint {
namespace {

constexpr std::string_view replacement = "\uFFFD";

/// A name in a file of links can be in any encoding. The JSON library knows how to mend it.
std::string as_valid_utf8(const std::string& text) {
  using nlohmann::json;
  auto valid = json::parse(json(text).dump(-1, ' ', false, json::error_handler_t::replace))
                   .get<std::string>();
  boost::replace_all(valid, "\uFFFE", replacement);
  boost::replace_all(valid, "\uFFFF", replacement);
  return valid;
}

}  // namespace

std::string escaped(const std::string& text) {
  static const std::map<char, std::string_view> entities{
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}};
  std::string markup;
  for (const char c : as_valid_utf8(text)) {
    if (entities.contains(c)) {
      markup += entities.at(c);
    } else if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\r' && c != '\t') {
      markup += replacement;
    } else {
      markup += c;
    }
  }
  return markup;
}

}  // namespace crosspoint
