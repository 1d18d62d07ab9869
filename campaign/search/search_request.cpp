#include "campaign/search/search_request.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "campaign/results/reading.hpp"
#include "scenario/measures.hpp"
#include "scenario/reading/fields.hpp"
#include "support/lists.hpp"
#include "support/spreadsheet.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

using Goal = SearchRequest::Goal;
using enum SearchRequest::Goal;

Domain<Goal> goal_names() {
  return one_of<Goal>({{"saturation", saturation},
                       {"smallest", smallest},
                       {"largest", largest},
                       {"maximum", maximum},
                       {"minimum", minimum},
                       {"rate-adjustment", rate_adjustment}});
}

/// Reads a text such as "delay <= 12".
std::optional<Bound> parse_bound(const Value& value) {
  const std::string_view text = value.text() != nullptr ? *value.text() : std::string_view();
  const std::size_t sign = text.find_first_of("<>");
  const std::size_t after = text.find_first_not_of("<>=", sign);
  if (after == std::string_view::npos ||
      text.substr(sign + 1, after - sign - 1).find_first_of("<>") != std::string_view::npos) {
    return std::nullopt;
  }
  const auto limit = parse_number(text.substr(after));
  return limit ? std::optional(
                     Bound{std::string(trimmed(text.substr(0, sign))), text[sign] == '<', *limit})
               : std::nullopt;
}

/// All the values that sweeps and cases give to `key`.
Settings values_in(const Document& document, const Key& key) {
  Settings values;
  const auto of_key = [&](const Setting& setting) {
    return &setting.key() == &key &&
           std::ranges::count(values, setting.value(), &Setting::value) == 0;
  };
  for (const Sweep& sweep : document.sweeps) {
    if (&sweep.key() == &key) {
      return sweep.values;
    }
  }
  for (const Case& each : document.cases) {
    std::ranges::copy_if(each.settings, std::back_inserter(values), of_key);
  }
  return values;
}

class RequestReader {
 public:
  explicit RequestReader(Document& document) : document_(&document) {}

  SearchRequest read() {
    request_.goal = get("search.goal", goal_names()).value_or(saturation);
    check_effects();
    request_.sources = get("search.by", one_or_each(texts(""), ""))
                           .value_or(std::vector<std::string>{"simulation"});
    if (optimises()) {
      request_.measure = *get("search.measure", texts(""), true);
      check_measure(request_.measure, "search.measure");
    }
    read_bounds();
    read_key();
    if (request_.key != nullptr && request_.goal != rate_adjustment) {
      read_candidates();
      take_key_out();
    }
    return request_;
  }

 private:
  bool given(const std::string& name) const { return document_->search.contains(name); }
  Origin origin(const std::string& name) const {
    return given(name) ? document_->search.at(name).origin : Origin{};
  }
  bool optimises() const { return request_.goal == maximum || request_.goal == minimum; }

  static const std::string& allowed(const std::string& name) {
    return std::ranges::find(all_search_keys(), name, &SearchKey::name)->allowed;
  }

  InputError missing(const std::string& name) const {
    return {origin("search.goal"),
            fmt::format("{} must be given for this goal; it takes {}", name, allowed(name))};
  }

  template <class T>
  std::optional<T> get(const std::string& name, const Domain<T>& domain,
                       bool required = false) const {
    if (required && !given(name)) {
      throw missing(name);
    }
    try {
      return read_field(name, given(name) ? &document_->search.at(name).value : nullptr,
                        Domain<T>{allowed(name), domain.read});
    } catch (const Complaint& complaint) {
      throw InputError(origin(name), complaint.what());
    }
  }

  void check_effects() const {
    for (const SearchKey& key : all_search_keys()) {
      if (given(key.name) && !key.goals.empty() &&
          std::ranges::count(key.goals, request_.goal) == 0) {
        throw InputError(origin(key.name),
                         fmt::format("{} has no effect on this search.goal; it applies {}",
                                     key.name, key.applies()));
      }
    }
  }

  void check_measure(const std::string& measure, const std::string& name) const {
    if (measure != power_measure) {
      check_measure_name(measure, origin(name));
    }
  }

  void read_bounds() {
    const bool required = !optimises() && request_.goal != saturation;
    request_.bounds =
        get("search.bounds", one_or_each(Domain<Bound>{"", parse_bound}, ""), required)
            .value_or(std::vector<Bound>{});
    for (const Bound& bound : request_.bounds) {
      check_measure(bound.measure, "search.bounds");
    }
  }

  void read_key() {
    const Key* load = find_key("processors.load");
    if (const auto name = get("search.key", texts(""), request_.goal == smallest)) {
      request_.key = &key_named(*name, origin("search.key"));
    } else if (!optimises() || given("search.values") || !values_in(*document_, *load).empty()) {
      request_.key = load;
    }
  }

  void read_candidates() {
    const Key& key = *request_.key;
    Settings& candidates = request_.candidates;
    if (given("search.values")) {
      candidates = sweep_over(key, document_->search.at("search.values")).values;
    } else if (request_.goal == saturation) {
      return;
    } else if (key.name == "processors.load" && clocked()) {
      candidates =
          sweep_over(key, {{Value::Table{{"from", {0.001}}, {"to", {1.0}}, {"step", {0.001}}}},
                           {"search.values"}})
              .values;
    } else {
      candidates = values_in(*document_, key);
    }
    if (candidates.empty()) {
      throw missing("search.values");
    }
    const auto number = [](const Setting& setting) { return setting.value().number(); };
    if (std::ranges::all_of(candidates,
                            [&](const Setting& each) { return number(each).has_value(); })) {
      std::ranges::sort(candidates, {}, number);
    }
  }

  bool clocked() const {
    const Key& timing = *find_key("network.timing");
    Scenario scenario;
    for (const Setting& setting : document_->settings) {
      setting.apply(scenario);
    }
    return scenario.network.clocked() && !scenario.network.on_platform() &&
           values_in(*document_, timing).empty();
  }

  void take_key_out() {
    for (const Setting& setting : document_->settings) {
      if (&setting.key() == request_.key && request_.key->name == "processors.load" &&
          setting.value().list() != nullptr) {
        throw setting.error("gives each processor its own load, and a search gives all the same");
      }
    }
    forget(*document_, *request_.key);
    // Cases that only set this key are now all the same.
    if (std::ranges::all_of(document_->cases,
                            [](const Case& each) { return each.settings.empty(); })) {
      document_->cases.clear();
    }
  }

  Document* document_;
  SearchRequest request_;
};

}  // namespace

std::string Bound::text() const {
  return fmt::format("{} {} {}", measure, is_upper ? "<=" : ">=", limit);
}

std::string SearchKey::applies() const {
  const auto names = mapped(goals, [](Goal goal) { return to_label(goal_names().write(goal)); });
  return names.empty() ? "to crosspoint search" : "to the goal " + alternatives(names);
}

const std::vector<SearchKey>& all_search_keys() {
  static const std::vector<SearchKey> keys{
      {"search.goal",
       "What to find: the saturation load; the smallest or largest value of a key within bounds; "
       "the value with the maximum or minimum of a measure; or the load that Lin's rate adjustment "
       "comes to.",
       goal_names().allowed, "saturation"},
      {"search.by", "Whether the simulation or a model evaluates each value that the search tries.",
       "simulation or a model's name, or a list of them", "simulation"},
      {"search.key",
       "The key to vary. Without one and without a swept load, maximum and minimum choose among "
       "the points.",
       "the name of a key",
       "processors.load",
       {smallest, largest, maximum, minimum}},
      {"search.values",
       "The values to choose from.",
       "a list, or { from = A, to = B, step = C }",
       "for a clocked load, steps of 0.001; else those that the file sweeps",
       {saturation, smallest, largest, maximum, minimum}},
      {"search.bounds",
       "What the measures must satisfy.",
       R"(a text such as "delay <= 12", or a list of them)",
       "none",
       {smallest, largest, maximum, minimum, rate_adjustment}},
      {"search.measure",
       "The measure to optimise.",
       "the name of a measure, or power (throughput over delay)",
       "none",
       {maximum, minimum}},
  };
  return keys;
}

void check_search_key(const std::string& name, const Origin& origin) {
  if (const auto names = names_of(all_search_keys());
      name.starts_with("search.") && std::ranges::count(names, name) == 0) {
    throw InputError(origin,
                     fmt::format("unknown key {}; [search] takes {}", name, alternatives(names)));
  }
}

SearchRequest extract_search(Document& document) {
  return RequestReader(document).read();
}

}  // namespace crosspoint
