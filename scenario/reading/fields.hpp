// Reading values that are tables of their own, such as programs and banks.
#pragma once

#include <stdexcept>

#include "scenario/keys/domains.hpp"

namespace crosspoint {

/// What is wrong inside a value. The setting that holds it adds the key and the place.
class Complaint : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Fields {
 public:
  /// Throws Complaint unless `value` is a table with a `name` and otherwise only `known` fields.
  /// `kind` says what it describes, such as "state".
  Fields(const Value& value, const std::string& kind, const std::vector<std::string>& known);

  const std::string& name() const { return name_; }
  const Value* find(const std::string& field) const;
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
    const Value* value = find(field);
    auto meaning =
        in_context([&] { return value != nullptr ? domain.read(*value) : std::nullopt; });
    if (value != nullptr && !meaning) {
      throw complaint(field + " = " + to_toml(*value) + " is not allowed; it takes " +
                      domain.allowed);
    }
    return meaning;
  }

 private:
  const Value::Table* table_;
  std::string kind_;
  std::string name_;
};

/// The fields of each table in a list of at most `most`, no two with one name.
std::vector<Fields> fields_of_each(const Value* list, const std::string& kind,
                                   const std::vector<std::string>& known, std::size_t most);

/// The probability of going on to each of `targets`, from a `next` that is a name or a table of
/// names and probabilities. `number` evaluates those.
std::vector<double> read_branches(const Fields& from, const std::vector<Fields>& targets,
                                  const std::function<std::optional<double>(const Value&)>& number);

/// Which nodes can be reached from `origin` along branches with a probability, or against them.
std::vector<bool> reachable(const std::vector<std::vector<double>>& branches, std::size_t origin,
                            bool backwards);

}  // namespace crosspoint
