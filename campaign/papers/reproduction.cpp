#include "campaign/papers/reproduction.hpp"

#include <algorithm>

#include "campaign/papers/shipped.hpp"
#include "campaign/point.hpp"
#include "campaign/search/search.hpp"
#include "models/catalogue.hpp"
#include "support/lists.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

/// One scenario to be answered by one source. Many figures share a job.
struct Job {
  std::string example;
  std::vector<std::string> overrides;
  std::string source;
  bool searches;

  Job(const Recipe& recipe, bool simulated)
      : example(recipe.example),
        overrides(recipe.overrides),
        source(simulated ? std::string(simulation_source) : recipe.model),
        searches(std::ranges::any_of(
            overrides, [](const std::string& each) { return each.starts_with("search."); })) {}

  auto operator<=>(const Job&) const = default;
};

/// The last answer of a search, as rows: one named `answer`, one for each of its measures, and one
/// named `steps`, which counts the iterations of a rate adjustment.
PointResult answer_of(Document document, const std::string& source) {
  document.search["search.by"] = {{source}};
  const std::vector<Answer> answers = search(document, {}, {}).answers;
  const Answer& answer = answers.back();
  const std::string status = to_string(answer.status);
  if (answer.status != Answer::Status::found) {
    return {.rows = {{status, "throughput", source}}};
  }
  const auto number = [&](const std::optional<Value>& value) {
    return value.value_or(*answer.value).number().value_or(0);
  };
  const double value = number(answer.value);
  PointResult result{.rows = {{status, "answer", source, value,
                               std::max(number(answer.high) - value, value - number(answer.low))}}};
  const auto earlier = std::ranges::count(answers, Answer::Status::step, &Answer::status);
  result.rows.push_back({status, "steps", source, static_cast<double>(earlier + 1)});
  for (const auto& [measure, reading] : answer.measures) {
    result.rows.push_back({status, measure, source, reading.value, reading.half_width});
  }
  return result;
}

PointResult run(const Job& job) {
  const std::string text(job.example.empty() ? "" : example_named(job.example).text);
  const Document document = read_document(text, {}, job.overrides);
  if (job.searches) {
    return answer_of(document, job.source);
  }
  // The first point serves: the cases of an example are all alike once the key that they set is
  // overridden.
  const Scenario scenario = make_study(document, {}).points.front().scenario;
  const bool simulated = job.source == simulation_source;
  return run_point(
      scenario,
      {simulated, simulated ? std::vector<Model>{} : std::vector{model_named(job.source)}}, {});
}

/// The product of one reading and a power of another, with their relative intervals combined.
std::optional<Reading> combined(const std::optional<Reading>& first,
                                const std::optional<Reading>& second, int power) {
  if (!first || !second || !first->value || !second->value) {
    return first && first->value ? second : first;
  }
  const double value = *first->value * std::pow(*second->value, power);
  return Reading{
      first->status, value,
      value * std::hypot(first->half_width / *first->value, second->half_width / *second->value)};
}

class Reproducer {
 public:
  Reproducer(const std::vector<PublishedFigure>& figures, std::size_t threads) {
    for (const PublishedFigure& figure : figures) {
      request(figure.recipe);
      request(figure.baseline.value_or(figure.recipe));
    }
    const auto jobs = mapped(results_, [](auto& entry) { return &entry; });
    parallel_for(jobs.size(), threads,
                 [&](std::size_t index) { jobs[index]->second = run(jobs[index]->first); });
  }

  Reproduction judge(const PublishedFigure& figure) const {
    Reproduction result{figure, value_of(figure, false), value_of(figure, true)};
    const auto& ours = figure.of_simulation ? result.simulation : result.model;
    const bool answered = ours && ours->value;
    const auto agrees = [&](const std::string& text) {
      return answered && figure.agrees(text, *ours->value, ours->half_width);
    };
    if (figure.expected == Mark::undecided) {
      result.mark = Mark::undecided;
    } else if (agrees(figure.printed)) {
      result.mark = figure.expected == Mark::fitted ? Mark::fitted : Mark::reproduced;
    } else {
      result.failed = figure.expected == Mark::reproduced || figure.expected == Mark::fitted ||
                      (!figure.corrected.empty() && !agrees(figure.corrected));
      result.mark = result.failed ? Mark::not_reproduced : figure.expected;
    }
    if (!figure.ours.empty() && !(answered && figure.is_ours(*ours->value, ours->half_width))) {
      result.failed = true;
    }
    return result;
  }

 private:
  void request(const Recipe& recipe) {
    results_[{recipe, true}];
    if (!recipe.model.empty()) {
      results_[{recipe, false}];
    }
  }

  std::optional<Reading> value_of(const Recipe& recipe, bool simulated) const {
    if (!simulated && recipe.model.empty()) {
      return std::nullopt;
    }
    const Job job(recipe, simulated);
    const auto read = [&](const std::string& measure) {
      return read_measure(results_.at(job), measure, job.source);
    };
    auto value = read(simulated ? recipe.simulated_measure : recipe.measure);
    value = recipe.times.empty() ? value : combined(value, read(recipe.times), 1);
    return recipe.per.empty() ? value : combined(value, read(recipe.per), -1);
  }

  std::optional<Reading> value_of(const PublishedFigure& figure, bool simulated) const {
    auto reading = value_of(figure.recipe, simulated);
    if (figure.baseline) {
      reading = combined(reading, value_of(*figure.baseline, simulated), -1);
    } else if (figure.against_simulation) {
      reading = simulated ? std::nullopt : combined(reading, value_of(figure.recipe, true), -1);
    }
    if (reading && reading->value) {
      const bool relative = figure.baseline || figure.against_simulation;
      const double scale = figure.scale * (relative ? 100 : 1);
      reading->value = scale * (*reading->value - (relative ? 1 : 0));
      reading->half_width *= std::abs(scale);
    }
    return reading;
  }

  std::map<Job, PointResult> results_;
};

}  // namespace

std::vector<Reproduction> reproduce(const std::vector<PublishedFigure>& figures,
                                    std::size_t threads) {
  const Reproducer reproducer(figures, threads);
  return mapped(figures, [&](const PublishedFigure& figure) { return reproducer.judge(figure); });
}

}  // namespace crosspoint
