// The two ways in which a component of a machine treats the customers that it holds.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <queue>

#include "support/fifo.hpp"

namespace crosspoint {

using Customer = std::uint32_t;

/// Servers with one queue, first come, first served: a component, or a bank whose queue is shared.
struct Station {
  std::size_t servers = 1;
  Fifo<Customer> waiting;
  std::size_t present = 0;

  /// Whether the customer gets a server at once.
  bool enter(Customer customer) {
    if (++present > servers) {
      waiting.push(customer);
    }
    return present <= servers;
  }

  /// The customer who gets the server next, if any.
  std::optional<Customer> leave() {
    --present;
    return waiting.empty() ? std::nullopt : std::optional(waiting.pop());
  }
};

/// Processor sharing: n customers at m servers are each served at the rate min(1, m / n). All get
/// the same service meanwhile, so one sum of it tells who is done next.
class SharedTime {
 public:
  explicit SharedTime(std::size_t servers) : servers_(static_cast<double>(servers)) {}

  bool empty() const { return customers_.empty(); }
  /// Whether the next customer is done now. An event from before the last change may come in vain.
  bool is_due(double now) const { return now == due_; }

  void enter(Customer customer, double work, double now) {
    catch_up(now);
    customers_.emplace(received_ + work, customer);
  }

  Customer leave(double now) {
    catch_up(now);
    const Customer done = customers_.top().second;
    customers_.pop();
    received_ = empty() ? 0 : received_;
    due_ = -1;
    return done;
  }

  /// The time until the next customer is done, if none comes. There must be one.
  double plan(double now) {
    const double delay = std::max(customers_.top().first - received_, 0.0) * slowdown();
    due_ = now + delay;
    return delay;
  }

 private:
  /// The service that will have been received when a customer is done.
  using Entry = std::pair<double, Customer>;

  double slowdown() const {
    return std::max(static_cast<double>(customers_.size()) / servers_, 1.0);
  }

  void catch_up(double now) {
    received_ += empty() ? 0 : (now - since_) / slowdown();
    since_ = now;
  }

  double servers_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> customers_;
  double received_ = 0;  ///< By a customer that has been here since it was last empty.
  double since_ = 0;
  double due_ = -1;
};

}  // namespace crosspoint
