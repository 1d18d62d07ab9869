#pragma once

#include <vector>

#include "crosspoint/models/model.hpp"

namespace crosspoint {

const std::vector<Model>& all_models();

/// Throws InputError for an unknown name, suggesting the nearest.
const Model& model_named(const std::string& name);

// Each is defined in the file of its name.
Model unbuffered_model();
Model decomposition_model();
Model persistent_blocking_model();
Model turn_back_combined_model();
Model turn_back_feedback_model();
Model rotating_model();

}  // namespace crosspoint
