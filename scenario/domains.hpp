// The kinds of value that keys take. A domain reads a value, writes it back, and says in words what
// it allows, so the reader, its errors and the reference cannot drift apart.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "crosspoint/scenario/names.hpp"
#include "crosspoint/scenario/value.hpp"

namespace crosspoint {

template <class T>
struct Domain {
  std::string allowed;
  std::function<std::optional<T>(const Value&)> read;  ///< Empty for a value outside the domain.
  std::function<Value(const T&)> write;
};

Domain<std::uint64_t> whole_numbers(std::uint64_t least, std::uint64_t most);
Domain<double> numbers(double least, double most);
Domain<double> numbers_between(double above, double below);
Domain<std::string> file_names();

/// One number, or a list with a number for each `owner`.
Domain<std::vector<double>> one_or_each(const Domain<double>& each, const std::string& owner);

template <class T>
struct Choice {
  std::string name;
  T meaning;
};

template <class T>
Domain<T> one_of(const std::vector<Choice<T>>& choices) {
  const auto read = [choices](const Value& value) -> std::optional<T> {
    for (const auto& choice : choices) {
      if (value.text() != nullptr && same_name(*value.text(), choice.name)) {
        return choice.meaning;
      }
    }
    return std::nullopt;
  };
  const auto write = [choices](const T& meaning) {
    Value value;
    for (const auto& choice : choices) {
      if (choice.meaning == meaning) {
        value.data = choice.name;
      }
    }
    return value;
  };
  return {alternatives(names_of(choices)), read, write};
}

/// Names that stand for themselves.
Domain<std::string> one_of(const std::vector<std::string>& names);

/// `domain`, or the word that stands for `meaning`.
template <class T>
Domain<T> or_word(const Domain<T>& domain, const std::string& word, const T& meaning) {
  const Domain<T> special = one_of<T>({{word, meaning}});
  return {domain.allowed + ", or " + word,
          [=](const Value& value) { return (special.read(value) ? special : domain).read(value); },
          [=](const T& item) { return (item == meaning ? special : domain).write(item); }};
}

/// `domain`, or "automatic" for an absent value.
Domain<std::optional<std::uint64_t>> or_automatic(const Domain<std::uint64_t>& domain);

}  // namespace crosspoint
