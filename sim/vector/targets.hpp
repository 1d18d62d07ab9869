// The instruction sets that Highway leaves out. It must come before Highway's own headers.
#pragma once

// Vectors are members of structs here, which those of unknown length cannot be.
// The SSE targets would double the time to compile, for machines that are hardly left.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
