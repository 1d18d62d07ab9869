#pragma once

namespace crosspoint {

enum class ExitCode { done = 0, failed = 1, bad_input = 2, check_failed = 3, interrupted = 130 };

}  // namespace crosspoint
