#include "report/prose/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <set>

#include "scenario/measures.hpp"
#include "support/names.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {

namespace {

/// Some names of measures are too short to stand in a sentence.
std::string opening_words(const std::string& word, bool is_alone) {
  static const std::map<std::string, std::string> longer{{"transactions", "transaction rate"},
                                                         {"hops", "hop count"},
                                                         {"waiting", "waiting time"},
                                                         {"combined", "combined share"}};
  if (word == "length") {
    return "share of time at length";
  }
  return is_alone && longer.contains(word) ? longer.at(word) : word;
}

}  // namespace

std::string unit_of(const std::string& measure, std::size_t clocked, std::size_t asynchronous) {
  const QuantityInfo* quantity = quantity_named(measure);
  std::string unit = quantity != nullptr ? quantity->unit : "";
  // Units are declared in cycles.
  if (const std::size_t at = unit.find("cycle"); at != std::string::npos && asynchronous > 0) {
    unit.replace(at, 5, clocked == 0 ? "time unit" : "cycle or time unit");
  }
  return unit;
}

std::string unit_of(const std::string& measure, const Results& results) {
  const auto asynchronous = std::ranges::count(results.points, false, &PointResult::clocked);
  const auto clocked = std::ranges::count_if(results.points, [](const PointResult& point) {
    return point.clocked && !point.rows.empty();
  });
  return unit_of(measure, static_cast<std::size_t>(clocked),
                 static_cast<std::size_t>(asynchronous));
}

std::string measure_in_words(const std::string& measure) {
  // The name in brackets is the user's, and stays as it is.
  const std::size_t bracket = std::min(measure.find('['), measure.size());
  std::vector<std::string> words;
  boost::split(words, measure.substr(0, bracket), [](char c) { return c == '_'; });
  const auto is_number = [&](std::size_t at) {
    return at < words.size() && parse_number(words[at]);
  };
  std::string text;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    if (word.starts_with('p') && parse_number(word.substr(1))) {
      text.insert(0, word == "p50" ? "median " : word.substr(1) + "th percentile of ");
    } else if (word == "link" && is_number(at + 2)) {
      text += fmt::format(" of line {} out of stage {}", words[at + 2], words[at + 1]);
      break;
    } else if (word == "at") {
      text += " at cycle";
    } else if (at == 0) {
      text = opening_words(word, words.size() == 1);
    } else {
      text += (is_number(at + 1) ? " of " : " ") + word;
    }
  }
  const bool has_label = bracket + 1 < measure.size();
  return has_label ? text + " of " + measure.substr(bracket + 1, measure.size() - bracket - 2)
                   : text;
}

std::string superlative(const std::string& measure) {
  return (better_of(measure) == Better::higher ? "highest " : "lowest ") +
         measure_in_words(measure);
}

std::string across_points(const Results& results,
                          const std::function<std::string(const PointResult&)>& text_of) {
  std::set<std::string> texts;
  for (const PointResult& point : results.points) {
    if (point.simulated()) {
      texts.insert(text_of(point));
    }
  }
  return fmt::to_string(fmt::join(texts, " or "));
}

std::string percent_across(const Results& results, double PointResult::*share) {
  return across_points(results, [share](const PointResult& point) {
    return fmt::format("{:g}%", point.*share * 100);
  });
}

std::string short_text(const Reading& reading, std::string_view source) {
  constexpr double four_digits = 1e3;
  if (source == simulation_source || !reading.value || needs_exponent(*reading.value) ||
      *reading.value == 0) {
    return to_string(reading);
  }
  return std::abs(*reading.value) < four_digits ? fmt::format("{:#.4g}", *reading.value)
                                                : fmt::format("{:.0f}", *reading.value);
}

std::string span_text(const std::string& from, const std::string& to) {
  return from == to ? from : from + " to " + to;
}

std::string signed_percent(double share) {
  // Adding 0 turns the -0 that a tiny negative share rounds to into +0.
  return fmt::format("{:+.1f}%", std::round(share * 1000) / 10 + 0.0);
}

std::string as_percentage(const Difference& relative) {
  const int decimals = relative.half_width < 0.001 ? 2 : 1;
  return fmt::format("{:.{}f}% ± {:.{}f}%", 100 * std::abs(relative.value), decimals,
                     100 * relative.half_width, decimals);
}

std::string enumeration(std::vector<std::string> items) {
  if (constexpr std::size_t most = 5; items.size() > most) {
    items[most - 1] = fmt::format("{} more", items.size() - most + 1);
    items.resize(most);
  }
  return enumerated(items, "and");
}

std::string semicolon_list(std::vector<std::string> clauses) {
  if (constexpr std::size_t most = 5; clauses.size() > most) {
    clauses[most - 1] = fmt::format("and {} more", clauses.size() - most + 1);
    clauses.resize(most);
  }
  return fmt::to_string(fmt::join(clauses, "; "));
}

std::vector<std::string> abridged(std::vector<std::string> sentences, std::size_t most,
                                  const std::string& rest) {
  if (sentences.size() > most + 1) {
    sentences[most] =
        fmt::format("{} more such findings are left out; {}.", sentences.size() - most, rest);
    sentences.resize(most + 1);
  }
  return sentences;
}

}  // namespace crosspoint
