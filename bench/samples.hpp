// The errors of the models at simulated points.
#pragma once

#include <span>

#include "campaign/results/results.hpp"
#include "models/advice/accuracy.hpp"
#include "models/model.hpp"

namespace crosspoint::bench {

/// One model at one point.
struct Sample {
  const Model* model;
  Scenario scenario;
  Regime regime;
  bool is_exact = false;
  bool answered = true;
  // Relative errors. It is 1 where only one of the model and the simulation is saturated.
  std::optional<double> throughput;
  std::optional<double> delay;
};

using Samples = std::vector<Sample>;

/// Simulates the points, and solves every model that predicts them within `seconds`.
Samples sample_study(const Study& study, std::size_t threads, double seconds);

/// In the place of a regime, for the points at which a model is exact.
inline constexpr const char* where_exact = "where exact";

/// Groups the errors by model, family and regime. `family` can stand in for those of the systems.
AccuracyTable tabulate(std::span<const Sample> samples, const char* family = nullptr);

/// The table of docs/guides/accuracy.md.
std::string table_of_families(const AccuracyTable& table);

}  // namespace crosspoint::bench
