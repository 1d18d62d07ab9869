#pragma once

#include <span>

#include "validation/observed_run.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {

/// 99 for `delay_p99`, and empty for a quantity that is no percentile.
std::optional<std::uint64_t> percent_of(Quantity quantity);

/// The percentile of all replications' delays together, in the histogram's steps. The mean of their
/// own percentiles would be biased, as each of those comes from a short and correlated sample.
///
/// The interval holds every delay for which the share of the requests up to it could be `percent`,
/// by Student's interval on the replications' shares (after Woodruff 1952). `rounded` says that the
/// delays were rounded to whole steps. No histogram may be empty.
Estimate pooled_percentile(std::span<const DelayHistogram> replications, std::uint64_t percent,
                           double confidence, bool rounded);

/// Gives every percentile of `outcome` that estimate. The replications' own values all move by the
/// same amount, so that it remains their mean.
void pool_percentiles(const Scenario& scenario, const Window& window, Outcome& outcome);

}  // namespace crosspoint
