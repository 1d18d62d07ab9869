// Small operations on lists that the standard library of C++20 lacks.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <vector>

namespace crosspoint {

/// The result of `function` for each item.
auto mapped(auto&& items, const auto& function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *items.begin()))>> results;
  std::ranges::transform(items, std::back_inserter(results), function);
  return results;
}

/// Adds in order from the first, so that the rounding is the same everywhere.
double sum_of(const auto& numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

double mean_of(const auto& items, auto value_of) {
  return std::transform_reduce(items.begin(), items.end(), 0.0, std::plus{}, value_of) /
         static_cast<double>(items.size());
}

/// Appends `item` unless the list has it already, and returns its place.
template <class T>
std::size_t add_unique(std::vector<T>& list, const std::type_identity_t<T>& item) {
  const auto place = static_cast<std::size_t>(std::ranges::find(list, item) - list.begin());
  if (place == list.size()) {
    list.push_back(item);
  }
  return place;
}

/// The items in groups of equal key, in order of first appearance.
template <class T>
std::vector<std::vector<T>> grouped(const std::vector<T>& items, const auto& key_of) {
  std::vector<std::vector<T>> groups;
  std::map<decltype(key_of(items.front())), std::size_t> numbers;
  for (const T& item : items) {
    const std::size_t group = numbers.try_emplace(key_of(item), groups.size()).first->second;
    groups.resize(numbers.size());
    groups[group].push_back(item);
  }
  return groups;
}

}  // namespace crosspoint
