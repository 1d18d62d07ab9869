// Ending long work early, without a stop token in every signature. A thread adopts a token for a
// scope, parallel_for() passes it on to its threads, and long loops call throw_if_cancelled().
#pragma once

#include <stop_token>

namespace crosspoint {

/// Not a std::exception, so that no handler of failures takes it for one.
struct Cancelled {};

/// Makes `token` the calling thread's token for as long as this object lives.
class CancellationScope {
 public:
  explicit CancellationScope(std::stop_token token);
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;
  ~CancellationScope();

 private:
  std::stop_token token_;
  const std::stop_token* outer_;
};

/// The calling thread's token. Outside any scope it is one that never stops.
std::stop_token cancellation_token();

/// Throws Cancelled if the thread's token has been asked to stop. It is cheap enough to call in
/// every simulated cycle.
void throw_if_cancelled();

}  // namespace crosspoint
