#include "campaign/mpi/task_codec.hpp"

#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace crosspoint {

// cereal finds these by their arguments, which an unnamed namespace would prevent.
// NOLINTBEGIN(misc-use-anonymous-namespace)
template <class Archive>
static void serialize(Archive& archive, Row& row) {
  for_each_row_column([&](const char* /*name*/, auto field) { archive(field(row)); });
  archive(row.samples);
}

template <class Archive>
static void serialize(Archive& archive, Profile::Quantile& quantile) {
  archive(quantile.delay, quantile.share_above);
}

template <class Archive>
static void serialize(Archive& archive, Task& task) {
  PointResult& point = task.result;  // NOLINT(misc-const-correctness): loading writes to it.
  archive(task.point, point.seed, point.confidence, point.tolerance, point.engine,
          point.replications, point.warmup, point.length, point.clocked, point.rows, point.warnings,
          point.state, point.stopping.precision, point.stopping.precision_reached,
          point.stopping.spent_budget, point.profile.occupancy, point.profile.delays,
          point.version);
}
// NOLINTEND(misc-use-anonymous-namespace)

std::string encode(const Task& task) {
  std::ostringstream bytes;
  cereal::PortableBinaryOutputArchive{bytes}(task);
  return bytes.str();
}

Task decode(const std::string& bytes) {
  Task task;
  std::istringstream stream(bytes);
  cereal::PortableBinaryInputArchive{stream}(task);
  return task;
}

}  // namespace crosspoint
