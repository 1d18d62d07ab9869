// One campaign on many machines. Rank 0 leads: it hands out the points, works on some itself, and
// alone stores and prints. The others load the same study and ask for a point when they are free.
#pragma once

#include <mutex>

#include "campaign/tasks.hpp"

namespace crosspoint {

class Ranks {
 public:
  /// Without MPI this is the only rank.
  explicit Ranks(bool start_mpi);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  /// The leader first dismisses the ranks that still wait for work.
  ~Ranks();

  bool leads() const { return rank_ == 0; }
  std::size_t count() const { return static_cast<std::size_t>(count_); }
  std::size_t on_this_machine() const { return static_cast<std::size_t>(on_this_machine_); }
  /// The cores that any rank on this machine is bound to.
  std::size_t cores_on_this_machine() const { return cores_on_this_machine_; }

  /// Throws unless the MPI library lets threads take turns. No rank may work before this.
  void check_thread_support() const;

  /// For the leader. Throws InputError unless every rank has the same work in mind.
  void enlist(const Study& study, const Plan& plan);
  /// For the leader: hands out tasks and takes their results, until every rank has left.
  /// Returns how many each has done.
  std::vector<std::size_t> dispatch(Tasks& tasks);

  /// Every other rank calls one of these once: to work for the leader, or to tell it why it cannot.
  void assist(const Study& study, const Plan& plan);
  void decline(const std::string& reason);

 private:
  enum class Kind { greeting, request, task, result, farewell };
  struct Message {
    int rank;
    Kind kind;
    std::string bytes;
  };
  class RemoteTasks;

  void send(const Message& message);
  Message receive(std::optional<Kind> kind = std::nullopt);

  bool started_ = false;
  bool takes_threads_ = true;
  int rank_ = 0;
  int count_ = 1;
  int on_this_machine_ = 1;
  std::size_t cores_on_this_machine_;
  int departed_ = 0;
  std::mutex mpi_mutex_;  ///< MPI takes one thread at a time.
};

}  // namespace crosspoint
