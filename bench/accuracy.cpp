// How far off each approximate model is, over the points of some scenario files, as a Markdown
// table. A file that searches for saturation is then run at 50% and 85% of each point's load.
// The exit code is 3 if that contradicts what a model says of its own accuracy.
//
//   bench-accuracy data/accuracy            the whole campaign
//   bench-accuracy FILE.toml...             a part of it
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <thread>

#include "bench/advice_check.hpp"
#include "campaign/runner.hpp"
#include "campaign/search/search.hpp"
#include "models/catalogue.hpp"
#include "support/system/parallel.hpp"
#include "support/text_file.hpp"

namespace {

using namespace crosspoint;
using bench::Error;
using bench::Sample;
using Samples = std::vector<Sample>;

const std::size_t threads = std::thread::hardware_concurrency();

bool approximates(const Model& model, const Scenario& scenario) {
  return model.role == Model::Role::predicts &&
         model.fit(scenario).degree == Fit::Degree::approximate;
}

std::optional<Error> error_of(const Row* row) {
  if (row == nullptr || !row->error) {
    return std::nullopt;
  }
  return Error{*row->error, row->error_half_width.value_or(0)};
}

Samples sample_study(const Study& study, const std::string& name) {
  const Results results =
      run_study(study, {.models = all_models(), .threads = threads, .longest_solution = 5});
  Samples samples;
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    const Scenario& scenario = study.points[index].scenario;
    const PointResult& result = results.points[index];
    for (const Model& model : all_models()) {
      const Row* throughput = result.find("throughput", model.name);
      if (throughput != nullptr && approximates(model, scenario)) {
        samples.push_back({&model,
                           scenario,
                           fmt::format("point {} of {}", index, name),
                           throughput->value.has_value(),
                           {error_of(throughput), error_of(result.find("delay", model.name))}});
      }
    }
  }
  return samples;
}

double saturation_by(const Model& model, const Document& document, std::size_t point) {
  Document own{.settings = settings_at(document, point)};
  own.search["search.by"] = {{model.name}};
  return search(own, {}, {}).answers.front().value.value_or(Value{1.0}).number().value();
}

double load_of(const Answer& answer) {
  return answer.value.value().number().value();
}

Point point_at(const SearchResults& simulated, const Answer& answer, double share) {
  Point point = simulated.study.points[*answer.point];
  point.scenario.processors.load = {share * load_of(answer)};
  point.scenario.run.precision = 0.005;
  return point;
}

/// The errors in the saturation load, each with the scenario at that load.
Samples sample_saturation(const Document& document, const SearchResults& simulated,
                          const std::string& name) {
  std::vector<Samples> by_point(simulated.answers.size());
  parallel_for(by_point.size(), threads, [&](std::size_t point) {
    const Answer& answer = simulated.answers[point];
    const Scenario scenario = point_at(simulated, answer, 1).scenario;
    for (const Model& model : all_models()) {
      if (approximates(model, scenario)) {
        const Error error{saturation_by(model, document, point) / load_of(answer) - 1};
        by_point[point].push_back(
            {&model, scenario, fmt::format("saturation {} of {}", point, name), true, {error}});
      }
    }
  });
  Samples samples;
  for (const Samples& some : by_point) {
    samples.insert(samples.end(), some.begin(), some.end());
  }
  return samples;
}

/// The errors in delay at 50% and 85% of the saturation load.
Samples sample_below_saturation(const SearchResults& simulated, const std::string& name) {
  Study loaded;
  for (const Answer& answer : simulated.answers) {
    loaded.points.push_back(point_at(simulated, answer, 0.5));
    loaded.points.push_back(point_at(simulated, answer, 0.85));
  }
  Samples samples = sample_study(loaded, name);
  for (Sample& sample : samples) {
    sample.errors[0].reset();
  }
  return samples;
}

/// One line of the table.
struct Line {
  std::size_t points = 0;
  std::size_t unanswered = 0;
  std::array<std::vector<double>, 2> errors;
};

/// By model and kind of system.
using Lines = std::map<std::pair<std::string, std::string>, Line>;

Line& add_errors(const Sample& sample, Lines& lines) {
  const Scenario& scenario = sample.scenario;
  const Network& network = scenario.network;
  const bool crossbar = network.clocked() && network.is_crossbar();
  const std::string kind = network.buffered() && scenario.shape().stages() > 1 &&
                                   network.buffer != unbounded && network.buffer > 1
                               ? to_label(find_key("network.switch")->field.get(scenario))
                               : "";
  Line& line = lines[{sample.model->name, crossbar ? "crossbar" : kind}];
  for (std::size_t measure = 0; measure < line.errors.size(); ++measure) {
    if (const std::optional<Error>& error = sample.errors[measure]) {
      line.errors[measure].push_back(error->value);
    }
  }
  return line;
}

std::string summary(std::vector<double> errors) {
  if (errors.empty()) {
    return " |";
  }
  std::ranges::sort(errors, {}, [](double error) { return std::abs(error); });
  return fmt::format("{:.1f}% | {:+.1f}%", 100 * std::abs(errors[errors.size() / 2]),
                     100 * errors.back());
}

void print_lines(const std::string& title, const Samples& points, const Samples& saturations) {
  Lines lines;
  for (const Sample& sample : points) {
    Line& line = add_errors(sample, lines);
    ++(sample.answered ? line.points : line.unanswered);
  }
  for (const Sample& sample : saturations) {
    add_errors(sample, lines);
  }
  for (const auto& [name, line] : lines) {
    fmt::print("| `{}` | {}{}{} | {}{} | {} | {} |\n", name.first, title,
               name.second.empty() ? "" : "; ", name.second, line.points,
               line.unanswered > 0 ? fmt::format(" of {}", line.points + line.unanswered) : "",
               summary(line.errors[0]), summary(line.errors[1]));
  }
  std::fflush(stdout);
}

/// Prints the file's lines of the table, and adds its samples to `all`.
void report(const std::filesystem::path& file, Samples& all) {
  const Document document = read_document(read_text_file(file), file, {});
  Samples points;
  Samples saturations;
  if (!document.search.empty()) {
    const SearchResults simulated = search(document, {}, {.threads = threads});
    saturations = sample_saturation(document, simulated, file.filename());
    points = sample_below_saturation(simulated, file.filename());
  } else {
    points = sample_study(make_study(document, file), file.filename());
  }
  print_lines(document.title, points, saturations);
  all.insert(all.end(), points.begin(), points.end());
  all.insert(all.end(), saturations.begin(), saturations.end());
}

}  // namespace

int main(int argc, char** argv) try {
  std::set<std::filesystem::path> files(argv + 1, argv + argc);
  const bool whole = files.size() == 1 && is_directory(*files.begin());
  if (whole) {
    const std::filesystem::directory_iterator entries(*files.begin());
    files = {begin(entries), end(entries)};
  }
  fmt::print(
      "| Model | Systems | Points | Throughput, median | Worst | Delay, median | Worst "
      "|\n|---|---|---|---|---|---|---|\n");
  Samples samples;
  for (const std::filesystem::path& file : files) {
    report(file, samples);
  }
  const std::vector<std::string> found = bench::contradictions(samples, whole);
  for (const std::string& sentence : found) {
    fmt::print(stderr, "{}\n", sentence);
  }
  return found.empty() ? 0 : 3;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
