#pragma once

#include <vector>

#include "models/model.hpp"

namespace crosspoint {

const std::vector<Model>& all_models();

/// Throws InputError for an unknown name, suggesting the nearest.
const Model& model_named(const std::string& name);

// Each model is defined in the file of its name, unless a comment names another.
Model joint_switch_model();
Model repeating_crossbar_model();
Model repeating_multistage_model();
Model multi_chain_model();
Model unbuffered_model();
Model decomposition_model();
Model persistent_blocking_model();
Model persistent_tabulated_model();  // persistent_blocking.cpp
Model turn_back_combined_model();
Model turn_back_feedback_model();
Model rotating_model();
Model joint_single_buffer_model();
Model single_buffer_model();
Model kruskal_snir_model();
Model bhandarkar_model();
Model rate_adjusted_model();
Model strecker_model();
Model favourite_memory_model();
Model patel_model();
Model favourite_delta_model();
Model kruskal_snir_asymptote_model();
Model multiple_bus_adjusted_model();  // multiple_bus.cpp
Model multiple_bus_model();
Model input_queues_model();
Model output_queues_model();
Model pim_model();
Model dilated_replicated_model();
Model single_bus_model();
Model slow_dropping_model();
Model packet_decomposition_model();
Model finite_queue_model();
Model semi_markov_model();
Model smp_printed_model();    // smp.cpp
Model smp_tabulated_model();  // smp.cpp
Model smp_product_model();    // smp.cpp
Model slow_repeating_model();
Model convolution_model();
Model flow_equivalent_model();    // convolution.cpp
Model order_independent_model();  // convolution.cpp
Model mva_model();
Model platform_mva_model();  // mva.cpp
Model aggregated_model();
Model queueing_network_model();
Model ideal_sharing_model();  // aggregated.cpp
Model tree_build_up_model();
Model busiest_link_model();
Model hardware_cost_model();

}  // namespace crosspoint
