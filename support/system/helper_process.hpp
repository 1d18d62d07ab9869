// SimGrid lives in an executable of its own, crosspoint-simgrid: it allows one simulation per
// process, takes over signals, and aborts on bad input.
#pragma once

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "support/system/cancellation.hpp"

namespace crosspoint {

class HelperError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Texts and lists of numbers over a socket. Throws HelperError once the other end has gone.
class Channel {
 public:
  /// The descriptor on which the helper finds its end.
  static constexpr int helper_end = 3;

  explicit Channel(int socket) : socket_(socket) {}

  /// `list` is a string or a vector of numbers.
  void send(const auto& list) const {
    const std::size_t size = list.size();
    write(&size, sizeof size);
    write(list.data(), size * sizeof list[0]);
  }
  std::string receive_text() const { return receive<std::string>(); }
  std::vector<double> receive_numbers() const { return receive<std::vector<double>>(); }

 private:
  template <class List>
  List receive() const {
    std::size_t size = 0;
    read(&size, sizeof size);
    List list(size, 0);
    read(list.data(), size * sizeof list[0]);
    return list;
  }

  void write(const void* data, std::size_t size) const;
  void read(void* data, std::size_t size) const;

  int socket_;
};

/// A running helper, which is stopped when this is destroyed.
class HelperProcess {
 public:
  /// Starts the crosspoint-simgrid that was built or installed with this code.
  explicit HelperProcess(const std::string& task);
  HelperProcess(const HelperProcess&) = delete;
  HelperProcess& operator=(const HelperProcess&) = delete;
  ~HelperProcess();

  /// Calls `exchange` with the channel. If the helper dies, throws HelperError with its last
  /// message. Cancelling the calling thread ends the wait for the helper's answer.
  auto talk(auto exchange) {
    const std::stop_callback on_cancel(cancellation_token(), [this] { hang_up(); });
    try {
      return exchange(Channel(socket_));
    } catch (const HelperError&) {
      throw_if_cancelled();
      throw HelperError(cause_of_death());
    }
  }

 private:
  void hang_up() const;
  std::string cause_of_death();

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> log_;
  int socket_ = -1;
  int process_ = 0;
};

}  // namespace crosspoint
