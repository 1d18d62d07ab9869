#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <stop_token>

namespace crosspoint::python {

/// Does a piece of work on another thread, while the thread that Python called stays awake without
/// the interpreter's lock. That thread notices Ctrl-C, and runs all Python code that the work asks
/// for. Such code can therefore be interrupted, and need not be fit for threads.
class Supervisor {
 public:
  std::stop_token stop_token() const { return stop_.get_token(); }

  /// The caller holds the interpreter's lock. If Python raises an exception meanwhile, the work is
  /// stopped and waited for, and the exception goes on.
  void supervise(const std::function<void()>& work);

  /// For the work's threads: has `call` run in Python, and waits for it. Throws std::runtime_error
  /// if the work is being stopped.
  void ask(const std::function<void()>& call);
  /// The same without waiting.
  void tell(std::function<void()> call);

 private:
  struct Errand {
    std::function<void()> call;
    std::promise<void> done;
  };

  std::future<void> post(std::function<void()> call);
  /// Runs errands until the work has ended.
  void serve();
  void abandon();

  std::stop_source stop_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<Errand> errands_;
  bool has_ended_ = false;
};

}  // namespace crosspoint::python
