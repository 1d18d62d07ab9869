#include "scenario/booksim/configuration.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "scenario/booksim/parameters.hpp"
#include "support/names.hpp"

namespace crosspoint::booksim {
namespace {

std::optional<double> number_in(const std::string& text) {
  double number = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  const bool is_number = error == std::errc{} && stop == end && std::isfinite(number);
  return is_number ? std::optional(number) : std::nullopt;
}

const std::string& default_of(const std::string& name) {
  const Parameter* parameter = find_parameter(name);
  if (parameter == nullptr) {
    throw std::logic_error("the import reads " + name + ", which BookSim does not have");
  }
  return parameter->standard;
}

std::string suggestion_for(const std::string& name) {
  const auto nearest = nearest_name(name, names_of(all_parameters()));
  return nearest ? fmt::format(" (did you mean {}?)", *nearest) : "";
}

}  // namespace

Configuration::Configuration(std::string_view text, const std::string& file,
                             const std::vector<std::string>& overrides)
    : file_(file) {
  for (Assignment& assignment : parse_assignments(text, file)) {
    if (is_given(assignment.name) && value_of(assignment.name) != assignment.value) {
      warn(assignment.name,
           fmt::format("is left out, since line {} gives another value", assignment.origin.line));
    }
    given_[assignment.name] = std::move(assignment);
  }
  for (const std::string& each : overrides) {
    const Assignment assignment = parse_override(each);
    if (find_parameter(assignment.name) == nullptr && !is_given(assignment.name)) {
      throw InputError(assignment.origin,
                       fmt::format("BookSim has no parameter {}{}", assignment.name,
                                   suggestion_for(assignment.name)));
    }
    given_[assignment.name] = assignment;
  }
}

bool Configuration::has_host_parameters() const {
  return std::ranges::any_of(all_parameters(), [this](const Parameter& parameter) {
    return parameter.reason == of_a_host && is_given(parameter.name);
  });
}

const std::string& Configuration::value_of(const std::string& name) const {
  return is_given(name) ? given_.at(name).value : default_of(name);
}

std::string Configuration::text(const std::string& name) {
  read_.insert(name);
  return items_of(value_of(name)).front();
}

double Configuration::number(const std::string& name, const std::string& item) const {
  if (const auto found = number_in(item)) {
    return *found;
  }
  throw InputError(origin_of(name), fmt::format("{} needs a number for \"{}\"", quote(name), item));
}

std::int64_t Configuration::whole(const std::string& name, const std::string& item) const {
  const double found = number(name, item);
  if (found != std::floor(found) || std::abs(found) > INT32_MAX) {
    throw InputError(origin_of(name),
                     fmt::format("{} needs a whole number of 32 bits for {}", quote(name), item));
  }
  return static_cast<std::int64_t>(found);
}

std::string Configuration::quote(const std::string& name) const {
  return fmt::format("{} = {}{}", name, value_of(name), is_given(name) ? "" : " (default)");
}

Origin Configuration::origin_of(const std::string& name) const {
  return is_given(name) ? given_.at(name).origin : Origin{file_};
}

void Configuration::refuse(const std::string& name, const std::string& reason) {
  refusals_.push_back(
      fmt::format("{}: {} cannot be imported: {}", origin_of(name).text(), quote(name), reason));
}

void Configuration::require_default(const std::string& name, const std::string& reason) {
  const std::string& standard = default_of(name);
  const std::string value = text(name);
  if (value != standard && (!number_in(value) || number_in(value) != number_in(standard))) {
    refuse(name, fmt::format("{}. Add {}={} to go on without it", reason, name, standard));
  }
}

void Configuration::throw_refusals() {
  for (const Parameter& parameter : all_parameters()) {
    if (parameter.role == Parameter::Role::fixed) {
      require_default(parameter.name, std::string(parameter.reason));
    }
  }
  if (refusals_.empty()) {
    return;
  }
  // A misspelt name leaves a default in force, which may be what is refused.
  for (const auto& [name, assignment] : given_) {
    if (const std::string suggestion = suggestion_for(name);
        find_parameter(name) == nullptr && !suggestion.empty() && !has_host_parameters()) {
      refusals_.push_back(fmt::format("{}: BookSim has no parameter {}{}", assignment.origin.text(),
                                      name, suggestion));
    }
  }
  throw InputError(fmt::format("{}", fmt::join(refusals_, "\n")));
}

std::vector<std::string> Configuration::warnings() const {
  std::map<std::string_view, std::vector<std::string>> unread;
  for (const auto& [name, assignment] : given_) {
    if (const Parameter* known = find_parameter(name); known == nullptr) {
      // A host has names of its own, which are no misspellings however close they come.
      unread["unknown to BookSim 2, so taken to belong to a host simulator"].push_back(
          name + (has_host_parameters() ? "" : suggestion_for(name)));
    } else if (!read_.contains(name)) {
      unread[known->reason].push_back(name);
    }
  }
  std::vector<std::string> all = warnings_;
  for (const auto& [reason, names] : unread) {
    all.push_back(fmt::format("left out {}: {}", fmt::join(names, ", "), reason));
  }
  return all;
}

}  // namespace crosspoint::booksim
