// Which model to believe, by the errors that each has shown on systems of the same kind.
#pragma once

#include <optional>
#include <span>

#include "models/advice/accuracy.hpp"
#include "models/model.hpp"

namespace crosspoint {

/// What has been measured of one model, on one family in one regime.
struct TrackRecord {
  /// Errors beyond this on more than one point in ten call for a warning.
  static constexpr double far_off = 0.1;

  TrackRecord(const AccuracyTable& table, const std::string& model, const std::string& family,
              Regime regime);

  bool empty() const { return !throughput && !delay; }
  /// Each of the sizes is the larger of those of the two measures.
  ErrorSizes overall() const;
  /// Whether to believe it before `other`: by the errors that nine points in ten stay within, but a
  /// model that gives both measures comes before one that does not.
  bool is_better_than(const TrackRecord& other) const;

  std::optional<ErrorSizes> throughput;
  std::optional<ErrorSizes> delay;
};

/// Advice on the models of one scenario, which must outlive it.
class Adviser {
 public:
  explicit Adviser(const Scenario& scenario, const AccuracyTable& table = measured_accuracy());

  /// An exact model if one of `candidates` is, and else the one with the best record. Null if none
  /// predicts the scenario.
  const Model* recommend(std::span<const Model* const> candidates) const;

  /// These complete "it ...". The first is such as "is usually within 2% here", with the details.
  std::string trust_in(const Model& model) const;
  /// Empty if the model is exact, or is seldom far off on such systems.
  std::optional<std::string> weakness_of(const Model& model) const;

 private:
  TrackRecord record_of(const Model& model) const;
  bool is_exact(const Model& model) const;

  const Scenario* scenario_;
  const AccuracyTable* table_;
  std::string family_;
  Regime regime_;
};

/// Adviser::recommend() and Adviser::weakness_of(), by the measured accuracy.
const Model* recommended_model(std::span<const Model* const> candidates, const Scenario& scenario);
std::optional<std::string> known_weakness(const Model& model, const Scenario& scenario);

/// The two of `models` that come nearest to predicting a scenario which none of them fits, each
/// with all that it lacks: "The nearest are a, which ..., and b, which ...". Empty if there is
/// none.
std::string nearest_models(std::span<const Model> models, const Scenario& scenario);

}  // namespace crosspoint
