#pragma once

#include <span>

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// The percentile of all replications' delays together, in the histogram's steps. The mean of their
/// own percentiles would be biased, as each of those comes from a short and correlated sample.
///
/// The interval holds every delay for which the share of the requests up to it could be `percent`,
/// by Student's interval on the replications' shares (after Woodruff 1952). `rounded` says that the
/// delays were rounded to whole steps. No histogram may be empty.
Estimate pooled_percentile(std::span<const DelayHistogram> replications, std::uint64_t percent,
                           double confidence, bool rounded);

/// Replaces every percentile of `outcome` by its pooled_percentile(). The replications' own values
/// all move by the same amount, so that the estimate remains their mean.
void pool_percentiles(const Scenario& scenario, const Window& window, Outcome& outcome);

}  // namespace crosspoint
