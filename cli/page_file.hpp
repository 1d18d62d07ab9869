#pragma once

#include "campaign/results/results.hpp"

namespace crosspoint {

/// Throws InputError if a report cannot be written there, or would replace something else.
void check_page_file(const std::filesystem::path& path, bool overwrite);

void write_page_file(const std::filesystem::path& path, const Results& results);

}  // namespace crosspoint
