// What BookSim 2 (commit 28f4329) does with each of its parameters, as far as an import must know.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crosspoint::booksim {

struct Parameter {
  enum class Role {
    translated,
    fixed,  ///< Only its default can be modelled, so any other value is refused.
    left_out
  };

  std::string name;
  std::string standard;  ///< BookSim's default.
  Role role;
  /// Why another value is refused; or why it is left out, if the import does not read it.
  std::string_view reason;
};

const std::vector<Parameter>& all_parameters();

/// Null for a name that is neither BookSim's nor that of a known host.
const Parameter* find_parameter(std::string_view name);

/// The reason of the parameters that only the simulators which embed BookSim have.
inline constexpr std::string_view of_a_host = "only a host simulator reads it";

}  // namespace crosspoint::booksim
