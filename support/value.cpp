#include "support/value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

struct TomlFormatter {
  std::string operator()(const std::string& text) const { return fmt::format("{:?}", text); }
  std::string operator()(const Value::List& list) const {
    return fmt::format("[{}]", fmt::join(mapped(list, to_toml), ", "));
  }
  std::string operator()(const Value::Table& table) const {
    std::vector<std::string> items;
    items.reserve(table.size());
    for (const auto& [name, value] : table) {
      const bool bare = name.find_first_not_of(
                            "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_-0123456789") ==
                        std::string::npos;
      items.push_back(fmt::format("{} = {}", bare ? name : (*this)(name), to_toml(value)));
    }
    return fmt::format("{{ {} }}", fmt::join(items, ", "));
  }
  std::string operator()(auto scalar) const { return fmt::to_string(scalar); }
};

}  // namespace

std::optional<double> Value::number() const {
  if (const auto* whole = std::get_if<std::int64_t>(&data)) {
    return static_cast<double>(*whole);
  }
  const auto* real = std::get_if<double>(&data);
  return real != nullptr && std::isfinite(*real) ? std::optional(*real) : std::nullopt;
}

std::optional<std::int64_t> Value::whole_number() const {
  if (const auto* whole = std::get_if<std::int64_t>(&data)) {
    return *whole;
  }
  constexpr double largest_exact = 0x1p53;
  const auto real = number();
  if (real && *real == std::floor(*real) && std::abs(*real) <= largest_exact) {
    return static_cast<std::int64_t>(*real);
  }
  return std::nullopt;
}

const Value* Value::find(std::string_view name) const {
  if (table() == nullptr) {
    return nullptr;
  }
  const auto found = std::ranges::find(*table(), name, &Entry::name);
  return found == table()->end() ? nullptr : &found->value;
}

bool Value::operator==(const Value& other) const {
  return to_toml(*this) == to_toml(other);
}

double rounded(double number, int digits) {
  const std::string text = fmt::format("{:.{}g}", number, digits);
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

std::string to_toml(const Value& value) {
  return std::visit(TomlFormatter{}, value.data);
}

std::string to_label(const Value& value) {
  return value.text() != nullptr ? *value.text() : to_toml(value);
}

}  // namespace crosspoint
