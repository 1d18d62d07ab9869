#include "crosspoint/scenario/domains.hpp"

#include <fmt/format.h>

namespace crosspoint {
namespace {

Domain<double> numbers_where(std::string allowed, const std::function<bool(double)>& fits) {
  const auto read = [fits](const Value& value) {
    const auto number = value.number();
    return number && fits(*number) ? number : std::nullopt;
  };
  return {std::move(allowed), read, [](double number) { return Value{number}; }};
}

}  // namespace

Domain<std::uint64_t> whole_numbers(std::uint64_t least, std::uint64_t most) {
  const auto read = [=](const Value& value) -> std::optional<std::uint64_t> {
    const auto number = value.whole_number();
    if (number && std::cmp_greater_equal(*number, least) && std::cmp_less_equal(*number, most)) {
      return *number;
    }
    return std::nullopt;
  };
  return {least == most ? fmt::to_string(least)
                        : fmt::format("a whole number from {} to {}", least, most),
          read, [](std::uint64_t number) { return Value{static_cast<std::int64_t>(number)}; }};
}

Domain<double> numbers(double least, double most) {
  return numbers_where(fmt::format("a number from {} to {}", least, most),
                       [=](double number) { return number >= least && number <= most; });
}

Domain<double> numbers_between(double above, double below) {
  return numbers_where(fmt::format("a number above {} and below {}", above, below),
                       [=](double number) { return number > above && number < below; });
}

Domain<std::string> file_names() {
  const auto read = [](const Value& value) {
    const std::string* name = value.text();
    return name != nullptr && !name->empty() ? std::optional(*name) : std::nullopt;
  };
  return {"a file name", read, [](const std::string& name) { return Value{name}; }};
}

Domain<std::string> one_of(const std::vector<std::string>& names) {
  std::vector<Choice<std::string>> choices;
  choices.reserve(names.size());
  for (const std::string& name : names) {
    choices.push_back({name, name});
  }
  return one_of(choices);
}

Domain<std::vector<double>> one_or_each(const Domain<double>& each, const std::string& owner) {
  const auto read = [each](const Value& value) -> std::optional<std::vector<double>> {
    std::vector<double> result;
    for (const Value& item : value.list() != nullptr ? *value.list() : Value::List{value}) {
      const auto number = each.read(item);
      if (!number) {
        return std::nullopt;
      }
      result.push_back(*number);
    }
    return result;
  };
  const auto write = [each](const std::vector<double>& values) {
    Value::List list;
    for (const double number : values) {
      list.push_back(each.write(number));
    }
    return list.size() == 1 ? list.front() : Value{list};
  };
  return {fmt::format("{}, or a list with one per {}", each.allowed, owner), read, write};
}

Domain<std::optional<std::uint64_t>> or_automatic(const Domain<std::uint64_t>& domain) {
  using Optional = std::optional<std::uint64_t>;
  const auto read = [domain](const Value& value) {
    const Optional number = domain.read(value);
    return number ? std::make_optional(number) : std::nullopt;
  };
  const auto write = [domain](const Optional& number) { return domain.write(*number); };
  return or_word<Optional>({domain.allowed, read, write}, "automatic", std::nullopt);
}

}  // namespace crosspoint
