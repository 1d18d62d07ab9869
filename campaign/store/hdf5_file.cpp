#include "campaign/store/hdf5_file.hpp"

#include <hdf5.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <utility>

namespace crosspoint {
namespace {

using Type = Hdf5Field::Type;

/// Failures become exceptions, so the library need not print its own stack of them.
void silence_library() {
  H5dont_atexit();  // After a damaged file its clean-up would complain at length.
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

void check(std::int64_t status, const std::string& action) {
  if (status < 0) {
    throw Hdf5Error("cannot " + action);
  }
}

/// Lets the library build the file in `image`. Its own way to fetch one leaves a wrong checksum.
H5FD_file_image_callbacks_t kept_in(std::vector<char>& image) {
  static constexpr auto resize = [](void*, std::size_t size, H5FD_file_image_op_t,
                                    void* kept) -> void* {
    auto& bytes = *static_cast<std::vector<char>*>(kept);
    bytes.resize(size);
    return bytes.data();
  };
  return {.image_malloc = [](std::size_t size, H5FD_file_image_op_t step,
                             void* kept) { return resize(nullptr, size, step, kept); },
          .image_realloc = resize,
          .image_free = [](void*, H5FD_file_image_op_t, void*) { return 0; },
          .udata_copy = [](void* kept) { return kept; },
          .udata_free = [](void*) { return 0; },
          .udata = &image};
}

Hdf5Handle create_in_memory(std::vector<char>& image) {
  silence_library();
  const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS), "create a property list");
  constexpr std::size_t growth_in_bytes = std::size_t{1} << 20U;
  check(H5Pset_fapl_core(*access, growth_in_bytes, false), "select the memory driver");
  H5FD_file_image_callbacks_t callbacks = kept_in(image);
  // In the format of 1.10 the library's own records have checksums too.
  check(H5Pset_file_image_callbacks(*access, &callbacks) |
            H5Pset_libver_bounds(*access, H5F_LIBVER_V110, H5F_LIBVER_V110),
        "select the format");
  const Hdf5Handle creation(H5Pcreate(H5P_FILE_CREATE), "create a property list");
  check(H5Pset_obj_track_times(*creation, false), "drop time stamps");
  // The memory driver would load a file of this name if there were one, so the name is impossible.
  return {H5Fcreate("/dev/null/results", H5F_ACC_TRUNC, *creation, *access), "create a file"};
}

/// Throws Hdf5Locked if the library's error stack shows that its last failure was due to a lock.
void throw_if_locked() {
  const char* reason = nullptr;
  const auto inspect = [](unsigned /*depth*/, const H5E_error2_t* error, void* found) -> herr_t {
    const char*& text = *static_cast<const char**>(found);
    if (error->min_num == H5E_CANTLOCKFILE) {
      text =
          "HDF5_USE_FILE_LOCKING asks for a lock that cannot be had; unset it to read without one";
    } else if (error->desc != nullptr && std::strstr(error->desc, "open for write") != nullptr) {
      // A writer marks the file itself, and this refusal has no number of its own.
      text =
          "another program has it open for writing; close it there, or if that program has "
          "crashed, clear its mark with `h5clear -s`";
    }
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, inspect, static_cast<void*>(&reason));
  if (reason != nullptr) {
    throw Hdf5Locked(reason);
  }
}

/// Whether the last failure came from settings that differ from those of an earlier opening.
bool is_open_in_this_process() {
  bool is_open = false;
  const auto inspect = [](unsigned /*depth*/, const H5E_error2_t* error, void* found) -> herr_t {
    *static_cast<bool*>(found) |=
        error->desc != nullptr && std::strstr(error->desc, "don't match") != nullptr;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, inspect, &is_open);
  return is_open;
}

/// Opens a file without a lock, which some file systems lack. None is needed: a results file is
/// replaced, never changed.
Hdf5Handle open_to_read(const std::filesystem::path& path) {
  silence_library();
  const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS), "create a property list");
  check(H5Pset_file_locking(*access, false, true), "do without a lock");
  hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access);
  if (file < 0 && is_open_in_this_process()) {
    // h5py may have it open. The library shares a file only among users of the same driver.
    check(H5Pset_fapl_stdio(*access), "select a driver");
    file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access);
    if (file < 0) {
      throw Hdf5Locked("this program has it open for writing; close it there");
    }
  }
  if (file < 0) {
    throw_if_locked();
  }
  return {file, "open the file"};
}

Hdf5Handle type_of(const Hdf5Field& field) {
  if (field.type != Type::text) {
    return {H5Tcopy(field.type == Type::whole ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE),
            "copy a type"};
  }
  Hdf5Handle type(H5Tcopy(H5T_C_S1), "copy a type");
  check(H5Tset_size(*type, field.size) | H5Tset_strpad(*type, H5T_STR_NULLPAD) |
            H5Tset_cset(*type, H5T_CSET_UTF8),
        "describe a string");
  return type;
}

Hdf5Field field_of(const Hdf5Handle& type, std::size_t offset) {
  const H5T_class_t kind = H5Tget_class(*type);
  if (kind == H5T_STRING && H5Tis_variable_str(*type) == 0) {
    return {Type::text, offset, H5Tget_size(*type)};
  }
  check(kind == H5T_INTEGER || kind == H5T_FLOAT ? 0 : -1, "read a value of this type");
  return {kind == H5T_INTEGER ? Type::whole : Type::real, offset, sizeof(double)};
}

Hdf5Field field_for(const Table::Column& column, std::size_t rows, std::size_t offset) {
  Hdf5Field field{Type::whole, offset, sizeof(double)};
  for (std::size_t row = 0; row < rows && field.type != Type::text; ++row) {
    const TableCell cell = column.cell(row);
    if (!std::holds_alternative<std::int64_t>(cell)) {
      field.type = std::holds_alternative<std::string>(cell) ? Type::text : Type::real;
    }
  }
  if (field.type == Type::text) {
    field.size = 1;
    for (std::size_t row = 0; row < rows; ++row) {
      field.size = std::max(field.size, to_text(column.cell(row)).size());
    }
  }
  return field;
}

/// Writes a cell into `row`, which must have been filled with zeros.
void pack(const TableCell& cell, const Hdf5Field& field, char* row) {
  char* const place = row + field.offset;
  const auto* whole = std::get_if<std::int64_t>(&cell);
  if (field.type == Type::text) {
    std::ranges::copy(to_text(cell), place);
  } else if (field.type == Type::whole) {
    std::memcpy(place, &std::get<std::int64_t>(cell), field.size);
  } else {
    double real = whole != nullptr ? static_cast<double>(*whole) : std::nan("");
    real = std::holds_alternative<double>(cell) ? std::get<double>(cell) : real;
    std::memcpy(place, &real, field.size);
  }
}

std::vector<char> pack_rows(const Table& table, const std::map<std::string, Hdf5Field>& fields,
                            std::size_t row_size, std::size_t first, std::size_t count) {
  std::vector<char> packed(count * row_size);
  for (const Table::Column& column : table.columns) {
    const Hdf5Field& field = fields.at(column.name);
    for (std::size_t row = 0; row < count; ++row) {
      pack(column.cell(first + row), field, &packed[row * row_size]);
    }
  }
  return packed;
}

TableCell unpack(const Hdf5Field& field, const char* row) {
  const char* const place = row + field.offset;
  if (field.type == Type::text) {
    return std::string(place, std::find(place, place + field.size, '\0'));
  }
  if (field.type == Type::whole) {
    std::int64_t whole = 0;
    std::memcpy(&whole, place, sizeof whole);
    return whole;
  }
  double real = 0;
  std::memcpy(&real, place, sizeof real);
  return std::isnan(real) ? TableCell() : TableCell(real);
}

Hdf5Handle row_type(const std::vector<std::string>& names,
                    const std::map<std::string, Hdf5Field>& fields, std::size_t row_size) {
  Hdf5Handle type(H5Tcreate(H5T_COMPOUND, row_size), "describe a row");
  for (const std::string& name : names) {
    const Hdf5Field& field = fields.at(name);
    check(H5Tinsert(*type, name.c_str(), field.offset, *type_of(field)), "add the column " + name);
  }
  return type;
}

hsize_t chunk_rows(std::size_t rows, std::size_t row_size) {
  constexpr std::size_t chunk_bytes = std::size_t{1} << 19U;
  return std::clamp<std::size_t>(chunk_bytes / std::max<std::size_t>(row_size, 1), 1, rows);
}

/// A table is stored compressed and checksummed. The time of writing is left out, so that equal
/// results are equal bytes.
Hdf5Handle storage_for(std::size_t rows, std::size_t row_size) {
  Hdf5Handle storage(H5Pcreate(H5P_DATASET_CREATE), "create a property list");
  check(H5Pset_obj_track_times(*storage, false), "drop time stamps");
  if (rows > 0 && row_size > 0) {
    const hsize_t chunk = chunk_rows(rows, row_size);
    check(H5Pset_chunk(*storage, 1, &chunk) | H5Pset_shuffle(*storage) |
              H5Pset_deflate(*storage, 1) | H5Pset_fletcher32(*storage),
          "set up compression");
  }
  return storage;
}

}  // namespace

Hdf5Handle::Hdf5Handle(std::int64_t id, const std::string& action) : id_(id) {
  check(id, action);
}

Hdf5Handle::Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}

Hdf5Handle::~Hdf5Handle() {
  if (id_ >= 0) {
    H5Idec_ref(id_);
  }
}

Hdf5Writer::Hdf5Writer() : file_(create_in_memory(image_)) {}

void Hdf5Writer::add_attribute(const std::string& name, const TableCell& value) {
  const Hdf5Field field = field_for({name, [&](std::size_t) { return value; }}, 1, 0);
  std::vector<char> packed(field.size);
  pack(value, field, packed.data());
  const std::string action = "write the attribute " + name;
  const Hdf5Handle type = type_of(field);
  const Hdf5Handle space(H5Screate(H5S_SCALAR), action);
  const Hdf5Handle attribute(
      H5Acreate2(*file_, name.c_str(), *type, *space, H5P_DEFAULT, H5P_DEFAULT), action);
  check(H5Awrite(*attribute, *type, packed.data()), action);
}

void Hdf5Writer::add_table(const std::string& name, const Table& table) {
  std::vector<std::string> names;
  std::map<std::string, Hdf5Field> fields;
  std::size_t row_size = 0;
  for (const Table::Column& column : table.columns) {
    names.push_back(column.name);
    fields[column.name] = field_for(column, table.rows, row_size);
    row_size += fields[column.name].size;
  }
  const std::string action = "write the table " + name;
  const hsize_t rows = table.rows;
  const Hdf5Handle type = row_type(names, fields, row_size);
  const Hdf5Handle space(H5Screate_simple(1, &rows, nullptr), action);
  const Hdf5Handle dataset(H5Dcreate2(*file_, name.c_str(), *type, *space, H5P_DEFAULT,
                                      *storage_for(table.rows, row_size), H5P_DEFAULT),
                           action);
  // The table is packed chunk by chunk, since it is many times larger before it is compressed.
  for (hsize_t first = 0; first < rows; first += chunk_rows(rows, row_size)) {
    const hsize_t count = std::min(chunk_rows(rows, row_size), rows - first);
    const Hdf5Handle part(H5Screate_simple(1, &count, nullptr), action);
    check(H5Sselect_hyperslab(*space, H5S_SELECT_SET, &first, nullptr, &count, nullptr), action);
    check(H5Dwrite(*dataset, *type, *part, *space, H5P_DEFAULT,
                   pack_rows(table, fields, row_size, first, count).data()),
          action);
  }
}

std::vector<char> Hdf5Writer::finish() {
  check(H5Fflush(*file_, H5F_SCOPE_GLOBAL), "complete the file");
  const ssize_t size = H5Fget_file_image(*file_, nullptr, 0);
  check(size, "complete the file");
  { const Hdf5Handle closing = std::move(file_); }
  image_.resize(static_cast<std::size_t>(size));
  return std::move(image_);
}

TableCell StoredTable::cell(std::size_t row, const std::string& column) const {
  const auto field = fields_.find(column);
  if (field == fields_.end()) {
    throw Hdf5Error("the column " + column + " is missing");
  }
  return unpack(field->second, &bytes_[row * row_size_]);
}

bool Hdf5Reader::is_hdf5(const std::filesystem::path& path) {
  silence_library();
  return H5Fis_hdf5(path.c_str()) > 0;
}

Hdf5Reader::Hdf5Reader(const std::filesystem::path& path) : file_(open_to_read(path)) {}

TableCell Hdf5Reader::attribute(const std::string& name) const {
  const std::string action = "read the attribute " + name;
  const htri_t exists = H5Aexists(*file_, name.c_str());
  check(exists, action);
  if (exists == 0) {
    return {};
  }
  const Hdf5Handle attribute(H5Aopen(*file_, name.c_str(), H5P_DEFAULT), action);
  const Hdf5Handle space(H5Aget_space(*attribute), action);
  check(H5Sget_simple_extent_npoints(*space) == 1 ? 0 : -1, action);
  const Hdf5Field field = field_of({H5Aget_type(*attribute), action}, 0);
  std::vector<char> packed(field.size);
  check(H5Aread(*attribute, *type_of(field), packed.data()), action);
  return unpack(field, packed.data());
}

StoredTable Hdf5Reader::table(const std::string& name) const {
  const std::string action = "read the table " + name;
  const Hdf5Handle dataset(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT), action);
  const Hdf5Handle stored_type(H5Dget_type(*dataset), action);
  StoredTable table;
  for (int member = 0; member < H5Tget_nmembers(*stored_type); ++member) {
    const std::unique_ptr<char, herr_t (*)(void*)> column(H5Tget_member_name(*stored_type, member),
                                                          H5free_memory);
    const Hdf5Field field =
        field_of({H5Tget_member_type(*stored_type, member), action}, table.row_size_);
    table.fields_[table.names_.emplace_back(column.get())] = field;
    table.row_size_ += field.size;
  }
  const hssize_t rows = H5Sget_simple_extent_npoints(*Hdf5Handle(H5Dget_space(*dataset), action));
  check(rows, action);
  table.rows_ = static_cast<std::size_t>(rows);
  table.bytes_.resize(table.rows_ * table.row_size_);
  check(H5Dread(*dataset, *row_type(table.names_, table.fields_, table.row_size_), H5S_ALL, H5S_ALL,
                H5P_DEFAULT, table.bytes_.data()),
        action);
  return table;
}

}  // namespace crosspoint
