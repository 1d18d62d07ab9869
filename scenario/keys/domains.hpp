// The kinds of value that keys take. A domain reads a value, writes it back, and says in words what
// it allows, so the reader, its errors and the reference cannot drift apart.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "scenario/time.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"
#include "support/value.hpp"

namespace crosspoint {

template <class T>
struct Domain {
  std::string allowed;
  std::function<std::optional<T>(const Value&)> read;  ///< Empty for a value outside the domain.
  std::function<Value(const T&)> write;
  std::vector<std::string> words;  ///< All values, if they are a choice among words.
};

Domain<std::uint64_t> whole_numbers(std::uint64_t least, std::uint64_t most);
Domain<double> numbers(double least, double most);
Domain<double> numbers_between(double above, double below);
Domain<bool> flags();
Domain<std::string> texts(std::string allowed);

/// Up to `most` probabilities that sum to 1.
Domain<std::vector<double>> shares(std::size_t most);

/// Constant or random times. find_timing_conflict refuses those that a clocked system cannot take.
Domain<Time> times();
Domain<Time> positive_times();
/// A number of things, from 1 to `most`, which may be random.
Domain<Time> counts(double most);
/// What Time::is_whole() allows, in words.
std::string whole_times(double least, double most);

/// Any value at all, for a key that is checked later.
Domain<Value> anything(std::string allowed);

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
        return std::optional<T>(std::in_place, choice.meaning);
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
  return {alternatives(names_of(choices)), read, write, names_of(choices)};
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

/// `domain`, or the word that stands for no value.
template <class T>
Domain<std::optional<T>> or_absent(const Domain<T>& domain, const std::string& word) {
  const auto read = [domain](const Value& value) {
    const std::optional<T> item = domain.read(value);
    return item ? std::make_optional(item) : std::nullopt;
  };
  const auto write = [domain](const std::optional<T>& item) { return domain.write(*item); };
  return or_word<std::optional<T>>({domain.allowed, read, write}, word, std::nullopt);
}

/// Lists of 1 to `longest` items.
template <class T>
Domain<std::vector<T>> list_of(const Domain<T>& each, std::size_t longest, std::string allowed) {
  const auto read = [each, longest](const Value& value) -> std::optional<std::vector<T>> {
    if (value.list() == nullptr || value.list()->empty() || value.list()->size() > longest) {
      return std::nullopt;
    }
    std::vector<T> items;
    for (const Value& item : *value.list()) {
      const auto meaning = each.read(item);
      if (!meaning) {
        return std::nullopt;
      }
      items.push_back(*meaning);
    }
    return items;
  };
  const auto write = [each](const std::vector<T>& items) {
    return Value{mapped(items, each.write)};
  };
  return {std::move(allowed), read, write};
}

/// One value, or a list with a value for each `owner`.
template <class T>
Domain<std::vector<T>> one_or_each(const Domain<T>& each, const std::string& owner) {
  const auto list = list_of(each, SIZE_MAX, each.allowed + ", or a list with one per " + owner);
  return {list.allowed,
          [list](const Value& value) {
            return list.read(value.list() != nullptr ? value : Value{Value::List{value}});
          },
          [each, list](const std::vector<T>& items) {
            return items.size() == 1 ? each.write(items.front()) : list.write(items);
          }};
}

/// Lists of two whole numbers, which become the two members of `Pair`.
template <class Pair>
Domain<Pair> pairs_of(const Domain<std::uint64_t>& each, const std::string& allowed) {
  const auto list = list_of(each, 2, allowed);
  return {allowed,
          [list](const Value& value) -> std::optional<Pair> {
            const auto items = list.read(value);
            return items && items->size() == 2 ? std::optional(Pair{items->front(), items->back()})
                                               : std::nullopt;
          },
          [list](const Pair& pair) {
            const auto [first, second] = pair;
            return list.write({first, second});
          }};
}

}  // namespace crosspoint
