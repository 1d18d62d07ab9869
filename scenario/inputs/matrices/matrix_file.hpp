#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scenario/traffic/traffic_matrix.hpp"
#include "support/byte_reader.hpp"

namespace crosspoint {

/// The weights of a file as they were written, a row per processor.
struct Weights {
  std::vector<TrafficMatrix::Row> rows;
  std::vector<std::size_t> lines;  ///< Where each row stands in the file, or 0.
  std::string summary;  ///< Completes "it is read as ..."; empty if it was nothing but weights.
  std::vector<std::string> warnings;
};

struct MatrixFile {
  TrafficMatrix matrix;
  std::vector<double> row_sums;
  std::vector<std::size_t> lines;
  std::string summary;
  std::vector<std::string> warnings;
};

/// A matrix that is being read, and the size that it must have.
struct MatrixRequest {
  std::string file_name;
  std::size_t processors;
  std::size_t modules;
  std::string format = "automatic";

  /// These throw InputError.
  void check_row(std::size_t weights, std::size_t line) const;
  void check_rows(std::size_t rows, std::size_t line) const;
  /// All zeros, for a format that lists only some entries.
  Weights no_weights() const;
};

/// The words of traffic.format that are for matrices.
std::vector<std::string> matrix_formats();

/// The text of a matrix file. NumPy's binary .npy becomes a nested list.
std::string read_matrix_text(ByteReader bytes);

/// Throws InputError, naming the file and the line.
MatrixFile parse_matrix(std::string_view text, const MatrixRequest& request);

}  // namespace crosspoint
