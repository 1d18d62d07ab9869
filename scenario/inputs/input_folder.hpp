#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "scenario/keys/keys.hpp"
#include "support/byte_reader.hpp"

namespace crosspoint {

/// Finds the files that a scenario names, and keeps their text for the results file.
class InputFolder {
 public:
  InputFolder(std::filesystem::path folder, Attachments attachments)
      : folder_(std::move(folder)), attachments_(std::move(attachments)) {}

  /// How messages name the file.
  std::filesystem::path path_of(const std::string& name) const;
  /// `setting` gave the name, and takes the blame for a file that cannot be read.
  ByteReader open(const std::string& name, const Setting& setting) const;
  /// The names that match the shell's wildcards in `name`, with core2 before core10. A file that
  /// has that very name is the only match.
  std::vector<std::string> matches(const std::string& name, const Setting& setting) const;

  const std::string& keep(const std::string& name, std::string text) {
    return texts_[name] = std::move(text);
  }
  const std::map<std::string, std::string>& texts() const { return texts_; }

 private:
  std::filesystem::path folder_;
  Attachments attachments_;
  std::map<std::string, std::string> texts_;
};

}  // namespace crosspoint
