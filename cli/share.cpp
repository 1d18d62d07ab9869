#include "cli/share.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/console.hpp"
#include "sim/footprint.hpp"
#include "support/system/parallel.hpp"

namespace crosspoint {
namespace {

bool spreads_over_ranks(const Options& options) {
  return options.command == Command::run || options.command == Command::solve;
}

bool uses_threads(const Options& options) {
  return spreads_over_ranks(options) || options.command == Command::search ||
         options.command == Command::reproduce;
}

/// Open MPI binds each of one or two ranks to a single core, unless it is told otherwise.
void warn_of_binding(const Options& options, const Launch& launch, std::size_t processes_here) {
  const std::size_t bound = bound_cores().count();
  const std::size_t share =
      std::min(allowed_cores(), launch.cores_of_job.value_or(SIZE_MAX)) / processes_here;
  const bool user_wants_no_more = options.threads > 0 && options.threads <= bound;
  if (2 * bound <= share && !user_wants_no_more) {
    log_warning(fmt::format(
        "this process is bound to {} of the {} cores that are its share of the machine; start it "
        "with `mpirun --bind-to none` or `srun --cpus-per-task={}`, or confirm with --threads {}",
        bound, share, share, bound));
  }
}

}  // namespace

bool decide_on_mpi(const Options& options, const Launch& launch) {
  if (launch.size == 1 || options.no_mpi || !uses_threads(options)) {
    return false;
  }
  if (launch.rank == 0 && !spreads_over_ranks(options)) {
    log_warning(fmt::format(
        "only run and solve spread over ranks, so each of the {} processes does all of its "
        "command; --no-mpi says that this is meant",
        launch.size));
  } else if (launch.rank == 0 && !launch.offers_mpi) {
    log_warning(fmt::format(
        "this Slurm step of {} tasks shows neither PMI nor PMIx; if MPI fails to start, use `srun "
        "--mpi=pmix`, or --no-mpi for a study of this task's own",
        launch.size));
  }
  return spreads_over_ranks(options);
}

void take_share(Options& options, const Launch& launch, const Ranks& ranks) {
  if (!uses_threads(options)) {
    return;
  }
  if (spreads_over_ranks(options) && !options.no_mpi && ranks.count() != launch.size &&
      ranks.leads()) {
    log_warning(fmt::format(
        "{} says that there are {} processes, but MPI finds {}, so the others repeat this study; "
        "use the launcher of the MPI that Crosspoint was built with, or --no-mpi if each has a "
        "study of its own",
        launch.variable, launch.size, ranks.count()));
  }
  const bool joined = ranks.count() > 1;
  const std::size_t here = joined ? ranks.on_this_machine() : launch.on_this_machine;
  share_memory_among(here);
  if (!launch.variable.empty() && launch.rank == 0) {
    warn_of_binding(options, launch, here);
  }
  if (options.threads == 0) {
    // Ranks that are bound to the same few cores divide those.
    const std::size_t cores =
        joined ? ranks.cores_on_this_machine() : launch.cores_of_job.value_or(SIZE_MAX);
    options.threads = std::clamp<std::size_t>(cores / here, 1, available_cores(here));
  }
}

}  // namespace crosspoint
