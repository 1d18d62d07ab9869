#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scenario/traffic/traffic_matrix.hpp"

namespace crosspoint {

struct MatrixFile {
  TrafficMatrix matrix;
  std::vector<std::size_t> lines;  ///< Where each processor's row stands in the file.
};

/// Reads a row of weights per processor, with a column per module. A title, a header and row
/// labels may be present. Throws InputError, naming `file_name` and the line, for anything else.
MatrixFile parse_matrix(std::string_view text, const std::string& file_name, std::size_t processors,
                        std::size_t modules);

}  // namespace crosspoint
