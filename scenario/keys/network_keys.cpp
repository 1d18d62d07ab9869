// The keys that describe links and asynchronous networks, with their ranges and their help.
#include "scenario/keys/key_table.hpp"

namespace crosspoint::key_table {

std::vector<Key> link_keys() {
  const Condition packets =
      on_network("to packet switching, except on platforms and in virtual-channel routers",
                 [](const Network& network) {
                   return network.packets() && !network.on_platform() && !network.wormhole();
                 });
  const Condition credited = on_network(
      "to virtual-channel routers, and to packet switches whose links fill finite buffers",
      [](const Network& network) {
        return network.wormhole() || (network.buffered() && network.slots() != unbounded);
      });
  return {
      {"network.link_delay", field(&Network::link_delay, whole_numbers(0, 1000)),
       "Cycles from when a switch grants a packet its output until the packet can compete at the "
       "next stage. With 0, a packet that is not blocked crosses all stages in the time of one. "
       "Between virtual-channel routers, it is the cycles that a flit or a credit spends on the "
       "link.",
       on_network("to clocked packet switches with buffers", &Network::buffered)},
      {"network.credit_delay", field(&Network::credit_delay, whole_numbers(1, 1000)),
       "Cycles from the freeing of a slot until the stage before can fill it. Virtual-channel "
       "routers add the time on the link.",
       credited},
      {"network.transfer", field(&Network::transfer, or_absent(positive_times(), "automatic")),
       "The time for which one flit occupies a link or a bus; in a clocked system it must be "
       "constant. Automatic is 1, except that an asynchronous crossbar then takes no time.",
       packets},
      {"network.replies", field(&Network::replies, flags()),
       "Whether answers travel back, through a mirror image of the network or over the same buses.",
       if_packets_are_carried()},
  };
}

std::vector<Key> asynchronous_keys() {
  const Condition on_buses = on_network("to asynchronous buses", [](const Network& network) {
    return !network.clocked() && network.on_buses();
  });
  const Condition decentralised = on_network(
      "to asynchronous buses under token or daisy-chain control", [](const Network& network) {
        return !network.clocked() && network.on_buses() && network.control != BusControl::central;
      });
  const Condition on_platform = on_network("to the platform topology", &Network::on_platform);
  const auto hosts = or_word<std::vector<std::string>>(
      list_of(texts(""), most_ports,
              "a list of host names, which is gone through again if it is short"),
      "automatic", {});
  return {
      {"network.control",
       field(&Network::control, one_of<BusControl>({{"central", BusControl::central},
                                                    {"token", BusControl::token},
                                                    {"daisy-chain", BusControl::daisy_chain}})),
       "Who gets a free bus: the oldest request, the next device that its token reaches, or the "
       "first device in the chain.",
       on_buses},
      {"network.control_delay", field(&Network::control_delay, numbers(0, 1e15)),
       "The time that a token or a grant takes from one device to the next.", decentralised},
      {"network.platform", field(&Network::platform_file, texts("a file name")),
       "SimGrid platform XML, relative to the scenario file. Times are then in seconds.",
       on_platform, required},
      {"network.request_size",
       field(&Network::request_size, whole_numbers(1, std::uint64_t{1} << 40U)),
       "Bytes in a request.", on_platform},
      {"network.reply_size", field(&Network::reply_size, whole_numbers(1, std::uint64_t{1} << 40U)),
       "Bytes in a reply.", on_platform},
      {"processors.hosts", field(&Processors::hosts, hosts),
       "The host of each processor; automatic takes them in order of their names.", on_platform},
      {"memories.hosts", field(&Memories::hosts, hosts),
       "The host of each module; automatic takes those after the processors'.", on_platform},
      {"memories.retry", field(&Memories::retry, or_absent(positive_times(), "none")),
       "The time after which a request that a full module refused comes back. With none it is "
       "lost.",
       Condition{"to asynchronous systems with a finite memories.queue",
                 [](const Scenario& scenario) {
                   return !scenario.network.clocked() && scenario.memories.queue != unbounded;
                 }}},
  };
}

}  // namespace crosspoint::key_table
