#include "support/system/cancellation.hpp"

#include <utility>

namespace crosspoint {
namespace {

thread_local const std::stop_token* thread_token = nullptr;

}  // namespace

CancellationScope::CancellationScope(std::stop_token token)
    : token_(std::move(token)), outer_(std::exchange(thread_token, &token_)) {}

CancellationScope::~CancellationScope() {
  thread_token = outer_;
}

std::stop_token cancellation_token() {
  return thread_token != nullptr ? *thread_token : std::stop_token();
}

void throw_if_cancelled() {
  if (thread_token != nullptr && thread_token->stop_requested()) {
    throw Cancelled{};
  }
}

}  // namespace crosspoint
