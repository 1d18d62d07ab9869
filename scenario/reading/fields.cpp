#include "scenario/reading/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crosspoint {

Fields::Fields(const Value& value, const std::string& kind, const std::vector<std::string>& known)
    : table_(std::get_if<Value::Table>(&value.data)), kind_(kind) {
  const Value* name = table_ != nullptr ? find("name") : nullptr;
  if (name == nullptr || name->text() == nullptr || name->text()->empty() ||
      name->text()->find_first_of("[], \t\n") != std::string::npos) {
    throw Complaint(
        fmt::format("each {} is a table with a name, which has no space, comma or bracket", kind));
  }
  name_ = *name->text();
  for (const Value::Entry& entry : *table_) {
    if (entry.name != "name" && std::ranges::count(known, entry.name) == 0) {
      throw complaint(
          fmt::format("unknown field {}; it takes {}", entry.name, alternatives(known)));
    }
  }
}

const Value* Fields::find(const std::string& field) const {
  const auto found = std::ranges::find(*table_, field, &Value::Entry::name);
  return found == table_->end() ? nullptr : &found->value;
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

std::vector<double> read_branches(
    const Fields& from, const std::vector<Fields>& targets,
    const std::function<std::optional<double>(const Value&)>& number) {
  const Value& next = *from.find("next");
  const auto* table = std::get_if<Value::Table>(&next.data);
  std::vector<double> branches(targets.size());
  for (const auto& [name, share] :
       table != nullptr ? *table : Value::Table{{to_label(next), {1.0}}}) {
    const auto target = std::ranges::find(targets, name, &Fields::name);
    const Value& written = share;
    const auto probability = from.in_context([&] { return number(written); });
    if (target == targets.end() || !probability || *probability < 0) {
      throw from.complaint(
          target == targets.end()
              ? fmt::format("next names {}, which does not exist", name)
              : fmt::format("next gives {} the probability {}", name, to_toml(share)));
    }
    branches[static_cast<std::size_t>(target - targets.begin())] = *probability;
  }
  const double total = std::accumulate(branches.begin(), branches.end(), 0.0);
  if (std::abs(total - 1) > 1e-6) {
    throw from.complaint(fmt::format("the probabilities in next sum to {:g}, not to 1", total));
  }
  std::ranges::transform(branches, branches.begin(),
                         [total](double share) { return share / total; });
  return branches;
}

std::vector<bool> reachable(const std::vector<std::vector<double>>& branches, std::size_t origin,
                            bool backwards) {
  std::vector<bool> reached(branches.size());
  reached[origin] = true;
  for (std::vector<std::size_t> open{origin}; !open.empty();) {
    const std::size_t node = open.back();
    open.pop_back();
    for (std::size_t other = 0; other < branches.size(); ++other) {
      if (!reached[other] && (backwards ? branches[other][node] : branches[node][other]) > 0) {
        reached[other] = true;
        open.push_back(other);
      }
    }
  }
  return reached;
}

}  // namespace crosspoint
