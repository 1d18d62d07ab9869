#include "scenario/keys/synonyms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>
#include <sstream>

#include "scenario/keys/keys.hpp"
#include "scenario/measures.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

/// Our name for something, and the names that other tools and books have for it.
struct Synonyms {
  std::string ours;
  std::vector<std::string> theirs;
};

std::optional<std::string> look_up(const std::vector<Synonyms>& table, const std::string& name) {
  const auto found = std::ranges::find_if(
      table, [&](const Synonyms& row) { return std::ranges::count(row.theirs, name) > 0; });
  return found == table.end() ? std::nullopt : std::optional(found->ours);
}

/// `name` word by word in our terms, without the words that only pad it, as in "buffer_size".
std::string in_our_words(const std::string& name) {
  static const std::vector<Synonyms> words{
      {"processor", {"processors", "core", "cores", "cpu", "cpus", "pe", "pes", "sm", "sms"}},
      {"module", {"modules", "bank", "banks", "memory", "memories", "mem", "dram"}},
      {"delay", {"latency", "latencies"}},
      {"channels", {"vc", "vcs"}},
      {"buffer", {"buf", "buffers", "fifo"}},
      {"utilization", {"utilisation", "util"}},
      {"",
       {"size", "depth", "num", "number", "of", "type", "kind", "policy", "avg", "average",
        "mean"}}};
  std::string translated;
  std::istringstream parts(folded(name, '_'));
  for (std::string word; std::getline(parts, word, '_');) {
    word = look_up(words, word).value_or(word);
    translated += (translated.empty() || word.empty() ? "" : "_") + word;
  }
  return translated;
}

std::string our_section(const std::string& section) {
  static const std::vector<Synonyms> sections{
      {"processors", {"processor"}},
      {"memories", {"module"}},
      {"network", {"noc", "interconnect", "router", "switch"}},
      {"traffic", {"workload"}},
      {"run", {"sim", "simulation"}}};
  return look_up(sections, in_our_words(section)).value_or(section);
}

/// These are in the words that in_our_words() leaves. One with a section holds only there.
const std::vector<Synonyms>& key_synonyms() {
  static const std::vector<Synonyms> keys{
      {"processors.count",
       {"processor", "processor_count", "n_processor", "ports", "processors.n"}},
      {"memories.count", {"module", "module_count", "n_module", "memories.n", "memories.module"}},
      {"processors.load",
       {"injection_rate", "injectionrate", "injection", "offered_load", "request_rate", "rate",
        "pir"}},
      {"processors.outstanding", {"mshr", "mshrs", "max_outstanding", "outstanding_requests"}},
      {"processors.think", {"think_time"}},
      {"memories.latency or memories.service", {"module_delay", "memories.delay", "access_time"}},
      {"memories.service", {"service_time", "cycle_time"}},
      {"network.link_delay", {"network.delay", "hop_delay", "channel_delay", "wire_delay"}},
      {"network.link_delay or memories.latency", {".delay"}},
      {"network.switch_delay", {"router_delay"}},
      {"network.buffer", {"channels_buffer", "network.queue"}},
      {"network.channels", {"virtual_channels"}},
      {"network.arbiter", {"arbitration"}},
      {"network.sides", {"dimensions", "dims", "mesh_rows", "mesh_cols"}},
      {"traffic.pattern", {"traffic"}},
      {"traffic.request_flits", {"packet", "packet_length", "flits"}},
      {"traffic.file", {"trace_file"}},
      {"run.length", {"cycles", "sim_cycles", "simulation_time", "duration"}},
      {"run.warmup", {"warm_up", "warmup_cycles", "warmup_periods"}}};
  return keys;
}

/// The one setting whose value is `word`, as "combining" is a value of network.switch.
std::optional<std::string> setting_with_value(const std::string& word) {
  std::vector<std::string> settings;
  for (const Key& key : all_keys()) {
    for (const std::string& value : key.field.words) {
      if (same_name(value, word) || boost::erase_all_copy(value, "-") == word) {
        settings.push_back(fmt::format(R"({} = "{}")", key.name, value));
      }
    }
  }
  return settings.size() == 1 ? std::optional(settings.front()) : std::nullopt;
}

}  // namespace

std::optional<std::string> key_meant_by(const std::string& name) {
  const std::size_t start = name.rfind('.') + 1;
  const std::string typed = folded(name.substr(start), '_');
  const std::string section = start > 0 ? our_section(name.substr(0, start - 1)) : "";
  // Nothing is left of "number", which is a count, or of "size", which is not.
  const std::string word =
      typed.starts_with("num") && in_our_words(typed).empty() ? "count" : in_our_words(typed);
  const auto in_section = [&](const std::string& part) {
    return section.empty() ? part : section + "." + part;
  };
  const auto if_known = [](const std::string& key) {
    return find_key(key) != nullptr ? std::optional(key) : std::nullopt;
  };
  const std::vector<std::string> names = names_of(all_keys());
  // From the surest guess to the least sure.
  for (const auto& guess :
       {if_known(in_section(typed)), look_up(key_synonyms(), fmt::format("{}.{}", section, word)),
        if_known(in_section(word)), look_up(key_synonyms(), word), setting_with_value(typed),
        nearest_name(in_section(typed), names), nearest_name(in_section(word), names)}) {
    if (guess) {
      return guess;
    }
  }
  return std::nullopt;
}

std::optional<std::string> measure_meant_by(const std::string& name) {
  static const std::vector<Synonyms> measures{
      {"throughput",
       {"thruput", "accepted_rate", "accepted_traffic", "accepted_packet_rate", "goodput"}},
      {"flit_throughput", {"accepted_flit_rate"}},
      {"delay", {"packet_delay", "response_time", "access_time"}},
      {"delay_p99", {"tail_delay", "p99", "p99_delay"}},
      {"waiting", {"queueing_delay", "queuing_delay", "wait", "waiting_time"}},
      {"loss_probability", {"loss", "loss_rate", "drop_rate"}},
      {"memory_utilization", {"module_utilization"}},
      {"memory_utilization or processor_utilization", {"utilization"}},
      {"hops", {"hop_count"}}};
  std::string word = in_our_words(name);
  if (quantity_named(word) != nullptr) {
    return word;
  }
  const auto known = look_up(measures, word);
  return known ? known : nearest_name(word, names_of(all_quantities()));
}

}  // namespace crosspoint
