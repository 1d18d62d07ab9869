#include "models/catalogue.hpp"

#include <fmt/format.h>

#include "models/assumptions.hpp"
#include "models/terminal_measures.hpp"
#include "support/input_error.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

std::vector<Model> models_as_declared() {
  return {
      joint_switch_model(),
      repeating_crossbar_model(),
      repeating_multistage_model(),
      multi_chain_model(),
      unbuffered_model(),
      decomposition_model(),
      persistent_blocking_model(),
      persistent_tabulated_model(),
      turn_back_combined_model(),
      turn_back_feedback_model(),
      rotating_model(),
      joint_single_buffer_model(),
      single_buffer_model(),
      kruskal_snir_model(),
      bhandarkar_model(),
      rate_adjusted_model(),
      strecker_model(),
      favourite_memory_model(),
      patel_model(),
      favourite_delta_model(),
      kruskal_snir_asymptote_model(),
      multiple_bus_adjusted_model(),
      multiple_bus_model(),
      input_queues_model(),
      output_queues_model(),
      pim_model(),
      dilated_replicated_model(),
      single_bus_model(),
      slow_dropping_model(),
      packet_decomposition_model(),
      finite_queue_model(),
      semi_markov_model(),
      smp_printed_model(),
      smp_tabulated_model(),
      smp_product_model(),
      slow_repeating_model(),
      convolution_model(),
      flow_equivalent_model(),
      order_independent_model(),
      mva_model(),
      platform_mva_model(),
      aggregated_model(),
      queueing_network_model(),
      ideal_sharing_model(),
      tree_build_up_model(),
      busiest_link_model(),
      hardware_cost_model(),
  };
}

}  // namespace

const std::vector<Model>& all_models() {
  static const std::vector<Model> models =
      mapped(mapped(models_as_declared(), with_fair_arbiters), with_alike_terminals);
  return models;
}

const Model& model_named(const std::string& name) {
  for (const Model& model : all_models()) {
    if (same_name(model.name, name)) {
      return model;
    }
  }
  const auto names = names_of(all_models());
  const auto nearest = nearest_name(name, names);
  throw InputError(fmt::format("unknown model \"{}\"; {}choose from {}", name,
                               nearest ? "did you mean " + *nearest + "? Otherwise " : "",
                               alternatives(names)));
}

}  // namespace crosspoint
