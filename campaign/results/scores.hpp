// How each model has fared against the simulation over a whole study.
#pragma once

#include "campaign/results/curves.hpp"

namespace crosspoint {

/// A model's verdict in one row. One that only says "saturated" has no error to judge, and the row
/// may have no verdict; but it was right if the simulation saturates too, and else wrong.
std::string verdict_of(const Row& row, const PointResult& point);

/// A point counts as outside if any of the measures is, else as undecided if any is.
struct Score {
  struct Error {
    double share;
    std::string measure;
    std::size_t point;
  };

  std::string model;
  std::size_t recommended = 0;  ///< The points at which it is the recommended model.
  std::size_t within = 0;
  std::size_t undecided = 0;
  std::size_t outside = 0;
  std::size_t both_saturate = 0;      ///< Among the points that are within.
  std::size_t missed_saturation = 0;  ///< The points at which only the simulation saturates.
  std::size_t false_saturation = 0;   ///< Those at which only the model does.
  std::optional<Error> worst;
  /// The highest place on the axis up to which every point is within.
  std::optional<double> holds_up_to;

  std::size_t judged() const { return within + undecided + outside; }
};

/// An empty `model` stands for the one that is recommended at each point.
Score score_of(const std::string& model, const Results& results, const Curves& curves,
               const std::vector<std::string>& measures);

/// Of the models that have a verdict on one of the `measures`: the most often recommended first,
/// and the others by their share of points within the tolerance.
std::vector<Score> scores_of(const Results& results, const Curves& curves,
                             const std::vector<std::string>& measures);

}  // namespace crosspoint
