#include "crosspoint/cli/destination.hpp"

#include <fmt/core.h>

#include <csignal>

#include "crosspoint/campaign/atomic_file.hpp"
#include "crosspoint/campaign/results_file.hpp"
#include "crosspoint/cli/console.hpp"
#include "crosspoint/scenario/input_error.hpp"

namespace crosspoint {
namespace {

/// Holds back Ctrl-C and `kill` while it lives, so that they leave no temporary file.
class Uninterrupted {
 public:
  Uninterrupted() {
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    sigaddset(&held, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

Destination::Destination(const Options& options, const Study& study,
                         std::vector<std::string> sources)
    : path_(options.output),
      overwrite_(options.overwrite),
      study_(&study),
      sources_(std::move(sources)) {
  if (path_.empty()) {
    return;
  }
  try {
    check_nothing_is_lost();
    probe_writable(path_);
  } catch (const std::system_error& error) {
    throw InputError({"-o"}, error.what());
  }
}

void Destination::check_nothing_is_lost() const {
  if (std::filesystem::exists(path_) && !std::filesystem::is_regular_file(path_)) {
    throw InputError({path_}, "-o takes the name of an ordinary file");
  }
  try {
    if (!overwrite_) {
      check_replaceable(path_, *study_, sources_);
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}; choose another name, or pass --overwrite", error.what()));
  }
}

bool Destination::store(const Results& results) const {
  if (path_.empty()) {
    return true;
  }
  try {
    const Uninterrupted guard;
    check_nothing_is_lost();  // Again: another run may have taken the name meanwhile.
    write_results(path_, *study_, results);
    return true;
  } catch (const std::exception& error) {
    log_error(fmt::format("the results were not stored: {}", error.what()));
    return false;
  }
}

}  // namespace crosspoint
