// Reading tables of named fields: programs, banks, the [search] section and published figures.
#pragma once

#include "scenario/keys/domains.hpp"
#include "support/input_error.hpp"

namespace crosspoint {

/// What is wrong inside a value. Whoever holds the value catches this, and adds its key and place.
class Complaint : public InputError {
 public:
  using InputError::InputError;
};

/// Throws Complaint unless `field` is among the `known` ones. `taker` is what the message says
/// takes those, such as "a figure".
void check_field_name(const std::string& field, const std::vector<std::string>& known,
                      const std::string& taker);

/// The meaning of a field's value, or nothing if `value` is null. Throws Complaint for a value
/// outside the domain.
template <class T>
std::optional<T> read_field(const std::string& field, const Value* value, const Domain<T>& domain) {
  auto meaning = value != nullptr ? domain.read(*value) : std::nullopt;
  if (value != nullptr && !meaning) {
    throw Complaint(field + " = " + to_toml(*value) + " is not allowed; it takes " +
                    domain.allowed);
  }
  return meaning;
}

/// A table that has a name, with which every complaint about it begins.
class Fields {
 public:
  /// Throws Complaint unless `value` is a table with a `name` and otherwise only `known` fields.
  /// `kind` says what it describes, such as "state".
  Fields(const Value& value, const std::string& kind, const std::vector<std::string>& known);

  const std::string& name() const { return name_; }
  const Value* find(const std::string& field) const { return table_->find(field); }
  Complaint complaint(const std::string& text) const;

  /// Calls `reader`, and adds this table's name to any Complaint.
  auto in_context(const auto& reader) const {
    try {
      return reader();
    } catch (const Complaint& inner) {
      throw complaint(inner.what());
    }
  }

  /// Empty if the field is absent.
  template <class T>
  std::optional<T> read(const std::string& field, const Domain<T>& domain) const {
    return in_context([&] { return read_field(field, find(field), domain); });
  }

 private:
  const Value* table_;
  std::string kind_;
  std::string name_;
};

/// The fields of each table in `list`. Throws Complaint unless it has 1 to `most` tables, each with
/// a name of its own.
std::vector<Fields> fields_of_each(const Value* list, const std::string& kind,
                                   const std::vector<std::string>& known, std::size_t most);

/// The place of the table called `name`; all.size() if there is none.
std::size_t place_of(const std::vector<Fields>& all, const std::string& name);

/// The probability of going on to each of `targets`, from the field `next`. That is a name, or a
/// table of names and probabilities, which `number` evaluates.
std::vector<double> read_branches(const Fields& from, const std::vector<Fields>& targets,
                                  const std::function<std::optional<double>(const Value&)>& number);
/// The same for a value that stands deeper in the table.
std::vector<double> read_branches(const Fields& from, const Value& next,
                                  const std::vector<Fields>& targets,
                                  const std::function<std::optional<double>(const Value&)>& number);

}  // namespace crosspoint
