#include "scenario/inputs/traces/module_spread.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <span>

namespace crosspoint {
namespace {

/// A few stray accesses to single bytes must not hide how the others fall.
constexpr double nearly_all = 0.95;

/// How many of the first `counts` it takes to make up most requests.
std::size_t needed_for_most(std::span<const std::uint64_t> counts, std::uint64_t requests) {
  std::size_t taken = 0;
  for (double sum = 0; sum < nearly_all * static_cast<double>(requests); ++taken) {
    sum += static_cast<double>(counts[taken]);
  }
  return taken;
}

}  // namespace

std::optional<std::string> warn_of_unused_modules(const Trace& trace, const Traffic& traffic,
                                                  std::size_t modules) {
  if (!trace.holds_addresses() || modules == 1) {
    return std::nullopt;
  }
  constexpr int widest_word = 40;
  std::vector<std::uint64_t> by_module(modules);
  std::vector<std::uint64_t> by_alignment(widest_word + 1);  // The widest first.
  for (std::size_t processor = 0; processor < trace.processors(); ++processor) {
    Trace::Cursor cursor(trace, processor);
    while (const auto record = cursor.next()) {
      ++by_module[trace.module_of(*record, traffic, modules)];
      ++by_alignment[widest_word - std::min(std::countr_zero(record->target), widest_word)];
    }
  }
  const std::uint64_t requests = trace.totals().requests;
  std::ranges::sort(by_module, std::greater{});
  const std::size_t used = needed_for_most(by_module, requests);
  // A short trace cannot use many modules, however it is mapped.
  if (2 * used > std::min<std::uint64_t>(modules, requests / 2)) {
    return std::nullopt;
  }
  const std::size_t zeros = widest_word + 1 - needed_for_most(by_alignment, requests);
  const std::uint64_t step = std::uint64_t{1} << zeros;
  const bool is_aligned =
      traffic.mapping != AddressMapping::block && step > traffic.word && zeros < widest_word;
  return fmt::format(
      "{} of the {} modules would get 95% or more of the trace's requests; {}", used, modules,
      is_aligned
          ? fmt::format("its addresses are multiples of {0}, so try traffic.word = {0}", step)
          : "another traffic.word or traffic.mapping may spread them");
}

}  // namespace crosspoint
