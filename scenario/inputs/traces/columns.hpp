// What the columns of a trace's table hold.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/input_error.hpp"

namespace crosspoint {

/// `write` and `read` are flags, 1 or true for a request of that kind.
enum class Role { cycle, processor, thread, module, address, operation, write, read, ignore };

/// The words of traffic.columns, in the order of Role.
std::vector<std::string> column_roles();

struct Columns {
  std::vector<Role> roles;

  /// Throws InputError unless there is a module or an address, and nothing twice.
  static Columns from_key(const std::vector<std::string>& words);
  /// Throws InputError if the headings leave a doubt.
  static Columns from_header(const std::vector<std::string>& header, const Origin& origin);

  /// The first column with that role.
  std::optional<std::size_t> find(Role role) const;
  bool has(Role role) const { return find(role).has_value(); }
  /// "cycle, processor, ignore, address".
  std::string text() const;
};

/// The role that a heading names, or that of a column known not to matter.
std::optional<Role> role_named(std::string_view heading);

}  // namespace crosspoint
