#pragma once

#include <cstdint>
#include <map>
#include <set>

#include "scenario/booksim/syntax.hpp"

namespace crosspoint::booksim {

/// The values of BookSim's parameters, from a file, the command line or its defaults. It notes
/// which are read, so that it can name all others, and collects what is said about them.
class Configuration {
 public:
  /// Throws InputError for bad syntax, and for an override of an unknown parameter.
  Configuration(std::string_view text, const std::string& file,
                const std::vector<std::string>& overrides);

  const std::string& file() const { return file_; }
  bool is_given(const std::string& name) const { return given_.contains(name); }
  /// Whether the file has parameters that only a simulator which embeds BookSim knows.
  bool has_host_parameters() const;

  /// The value of a parameter. If it is a list with an item for each class, this is the first item.
  std::string text(const std::string& name);
  // These throw InputError for any other value. `item` is a part of the parameter's value.
  double number(const std::string& name) { return number(name, text(name)); }
  double number(const std::string& name, const std::string& item) const;
  std::int64_t whole(const std::string& name) { return whole(name, text(name)); }
  std::int64_t whole(const std::string& name, const std::string& item) const;

  /// "k = 4", and whether that is the default.
  std::string quote(const std::string& name) const;
  Origin origin_of(const std::string& name) const;

  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
  void warn(const std::string& name, const std::string& complaint) {
    warn(quote(name) + " " + complaint);
  }
  void refuse(const std::string& name, const std::string& reason);
  /// Refuses any value but the default.
  void require_default(const std::string& name, const std::string& reason);

  /// Throws InputError with all refusals, those of the parameters that are fixed included.
  void throw_refusals();
  /// The warnings, followed by those that name what has not been read.
  std::vector<std::string> warnings() const;

 private:
  const std::string& value_of(const std::string& name) const;

  std::string file_;
  std::map<std::string, Assignment> given_;
  std::set<std::string> read_;
  std::vector<std::string> warnings_;
  std::vector<std::string> refusals_;
};

}  // namespace crosspoint::booksim
