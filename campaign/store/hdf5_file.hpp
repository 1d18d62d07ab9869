// The little of HDF5 that results files need: attributes of the root, and flat tables. A table is a
// compound dataset with fixed-length strings, which h5py and pandas both read.
#pragma once

#include <filesystem>
#include <map>
#include <stdexcept>
#include <vector>

#include "support/table.hpp"

namespace crosspoint {

class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The file is undamaged, but the library refuses to open it for the moment.
class Hdf5Locked : public Hdf5Error {
 public:
  using Hdf5Error::Hdf5Error;
};

/// Owns one identifier of the library.
class Hdf5Handle {
 public:
  /// Throws Hdf5Error, saying that `action` failed, when `id` is not valid.
  Hdf5Handle(std::int64_t id, const std::string& action);
  Hdf5Handle(Hdf5Handle&& other) noexcept;
  ~Hdf5Handle();

  std::int64_t operator*() const { return id_; }

 private:
  std::int64_t id_;
};

/// Builds a file in memory, so that no half-written one ever reaches the disk.
class Hdf5Writer {
 public:
  Hdf5Writer();

  void add_attribute(const std::string& name, const TableCell& value);
  /// A column is stored as text if any cell is text. Otherwise it is stored as reals if any cell is
  /// real or empty, with NaN for an empty one.
  void add_table(const std::string& name, const Table& table);

  /// Closes the file, and gives its bytes.
  std::vector<char> finish();

 private:
  std::vector<char> image_;
  Hdf5Handle file_;
};

/// Where a cell lies in a packed row.
struct Hdf5Field {
  enum class Type { whole, real, text };

  Type type = Type::whole;
  std::size_t offset = 0;
  std::size_t size = 0;
};

class StoredTable {
 public:
  std::size_t rows() const { return rows_; }
  const std::vector<std::string>& column_names() const { return names_; }

  /// These throw Hdf5Error for a column that is missing or of another type.
  TableCell cell(std::size_t row, const std::string& column) const;
  template <class T>
  T get(std::size_t row, const std::string& column) const {
    TableCell found = cell(row, column);
    if (!std::holds_alternative<T>(found)) {
      throw Hdf5Error("the column " + column + " has the wrong type");
    }
    return std::get<T>(std::move(found));
  }

 private:
  friend class Hdf5Reader;

  std::size_t rows_ = 0;
  std::size_t row_size_ = 0;
  std::vector<std::string> names_;
  std::map<std::string, Hdf5Field> fields_;
  std::vector<char> bytes_;
};

class Hdf5Reader {
 public:
  static bool is_hdf5(const std::filesystem::path& path);
  explicit Hdf5Reader(const std::filesystem::path& path);

  /// Empty when there is no such attribute.
  TableCell attribute(const std::string& name) const;
  StoredTable table(const std::string& name) const;

 private:
  Hdf5Handle file_;
};

}  // namespace crosspoint
