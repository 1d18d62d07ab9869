// Numbers from elsewhere, to be judged like any model's; docs/guides/input-files.md gives the
// format.
#pragma once

#include "campaign/study.hpp"
#include "models/model.hpp"

namespace crosspoint {

/// A model named after `file`, or one for each name in a column `source`. Each fits the points of
/// `study` that it has numbers for. Throws InputError, naming the line.
std::vector<Model> parse_predictions(std::string_view text, const std::filesystem::path& file,
                                     const Study& study);

}  // namespace crosspoint
