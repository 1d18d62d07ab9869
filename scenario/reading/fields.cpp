#include "scenario/reading/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/lists.hpp"

namespace crosspoint {

void check_field_name(const std::string& field, const std::vector<std::string>& known,
                      const std::string& taker) {
  if (std::ranges::count(known, field) == 0) {
    throw Complaint(
        fmt::format("unknown field {}; {} takes {}", field, taker, alternatives(known)));
  }
}

Fields::Fields(const Value& value, const std::string& kind, const std::vector<std::string>& known)
    : table_(&value), kind_(kind) {
  const Value* name = find("name");
  if (name == nullptr || name->text() == nullptr || name->text()->empty() ||
      name->text()->find_first_of("[], \t\n") != std::string::npos) {
    throw Complaint(
        fmt::format("each {} is a table with a name, which has no space, comma or bracket", kind));
  }
  name_ = *name->text();
  for (const Value::Entry& entry : *value.table()) {
    if (entry.name != "name") {
      in_context([&] { check_field_name(entry.name, known, "it"); });
    }
  }
}

Complaint Fields::complaint(const std::string& text) const {
  return Complaint{fmt::format("{} {}: {}", kind_, name_, text)};
}

std::vector<Fields> fields_of_each(const Value* list, const std::string& kind,
                                   const std::vector<std::string>& known, std::size_t most) {
  if (list == nullptr || list->list() == nullptr || list->list()->empty() ||
      list->list()->size() > most) {
    throw Complaint(fmt::format("a list of 1 to {} tables is needed, one per {}", most, kind));
  }
  std::vector<Fields> all;
  for (const Value& item : *list->list()) {
    const Fields& last = all.emplace_back(item, kind, known);
    if (std::ranges::count(all, last.name(), &Fields::name) > 1) {
      throw last.complaint("the name is taken");
    }
  }
  return all;
}

std::size_t place_of(const std::vector<Fields>& all, const std::string& name) {
  return static_cast<std::size_t>(std::ranges::find(all, name, &Fields::name) - all.begin());
}

std::vector<double> read_branches(
    const Fields& from, const std::vector<Fields>& targets,
    const std::function<std::optional<double>(const Value&)>& number) {
  return read_branches(from, *from.find("next"), targets, number);
}

std::vector<double> read_branches(
    const Fields& from, const Value& next, const std::vector<Fields>& targets,
    const std::function<std::optional<double>(const Value&)>& number) {
  const Value::Table shares =
      next.table() != nullptr ? *next.table() : Value::Table{{to_label(next), {1.0}}};
  std::vector<double> branches(targets.size());
  for (const Value::Entry& share : shares) {
    const auto probability = from.in_context([&] { return number(share.value); });
    const auto target = std::ranges::find(targets, share.name, &Fields::name);
    if (target == targets.end()) {
      throw from.complaint(fmt::format("next names {}, which does not exist", share.name));
    }
    if (!probability || *probability < 0) {
      throw from.complaint(
          fmt::format("next gives {} the probability {}", share.name, to_toml(share.value)));
    }
    branches[static_cast<std::size_t>(target - targets.begin())] = *probability;
  }
  const double total = sum_of(branches);
  if (constexpr double rounding = 1e-6; std::abs(total - 1) > rounding) {
    throw from.complaint(fmt::format("the probabilities in next sum to {:g}, not to 1", total));
  }
  std::ranges::transform(branches, branches.begin(),
                         [total](double share) { return share / total; });
  return branches;
}

}  // namespace crosspoint
