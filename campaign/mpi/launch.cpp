#include "campaign/mpi/launch.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <sstream>

namespace crosspoint {
namespace {

/// The names of a launcher's variables.
struct Launcher {
  const char* size;
  const char* rank;
  const char* on_this_machine;
};

/// Slurm is last, because the others inherit its variables when they are started inside a job.
constexpr std::array launchers{
    Launcher{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_LOCAL_SIZE"},
    Launcher{"PMI_SIZE", "PMI_RANK", "MPI_LOCALNRANKS"},
    Launcher{"SLURM_STEP_NUM_TASKS", "SLURM_PROCID", ""},
};

std::string text_of(const char* variable) {
  const char* const text = std::getenv(variable);
  return text == nullptr ? "" : text;
}

std::optional<std::size_t> leading_number(std::string_view text) {
  std::size_t number = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number);
  return parsed.ec == std::errc{} ? std::optional(number) : std::nullopt;
}

std::optional<std::size_t> number_in(const char* variable) {
  return leading_number(text_of(variable));
}

/// Slurm lists the tasks of all nodes: "2(x3),1" gives two each to nodes 0 to 2, and one to node 3.
std::optional<std::size_t> slurm_tasks_here() {
  std::size_t node = number_in("SLURM_NODEID").value_or(0);
  std::istringstream list(text_of("SLURM_STEP_TASKS_PER_NODE"));
  for (std::string item; std::getline(list, item, ',');) {
    const std::size_t times = item.find('x');
    const std::size_t nodes =
        times == std::string::npos ? 1 : leading_number(item.substr(times + 1)).value_or(1);
    if (node < nodes) {
      return leading_number(item);
    }
    node -= nodes;
  }
  return std::nullopt;
}

}  // namespace

Launch read_launch() {
  for (const Launcher& launcher : launchers) {
    if (const std::size_t size = number_in(launcher.size).value_or(0); size > 0) {
      const std::size_t here =
          number_in(launcher.on_this_machine).value_or(slurm_tasks_here().value_or(1));
      return {.variable = launcher.size,
              .size = size,
              .rank = number_in(launcher.rank).value_or(0),
              .on_this_machine = std::clamp<std::size_t>(here, 1, size),
              .cores_of_job = number_in("SLURM_CPUS_ON_NODE"),
              .offers_mpi = &launcher != &launchers.back() || number_in("PMIX_RANK").has_value()};
    }
  }
  return {};
}

}  // namespace crosspoint
