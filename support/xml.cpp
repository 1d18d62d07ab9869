#include "support/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <memory>
#include <optional>

#include "support/input_error.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t deepest_nesting = 256;

std::size_t line_ends(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

/// XML forbids "--" inside a comment, but SimGrid takes it, and people draw rules with it.
void blank_comments(std::string& text) {
  for (std::size_t at = text.find("<!--"); at != std::string::npos; at = text.find("<!--", at)) {
    const std::size_t end = text.find("-->", at + 4);
    if (end == std::string::npos) {
      return;
    }
    for (; at < end + 3; ++at) {
      text[at] = text[at] == '\n' ? '\n' : ' ';
    }
  }
}

/// Where a document names a DTD, Expat drops an unknown entity from an attribute without a word.
void refuse_entities(std::string_view text, const std::string& source) {
  constexpr std::array built_in{"&#", "&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
  constexpr std::size_t longest_shown = 40;
  for (auto at = text.find('&'); at != std::string_view::npos; at = text.find('&', at + 1)) {
    const std::string_view rest = text.substr(at, longest_shown);
    if (std::ranges::none_of(built_in, [&](const char* name) { return rest.starts_with(name); })) {
      throw InputError({source, 1 + line_ends(text.substr(0, at))},
                       fmt::format("the entity {} is not supported; write its text in its place, "
                                   "or &amp; for an ampersand",
                                   rest.substr(0, rest.find_first_of("; \n\"'<"))));
    }
  }
}

bool is_utf8(const std::string& text) {
  return boost::locale::conv::utf_to_utf<char>(text, boost::locale::conv::skip) == text;
}

/// Expat is C, so its handlers note a fault and stop it instead of throwing.
class TreeBuilder {
 public:
  explicit TreeBuilder(const char* encoding) : parser_(XML_ParserCreate(encoding), XML_ParserFree) {
    if (!parser_) {
      throw std::bad_alloc();
    }
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_start, on_end);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  XmlElement parse(std::string_view text, const std::string& source) {
    // XML forbids blank lines before its declaration, but SimGrid takes them.
    const std::size_t start = std::min(text.find_first_not_of(" \t\n"), text.size());
    skipped_lines_ = line_ends(text.substr(0, start));
    text.remove_prefix(start);
    if (XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), 1) != XML_STATUS_OK) {
      throw InputError({source, line()}, fault_.value_or(fmt::format(
                                             "this is not well-formed XML: {}",
                                             XML_ErrorString(XML_GetErrorCode(parser_.get())))));
    }
    return std::move(open_.front().children.front());
  }

 private:
  static void on_start(void* data, const char* name, const char** attributes) {
    auto& self = *static_cast<TreeBuilder*>(data);
    if (self.open_.size() > deepest_nesting) {
      self.stop(fmt::format("elements may be nested up to {} deep", deepest_nesting));
    }
    self.open_.push_back({name, self.line()});
    for (; *attributes != nullptr; attributes += 2) {
      self.open_.back().attributes[attributes[0]] = attributes[1];
    }
  }

  static void on_end(void* data, const char* /*name*/) {
    auto& open = static_cast<TreeBuilder*>(data)->open_;
    open[open.size() - 2].children.push_back(std::move(open.back()));
    open.pop_back();
  }

  static void on_text(void* data, const char* text, int size) {
    static_cast<TreeBuilder*>(data)->open_.back().text.append(text, static_cast<std::size_t>(size));
  }

  static void on_doctype(void* data, const char* /*name*/, const char* /*system_id*/,
                         const char* /*public_id*/, int has_declarations) {
    if (has_declarations != 0) {
      static_cast<TreeBuilder*>(data)->stop(
          "declarations inside <!DOCTYPE>, such as entities, are not supported");
    }
  }

  std::size_t line() const { return skipped_lines_ + XML_GetCurrentLineNumber(parser_.get()); }

  void stop(std::string fault) {
    fault_ = std::move(fault);
    XML_StopParser(parser_.get(), XML_FALSE);
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::vector<XmlElement> open_{1};  ///< The document, then the elements that have not ended yet.
  std::size_t skipped_lines_ = 0;
  std::optional<std::string> fault_;
};

std::string escaped(const std::string& value) {
  std::string result;
  for (const char c : value) {
    const bool special = std::string_view("&<>\"\n\r\t").find(c) != std::string_view::npos;
    result += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

void append(const XmlElement& element, std::string& xml, std::size_t& line) {
  for (; line < element.line; ++line) {
    xml += '\n';
  }
  xml += '<' + element.name;
  for (const auto& [key, value] : element.attributes) {
    xml += fmt::format(R"( {}="{}")", key, escaped(value));
  }
  xml += element.children.empty() ? "/>" : ">";
  for (const XmlElement& child : element.children) {
    append(child, xml, line);
  }
  xml += element.children.empty() ? "" : "</" + element.name + '>';
}

}  // namespace

std::string XmlElement::attribute(const std::string& key) const {
  const auto found = attributes.find(key);
  return found == attributes.end() ? "" : found->second;
}

XmlElement parse_xml(std::string text, const std::string& source) {
  blank_comments(text);
  refuse_entities(text, source);
  // The declared encoding is ignored, because a file in UTF-16 has been decoded already.
  return TreeBuilder(is_utf8(text) ? "UTF-8" : "ISO-8859-1").parse(text, source);
}

std::string to_xml(const XmlElement& root) {
  std::string xml;
  std::size_t line = 1;
  append(root, xml, line);
  return xml;
}

}  // namespace crosspoint
