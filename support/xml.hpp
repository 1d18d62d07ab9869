// XML documents as plain trees that remember their lines.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace crosspoint {

struct XmlElement {
  std::string name;
  std::size_t line = 0;
  std::map<std::string, std::string> attributes;
  std::string text;  ///< The text directly inside it, not that of its children.
  std::vector<XmlElement> children;

  /// Empty if the attribute is absent.
  std::string attribute(const std::string& key) const;
};

/// The root of `text`, which is UTF-8 or else Latin-1. It opens no other file, and refuses entities
/// and other declarations of the document's own. Throws InputError, naming `source` and the line.
XmlElement parse_xml(std::string text, const std::string& source);

/// Writes the elements and attributes, without the text. Each element stays on its line, so that
/// the line numbers in another parser's errors hold for the original.
std::string to_xml(const XmlElement& root);

}  // namespace crosspoint
