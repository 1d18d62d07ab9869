#include "campaign/mpi/ranks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <mpi.h>

#include <algorithm>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>
#include <thread>

#include "campaign/store/identity.hpp"
#include "support/input_error.hpp"
#include "support/system/parallel.hpp"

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
          point.stopping.spent_budget, point.profile.occupancy, point.profile.delays, point.version,
          point.recommended);
}
// NOLINTEND(misc-use-anonymous-namespace)

namespace {

/// A task as bytes for another rank. That rank knows the study, so the coordinates are left out.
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

constexpr std::chrono::microseconds shortest_poll(20);
constexpr std::chrono::microseconds longest_poll(1000);

/// A text that is equal for two ranks exactly if they would give each point the same rows. It
/// begins with #, which tells it from a rank's reason to decline.
std::string signature(const Study& study, const Plan& plan) {
  std::string text =
      fmt::format("{} {}", CROSSPOINT_VERSION, fmt::join(sources_of(study, plan), " "));
  for (const Identity& identity : identify(study, plan.engine)) {
    text += identity.point;
  }
  for (const Point& point : study.points) {
    text += fmt::format(" {}", point.scenario.run.replications);
  }
  for (const auto& [name, contents] : study.provenance.input_files) {
    text += checksum(contents);
  }
  const RunControl& run = study.points.front().scenario.run;
  return '#' + checksum(fmt::format("{} {} {} {}", text, run.precision, run.tolerance,
                                    run.budget.value_or(0)));
}

}  // namespace

class Ranks::RemoteTasks final : public Tasks {
 public:
  explicit RemoteTasks(Ranks& ranks) : ranks_(&ranks) {}

  /// Each request gets one answer, and it does not matter which thread gets whose. A thread whose
  /// points are very short asks for several ahead, so that it does not wait for every answer.
  std::optional<Task> take() override {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds work_ahead(10);
    constexpr std::chrono::microseconds shortest_point(500);
    thread_local Clock::time_point taken;
    thread_local std::int64_t asked = 0;
    const std::int64_t ahead = work_ahead / (Clock::now() - taken + shortest_point);
    for (; asked <= ahead; ++asked) {
      ranks_->send({0, Kind::request});
    }
    std::string bytes;
    for (; bytes.empty() && asked > 0; --asked) {
      bytes = ranks_->receive().bytes;
    }
    taken = Clock::now();
    return bytes.empty() ? std::nullopt : std::optional(decode(bytes));
  }
  void finish(Task done) override { ranks_->send({0, Kind::result, encode(done)}); }

 private:
  Ranks* ranks_;
};

Ranks::Ranks(bool start_mpi) : started_(start_mpi), cores_on_this_machine_(bound_cores().count()) {
  if (!started_) {
    return;
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  takes_threads_ = provided >= MPI_THREAD_SERIALIZED;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  CoreSet cores = bound_cores();
  MPI_Allreduce(MPI_IN_PLACE, &cores, sizeof cores, MPI_BYTE, MPI_BOR, machine);
  cores_on_this_machine_ = cores.count();
  MPI_Comm_free(&machine);
}

void Ranks::check_thread_support() const {
  if (!takes_threads_ && count_ > 1) {
    throw std::runtime_error(
        "this MPI library does not offer MPI_THREAD_SERIALIZED, which the ranks need; use a build "
        "of it with support for threads, or --no-mpi with a study for each process");
  }
}

// NOLINTNEXTLINE(bugprone-exception-escape): only encoding throws, and an empty queue has no task.
Ranks::~Ranks() {
  if (started_) {
    if (TaskQueue none({}); leads()) {
      dispatch(none);
    }
    MPI_Finalize();
  }
}

void Ranks::enlist(const Study& study, const Plan& plan) {
  const std::string own = count_ > 1 ? signature(study, plan) : "";
  for (int greeted = 1; greeted < count_; ++greeted) {
    if (const Message greeting = receive(Kind::greeting); greeting.bytes != own) {
      throw InputError(
          fmt::format("rank {} cannot take part: {}", greeting.rank,
                      greeting.bytes.starts_with('#')
                          ? "its scenario, options or version differ from those of rank 0"
                          : greeting.bytes));
    }
  }
}

std::vector<std::size_t> Ranks::dispatch(Tasks& tasks) {
  std::vector<std::size_t> done(count());
  while (departed_ + 1 < count_) {
    const Message message = receive();
    if (message.kind == Kind::request) {
      const std::optional<Task> task = tasks.take();
      send({message.rank, Kind::task, task ? encode(*task) : ""});
    } else if (message.kind == Kind::result) {
      tasks.finish(decode(message.bytes));
      ++done[static_cast<std::size_t>(message.rank)];
    }
    departed_ += message.kind == Kind::farewell ? 1 : 0;
  }
  return done;
}

void Ranks::assist(const Study& study, const Plan& plan) {
  send({0, Kind::greeting, signature(study, plan)});
  RemoteTasks tasks(*this);
  work_on(tasks, study, plan);
  send({0, Kind::farewell});
}

void Ranks::decline(const std::string& reason) {
  send({0, Kind::greeting, reason});
  send({0, Kind::farewell});
}

// Two large messages that cross each wait for the other's receiver, so a sender must release the
// mutex while it waits.
void Ranks::send(const Message& message) {
  std::unique_lock lock(mpi_mutex_);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Isend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, message.rank,
            static_cast<int>(message.kind), MPI_COMM_WORLD, &request);
  for (int sent = 0; MPI_Test(&request, &sent, MPI_STATUS_IGNORE) == MPI_SUCCESS && sent == 0;) {
    lock.unlock();
    std::this_thread::sleep_for(shortest_poll);
    lock.lock();
  }
  // The test has freed the request, so this returns at once.
  MPI_Wait(&request, MPI_STATUS_IGNORE);
}

// This polls and sleeps, because MPI's own waiting would take a core from the simulations.
Ranks::Message Ranks::receive(std::optional<Kind> kind) {
  for (auto pause = shortest_poll;; pause = std::min(2 * pause, longest_poll)) {
    std::unique_lock lock(mpi_mutex_);
    int found = 0;
    MPI_Status status;
    // MPI may use one probe just to take in what has arrived, and report it only at the next.
    for (int look = 0; look < 2 && found == 0; ++look) {
      MPI_Iprobe(MPI_ANY_SOURCE, kind ? static_cast<int>(*kind) : MPI_ANY_TAG, MPI_COMM_WORLD,
                 &found, &status);
    }
    if (found != 0) {
      int size = 0;
      MPI_Get_count(&status, MPI_BYTE, &size);
      std::string bytes(static_cast<std::size_t>(size), '\0');
      MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
               MPI_STATUS_IGNORE);
      return {status.MPI_SOURCE, static_cast<Kind>(status.MPI_TAG), std::move(bytes)};
    }
    lock.unlock();
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace crosspoint
