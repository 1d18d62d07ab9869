#include "scenario/keys/domains.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

Domain<double> numbers_where(std::string allowed, const std::function<bool(double)>& fits) {
  const auto read = [fits](const Value& value) {
    const auto number = value.number();
    return number && fits(*number) ? number : std::nullopt;
  };
  return {std::move(allowed), read, [](double number) { return Value{number}; }};
}

/// The limit of any time. Clocked systems have lower limits of their own.
constexpr double greatest_time = 1e15;

std::optional<Time> read_time(const Value& value) {
  constexpr std::size_t longest_list = 1000;
  static const Domain<double> plain = numbers(0, greatest_time);
  static const Domain<double> positive = numbers_between(0, greatest_time);
  const Value::Table* table = value.table();
  if (table == nullptr) {
    const auto constant = plain.read(value);
    return constant ? std::optional(Time::of(*constant)) : std::nullopt;
  }
  const auto part = [&](const std::string& name, const auto& domain) {
    const Value* found = value.find(name);
    return found != nullptr ? domain.read(*found) : std::nullopt;
  };
  if (const auto mean = part("geometric", numbers(1, greatest_time)); mean && table->size() == 1) {
    return Time{Time::Kind::geometric, {*mean}};
  }
  if (const auto mean = part("exponential", positive); mean && table->size() == 1) {
    return Time{Time::Kind::exponential, {*mean}};
  }
  static const Domain<std::uint64_t> stage_counts = whole_numbers(1, 10'000);
  const auto stages = part("stages", stage_counts);
  if (const auto mean = part("erlang", positive); mean && stages && table->size() == 2) {
    return Time{Time::Kind::erlang, {*mean, static_cast<double>(*stages)}};
  }
  if (const auto ends = part("uniform", list_of(plain, 2, ""));
      ends && table->size() == 1 && ends->size() == 2 && ends->front() <= ends->back()) {
    return Time{Time::Kind::uniform, *ends};
  }
  const auto values = part("values", list_of(plain, longest_list, ""));
  const auto probabilities = part("probabilities", shares(longest_list));
  if (values && probabilities && table->size() == 2 && values->size() == probabilities->size()) {
    return Time{Time::Kind::listed, *values, *probabilities};
  }
  const auto means = part("erlang", list_of(positive, longest_list, ""));
  const auto each = part("stages", list_of(stage_counts, longest_list, ""));
  if (means && each && probabilities && table->size() == 3 && means->size() == each->size() &&
      means->size() == probabilities->size()) {
    return Time{Time::Kind::erlang_mixture, *means, *probabilities, {each->begin(), each->end()}};
  }
  return std::nullopt;
}

Value write_time(const Time& time) {
  const auto list = list_of(numbers(0, 0), 0, "").write;
  switch (time.kind) {
    case Time::Kind::constant:
      break;
    case Time::Kind::geometric:
      return {Value::Table{{"geometric", {time.values[0]}}}};
    case Time::Kind::exponential:
      return {Value::Table{{"exponential", {time.values[0]}}}};
    case Time::Kind::erlang:
      return {Value::Table{{"erlang", {time.values[0]}}, {"stages", {time.values[1]}}}};
    case Time::Kind::erlang_mixture:
      return {Value::Table{{"erlang", list(time.values)},
                           {"stages", list(time.stages)},
                           {"probabilities", list(time.probabilities)}}};
    case Time::Kind::uniform:
      return {Value::Table{{"uniform", list(time.values)}}};
    case Time::Kind::listed:
      return {
          Value::Table{{"values", list(time.values)}, {"probabilities", list(time.probabilities)}}};
  }
  return {time.values[0]};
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

Domain<std::string> texts(std::string allowed) {
  const auto read = [](const Value& value) {
    const std::string* name = value.text();
    return name != nullptr && !name->empty() ? std::optional(*name) : std::nullopt;
  };
  return {std::move(allowed), read, [](const std::string& name) { return Value{name}; }};
}

Domain<std::string> one_of(const std::vector<std::string>& names) {
  return one_of(mapped(names, [](const auto& name) { return Choice<std::string>{name, name}; }));
}

Domain<bool> flags() {
  const auto read = [](const Value& value) {
    const bool* flag = std::get_if<bool>(&value.data);
    return flag != nullptr ? std::optional(*flag) : std::nullopt;
  };
  return {"true or false", read, [](bool flag) { return Value{flag}; }};
}

Domain<std::vector<double>> shares(std::size_t most) {
  const auto list =
      list_of(numbers(0, 1), most, fmt::format("a list of up to {} shares that sum to 1", most));
  const auto read = [list](const Value& value) {
    const auto items = list.read(value);
    constexpr double rounding = 1e-6;
    return items && std::abs(std::accumulate(items->begin(), items->end(), -1.0)) <= rounding
               ? items
               : std::nullopt;
  };
  return {list.allowed, read, list.write};
}

Domain<Time> times() {
  return {
      "a number, or { exponential = MEAN }, { geometric = MEAN }, { erlang = MEAN, stages = K }, "
      "{ erlang = [...], stages = [...], probabilities = [...] }, { uniform = [A, B] } or "
      "{ values = [...], probabilities = [...] }",
      read_time, write_time};
}

Domain<Time> positive_times() {
  const auto read = [](const Value& value) {
    const auto time = read_time(value);
    return time && time->mean() >= 1 / greatest_time ? time : std::nullopt;
  };
  return {"a time above 0: " + times().allowed, read, write_time};
}

Domain<Time> counts(double most) {
  const Domain<Time> any = positive_times();
  const auto read = [=](const Value& value) {
    const std::optional<Time> time = any.read(value);
    return time && time->is_whole(1, most) ? time : std::nullopt;
  };
  return {whole_times(1, most), read, any.write};
}

std::string whole_times(double least, double most) {
  return fmt::format(
      "a whole number from {} to {}, or a distribution of such: {{ geometric = MEAN }}, {{ uniform "
      "= [A, B] }} or {{ values = [...], probabilities = [...] }}",
      least, most);
}

Domain<Value> anything(std::string allowed) {
  return {std::move(allowed), [](const Value& value) { return std::optional(value); },
          std::identity{}};
}

}  // namespace crosspoint
