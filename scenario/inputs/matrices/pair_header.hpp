// The header of a list of sources, destinations and weights.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace crosspoint {

/// Whether a heading or the word of a label, such as `src` or `bank`, is for that end of a pair.
bool names_source(std::string_view word);
bool names_destination(std::string_view word);

struct PairColumns {
  std::size_t source = 0;
  std::size_t destination = 1;
  std::optional<std::size_t> weight;
  std::size_t header_line = 0;
  std::size_t headings = 0;
};

/// Looks among the lines before the first with a number, `#` comments included. Throws InputError
/// if several columns could be the weight.
std::optional<PairColumns> find_pair_header(std::string_view text, const std::string& file_name);

/// Whether a `%` comment at the top speaks of a source and a destination, as in Noxim's tables.
bool has_noxim_header(std::string_view text);

}  // namespace crosspoint
