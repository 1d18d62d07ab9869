#include "scenario/booksim/parameters.hpp"

#include <algorithm>
#include <sstream>

namespace crosspoint::booksim {
namespace {

struct Group {
  Parameter::Role role;
  const char* members;  ///< Names, each with "=DEFAULT" if the import can read it.
  std::string_view reason;
};

std::vector<Group> groups() {
  using enum Parameter::Role;
  return {
      {translated,
       "topology=torus k=8 n=2 routing_function=none num_vcs=16 buf_size=-1 vc_allocator=islip "
       "sw_allocator=islip routing_delay=1 st_prepare_delay=0 st_final_delay=1 credit_delay=0 "
       "speculative=0 wait_for_tail_credit=0 input_speedup=1 internal_speedup=1.0 traffic=uniform "
       "injection_rate=0.1 injection_rate_uses_flits=0 injection_process=bernoulli packet_size=1 "
       "packet_size_rate=1 sim_type=latency subnets=1 use_read_write=0 priority=none seed=0",
       "no effect on this scenario"},
      {translated, "use_noc_latency=1 network_file=", "no effect in BookSim on this topology"},
      {translated, "xr=1", "no effect in BookSim on this topology and traffic"},
      {translated, "vc_buf_size=8", "no effect in BookSim when buf_size is given"},
      {translated, "burst_alpha=0.5 burst_beta=0.5 burst_r1=-1",
       "no effect in BookSim under this injection_process"},
      {translated, "spec_check_elig=1 spec_check_cred=1 spec_mask_by_reqs=0 spec_sw_allocator=prio",
       "no effect in BookSim unless speculative = 1"},

      {fixed, "router=iq", "only the input-queued router, iq, is modelled"},
      {fixed, "buffer_policy=private", "the channels of a link cannot share their slots"},
      {fixed, "vc_alloc_delay=1 sw_alloc_delay=1",
       "an allocation takes 1 cycle; BookSim 2 itself refuses 0, and fails under load with more"},
      {fixed, "output_speedup=1", "an output has one port of the switch"},
      {fixed, "output_buffer_size=-1", "the queue at an output has no limit but its credits"},
      {fixed, "hold_switch_for_packet=0", "the switch is allocated flit by flit"},
      {fixed, "noq=0 vc_busy_when_full=0 vc_prioritize_empty=0 vc_shuffle_requests=0",
       "a packet asks alike for all free channels of its output"},
      {fixed, "classes=1",
       "a source makes at most one packet per cycle; traffic.classes gives priorities to those"},
      {fixed, "link_failures=0",
       "its failures are not those that network.failed_links draws; set that afterwards"},
      {fixed, "include_queuing=1",
       "delay includes the source's queue; network_delay is the measure without it"},

      {left_out, "alloc_iters arb_type",
       "no effect in BookSim, whose router takes these only in brackets, as in islip(3)"},
      {left_out, "channel_file in_ports out_ports output_delay vct watch_transactions",
       "no effect in BookSim"},
      {left_out, "c x y yr fail_seed", "no effect in BookSim on this topology"},
      {left_out,
       "private_bufs private_buf_size private_buf_start_vc private_buf_end_vc max_held_slots "
       "feedback_aging_scale feedback_offset",
       "no effect in BookSim with private buffers"},
      {left_out, "class_priority vc_priority_donation", "no effect in BookSim on one class"},
      {left_out, "batch_size batch_count max_outstanding_requests",
       "no effect in BookSim unless sim_type = batch"},
      {left_out,
       "write_fraction read_request_begin_vc read_request_end_vc write_request_begin_vc "
       "write_request_end_vc read_reply_begin_vc read_reply_end_vc write_reply_begin_vc "
       "write_reply_end_vc read_request_subnet read_reply_subnet write_request_subnet "
       "write_reply_subnet read_request_size write_request_size read_reply_size write_reply_size",
       "the imported traffic has no reads, writes and replies"},
      {left_out,
       "warmup_periods sample_period max_samples sim_count latency_thres warmup_thres "
       "acc_warmup_thres stopping_thres acc_stopping_thres deadlock_warn_timeout perm_seed",
       "the run keys decide how long to measure, and with which random numbers"},
      {left_out,
       "measure_stats pair_stats print_activity print_csv_results viewer_trace watch_file "
       "watch_flits watch_packets watch_out stats_out injected_flits_out received_flits_out "
       "stored_flits_out sent_flits_out outstanding_credits_out ejected_flits_out "
       "active_packets_out used_credits_out free_credits_out max_credits_out sent_packets_out "
       "sim_power power_output_file tech_file channel_width channel_sweep",
       "only BookSim's reports depend on it"},
      {left_out,
       "use_map flit_size network_count input_buffer_size ejection_buffer_size "
       "boundary_buffer_size perfect_icnt fixed_lat_per_hop memory_node_map enable_link_stats "
       "MATLAB_OUTPUT DISPLAY_LAT_DIST DISPLAY_HOP_DIST DISPLAY_PAIR_LATENCY",
       of_a_host},
  };
}

}  // namespace

const std::vector<Parameter>& all_parameters() {
  static const std::vector<Parameter> parameters = [] {
    std::vector<Parameter> all;
    for (const auto& [role, members, reason] : groups()) {
      std::istringstream words(members);
      for (std::string word; words >> word;) {
        const std::size_t equals = word.find('=');
        all.push_back({word.substr(0, equals),
                       equals == std::string::npos ? "" : word.substr(equals + 1), role, reason});
      }
    }
    return all;
  }();
  return parameters;
}

const Parameter* find_parameter(std::string_view name) {
  const auto found = std::ranges::find(all_parameters(), name, &Parameter::name);
  return found == all_parameters().end() ? nullptr : &*found;
}

}  // namespace crosspoint::booksim
