// Other simulators, run from where their user has built them.
#pragma once

#include <string>

namespace crosspoint::bench {

/// Cycles per CPU second of BookSim 2 on a configuration file.
double booksim_rate(const std::string& program, const std::string& configuration);
/// The same for its butterfly at load 0.5, over about five `sample_period`s.
double booksim_rate(const std::string& program, int radix, int stages, int sample_period);

/// Packet hops per second of CNSim's 8x8 mesh on one thread, at the load at which it is fastest.
double cnsim_rate(const std::string& program);

}  // namespace crosspoint::bench
