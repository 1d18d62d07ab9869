// Weaknesses that several models share. Each model gives its own errors.
#pragma once

#include "models/model.hpp"

namespace crosspoint {

/// Whether the busiest link of a buffered network is loaded enough for refusals to be common.
bool is_congested(const Scenario& scenario);

Weakness redraws_when_congested(Weakness::Errors worst);
Weakness takes_retries_as_independent(Weakness::Errors worst);
Weakness drops_losers_that_repeat(Weakness::Errors worst);
Weakness redraws_repeated_requests(Weakness::Errors worst);
Weakness takes_services_as_exponential(Weakness::Errors worst);

}  // namespace crosspoint
