// What mpirun, mpiexec or srun tells a process in its environment. Reading it starts nothing.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace crosspoint {

struct Launch {
  std::string variable;  ///< The variable that gave the size; empty without a launcher.
  std::size_t size = 1;
  std::size_t rank = 0;
  std::size_t on_this_machine = 1;
  std::optional<std::size_t> cores_of_job;  ///< The job's cores on this machine, if Slurm says.
  /// False in a Slurm step that shows no PMI or PMIx, through which MPI finds the other ranks.
  bool offers_mpi = true;
};

Launch read_launch();

}  // namespace crosspoint
