#pragma once

#include <vector>

#include "crosspoint/models/model.hpp"

namespace crosspoint {

const std::vector<Model>& all_models();

/// Throws InputError for an unknown name, suggesting the nearest.
const Model& model_named(const std::string& name);

// Each is defined in the file of its name, or of the model that it adjusts.
Model unbuffered_model();
Model decomposition_model();
Model persistent_blocking_model();
Model turn_back_combined_model();
Model turn_back_feedback_model();
Model rotating_model();
Model single_buffer_model();
Model kruskal_snir_model();
Model bhandarkar_model();
Model rate_adjusted_model();
Model strecker_model();
Model favourite_memory_model();
Model patel_model();
Model favourite_delta_model();
Model kruskal_snir_asymptote_model();
Model multiple_bus_adjusted_model();
Model multiple_bus_model();
Model packet_decomposition_model();
Model tree_build_up_model();
Model busiest_link_model();
Model hardware_cost_model();

}  // namespace crosspoint
