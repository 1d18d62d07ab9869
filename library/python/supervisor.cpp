#include "library/python/supervisor.hpp"

#include <pybind11/pybind11.h>

#include <thread>

namespace crosspoint::python {

void Supervisor::supervise(const std::function<void()>& work) {
  std::packaged_task<void()> task(work);
  std::future<void> outcome = task.get_future();
  std::jthread worker([&] {
    task();
    const std::scoped_lock lock(mutex_);
    has_ended_ = true;
    wake_.notify_one();
  });
  try {
    serve();
  } catch (const pybind11::error_already_set&) {
    abandon();
    const pybind11::gil_scoped_release unlocked;
    worker.join();
    throw;
  } catch (...) {
    abandon();  // Python may be shutting down, so its lock is left alone.
    throw;
  }
  outcome.get();
}

void Supervisor::serve() {
  constexpr std::chrono::milliseconds between_signal_checks(50);
  while (true) {
    if (PyErr_CheckSignals() != 0) {
      throw pybind11::error_already_set();
    }
    // Not gil_scoped_release: taking the lock back can end a daemon thread, which no destructor
    // may.
    PyThreadState* const state = PyEval_SaveThread();
    std::unique_lock lock(mutex_);
    const bool has_news = wake_.wait_for(lock, between_signal_checks,
                                         [this] { return has_ended_ || !errands_.empty(); });
    Errand* const next = errands_.empty() ? nullptr : &errands_.front();
    lock.unlock();
    PyEval_RestoreThread(state);
    if (next != nullptr) {
      next->call();
      next->done.set_value();
      lock.lock();
      errands_.pop_front();
    } else if (has_news) {
      return;
    }
  }
}

void Supervisor::abandon() {
  stop_.request_stop();
  const std::scoped_lock lock(mutex_);
  errands_.clear();
}

std::future<void> Supervisor::post(std::function<void()> call) {
  Errand errand{std::move(call)};
  std::future<void> done = errand.done.get_future();
  if (const std::scoped_lock lock(mutex_); !stop_.stop_requested()) {
    errands_.push_back(std::move(errand));
    wake_.notify_one();
  }
  return done;
}

void Supervisor::ask(const std::function<void()>& call) {
  try {
    post(call).get();
  } catch (const std::future_error&) {
    throw std::runtime_error("the work was stopped");
  }
}

void Supervisor::tell(std::function<void()> call) {
  post(std::move(call));
}

}  // namespace crosspoint::python
