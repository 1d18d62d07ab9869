#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// One HTML page that needs no other file and no network. Its scripts are in this folder.
/// `study` is as for picture_of().
std::string report_page(const Results& results, const Study* study = nullptr);

}  // namespace crosspoint
