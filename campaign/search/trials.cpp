#include "campaign/search/trials.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "campaign/point.hpp"
#include "models/catalogue.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

Trials::Trials(const Document& document, const std::filesystem::path& file,
               const SearchResults& search, const std::string& source, const SearchOptions& options)
    : document_(&document),
      search_(&search),
      options_(&options),
      source_(source),
      plan_{source == simulation_source, {}, options.engine},
      resolver_(file, document.attachments) {
  if (!plan_.simulate) {
    plan_.models = {model_named(source)};
    source_ = plan_.models.front().name;
  }
}

Scenario Trials::scenario(std::size_t point, const Settings& settings) {
  Settings all = settings_at(*document_, point);
  all.insert(all.end(), settings.begin(), settings.end());
  const std::scoped_lock lock(mutex_);
  return resolver_.resolve(all);
}

const PointResult& Trials::run(std::size_t point, const Settings& settings) {
  std::string name = describe_point(study(), point);
  for (const Setting& setting : settings) {
    name += fmt::format(", {} = {}", setting.key().name, to_label(setting.value()));
  }
  if (const std::scoped_lock lock(mutex_); trials_.contains(name)) {
    return trials_.at(name);
  }
  const Scenario trial = scenario(point, settings);
  if (const auto obstacle = simulates() ? engine_obstacle(trial, plan_.engine) : std::nullopt) {
    throw InputError({name}, *obstacle);
  }
  if (const Fit fit = simulates() ? Fit::exact() : plan_.models.front().fit(trial); !fit.usable()) {
    throw InputError({name}, fmt::format("the model {} does not fit: it {}", source_, fit.reason));
  }
  ++running_;
  PointResult result = run_point(
      trial, plan_,
      {plan_.engine, [this] { return std::max<std::size_t>(1, options_->threads / running_); }});
  --running_;
  if (result.state == PointResult::State::failed) {
    throw std::runtime_error(fmt::format("{}: {}", name, result.warnings.back()));
  }
  for (const auto& [measure, reading] : readings(result)) {
    if (options_->on_trial) {
      options_->on_trial(
          fmt::format("{}: {} is {} by {}", name, measure, to_string(reading), source_));
    }
  }
  const std::scoped_lock lock(mutex_);
  return trials_[name] = std::move(result);
}

Reading Trials::read(const PointResult& trial, const std::string& measure) const {
  const auto reading = read_measure(trial, measure, source_);
  if (!reading && measure == "starvation" && simulates()) {
    return {trial.rows.front().status, 0};  // Only an unfair arbiter has the measure.
  }
  if (!reading) {
    throw InputError(fmt::format("{} gives no {} for this system", source_, measure));
  }
  return *reading;
}

std::map<std::string, Reading> Trials::readings(const PointResult& trial) const {
  std::map<std::string, Reading> all;
  for (const std::string& measure : search_->measures) {
    if (auto reading = read_measure(trial, measure, source_)) {
      all[measure] = std::move(*reading);
    }
  }
  const Unserved left = unserved(trial);
  for (const auto& [measure, share] :
       {std::pair{"loss_probability", left.lost}, std::pair{"starvation", left.starved}}) {
    if (share > 0) {
      all[measure] = read(trial, measure);
    }
  }
  return all;
}

std::string Trials::caveats(const PointResult& trial) const {
  std::vector<std::string> parts;
  if (const Unserved left = unserved(trial); left.any() && !allows(left)) {
    parts.push_back(fmt::format("it {}, which no delay includes", left.clause()));
  }
  std::ranges::copy_if(trial.warnings, std::back_inserter(parts),
                       [](const std::string& warning) { return cast_doubt({warning}); });
  return fmt::to_string(fmt::join(parts, "; "));
}

bool Trials::allows(const Unserved& left) const {
  const auto is_bounded = [this](std::string_view measure, bool from_above) {
    return std::ranges::any_of(request().bounds, [&](const Bound& bound) {
      return bound.measure == measure && bound.is_upper == from_above;
    });
  };
  return (left.lost == 0 || is_bounded("loss_probability", true) ||
          is_bounded("acceptance", false)) &&
         (left.starved == 0 || is_bounded("starvation", true));
}

Trials::Compliance Trials::check(const PointResult& trial, const Bound& bound) const {
  const Reading reading = read(trial, bound.measure);
  if (!reading.value || reading.in_doubt) {
    return !reading.value && reading.saturated() ? Compliance::fails : Compliance::unsure;
  }
  const double slack = bound.is_upper ? bound.limit - *reading.value : *reading.value - bound.limit;
  if (slack >= reading.half_width) {
    return Compliance::meets;
  }
  return slack < -reading.half_width ? Compliance::fails : Compliance::unsure;
}

Trials::Compliance Trials::check(const PointResult& trial) const {
  Compliance worst = Compliance::meets;
  for (const Bound& bound : request().bounds) {
    worst = std::min(worst, check(trial, bound));
  }
  return worst;
}

std::string Trials::shortfall(const PointResult& trial) const {
  std::vector<std::string> parts;
  for (const Bound& bound : request().bounds) {
    if (check(trial, bound) != Compliance::meets) {
      parts.push_back(fmt::format("{} is {}{}", bound.measure,
                                  to_string(read(trial, bound.measure)),
                                  cast_doubt(trial.warnings) ? ", which is in doubt" : ""));
    }
  }
  return fmt::to_string(fmt::join(parts, " and "));
}

}  // namespace crosspoint
