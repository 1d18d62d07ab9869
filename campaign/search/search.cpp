#include "campaign/search/search.hpp"

#include <algorithm>
#include <numeric>

#include "campaign/search/trials.hpp"
#include "support/lists.hpp"
#include "support/system/cancellation.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

using Goal = SearchRequest::Goal;

std::vector<std::string> reported_measures(const SearchRequest& request) {
  std::vector<std::string> measures;
  if (!request.measure.empty()) {
    measures.push_back(request.measure);
  }
  for (const Bound& bound : request.bounds) {
    add_unique(measures, bound.measure);
  }
  add_unique(measures, "throughput");
  if (request.goal != Goal::saturation) {
    add_unique(measures, "delay");
  }
  return measures;
}

std::vector<Answer> answers_at(Trials& trials, std::size_t point) {
  switch (trials.request().goal) {
    case Goal::saturation:
      return {find_saturation(trials, point)};
    case Goal::smallest:
    case Goal::largest:
      return {find_within_bounds(trials, {point})};
    case Goal::maximum:
    case Goal::minimum:
      return {find_best_value(trials, point)};
    case Goal::rate_adjustment:
      break;
  }
  return adjust_rate(trials, point);
}

std::vector<Answer> all_answers(Trials& trials, std::size_t threads) {
  if (trials.request().key == nullptr) {
    return {find_best_point(trials, threads)};
  }
  std::vector<std::size_t> points(trials.study().points.size());
  std::iota(points.begin(), points.end(), 0);
  std::vector<std::vector<Answer>> by_point(points.size());
  parallel_for(points.size(), threads,
               [&](std::size_t point) { by_point[point] = answers_at(trials, point); });
  std::vector<Answer> answers;
  for (const std::size_t point : points) {
    for (Answer& answer : by_point[point]) {
      answers.emplace_back(std::move(answer)).point = point;
    }
  }
  if (const Goal goal = trials.request().goal;
      points.size() > 1 && (goal == Goal::smallest || goal == Goal::largest)) {
    answers.push_back(find_within_bounds(trials, points));
  }
  return answers;
}

}  // namespace

std::string to_string(Answer::Status status) {
  constexpr std::array names{"found", "impossible", "undecided", "step"};
  return names.at(static_cast<std::size_t>(status));
}

void search_by(Document& document, const std::vector<std::string>& sources) {
  if (sources != std::vector<std::string>{"all"} && sources != std::vector<std::string>{"none"}) {
    const Value::List names = mapped(sources, [](const auto& name) { return Value{name}; });
    document.search["search.by"] = {{names}, {"--models"}};
  }
}

SearchResults search(Document document, const std::filesystem::path& file,
                     const SearchOptions& options) {
  const CancellationScope scope(options.stop);
  SearchResults results{extract_search(document)};
  const SearchRequest& request = results.request;
  // The study needs some value of the searched key, so that its other settings can be checked.
  if (!request.candidates.empty()) {
    document.settings.push_back(request.candidates.front());
  } else if (request.goal == Goal::saturation) {
    document.settings.emplace_back(*request.key, Value{0.001}, Origin{"the search for saturation"});
  }
  results.study = make_study(document, file);
  const bool simulates = std::ranges::count(request.sources, simulation_source) > 0;
  check_memory(footprint_of(results.study, {simulates, {}, options.engine}).bytes, usable_memory());
  results.measures = reported_measures(request);
  for (const std::string& source : request.sources) {
    Trials trials(document, file, results, source, options);
    for (Answer& answer : all_answers(trials, options.threads)) {
      results.answers.emplace_back(std::move(answer)).source = source;
    }
    results.trials += trials.count();
  }
  for (const std::string measure : {"loss_probability", "starvation"}) {
    const auto gives = [&](const Answer& answer) { return answer.measures.contains(measure); };
    if (std::ranges::any_of(results.answers, gives)) {
      add_unique(results.measures, measure);
    }
  }
  return results;
}

}  // namespace crosspoint
