#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <vector>

#include "scenario/scenario.hpp"
#include "support/input_error.hpp"

namespace crosspoint {

/// Recorded requests, each processor's in order.
///
/// A stalled processor falls behind the others, so a replay reads at many places at once. The
/// requests are therefore kept in a temporary file, in stretches of one processor each, and a
/// trace of any length takes little memory.
class Trace {
 public:
  static constexpr std::uint64_t last_tick = INT64_MAX;
  static constexpr std::uint64_t last_cycle = 1'000'000'000;
  static constexpr std::size_t last_processor = 65'535;

  struct Record {
    Record() = default;
    Record(std::uint64_t time, std::uint64_t module_or_address, bool writes = false)
        : tick(time & last_tick), is_write(writes), target(module_or_address) {}

    std::uint64_t tick : 63;  ///< In the unit of the file.
    bool is_write : 1;
    std::uint64_t target;
  };

  struct Totals {
    std::uint64_t requests = 0;
    std::uint64_t writes = 0;
    std::uint64_t first_tick = last_tick;
    std::uint64_t final_tick = 0;
  };

  explicit Trace(bool holds_addresses);

  /// Throws InputError if the processor's last request was later.
  void append(std::size_t processor, Record record, const Origin& origin);
  /// Gives processor p the requests that were appended for `order[p]`.
  void renumber(const std::vector<std::size_t>& order);

  bool holds_addresses() const { return holds_addresses_; }
  const Totals& totals() const { return totals_; }
  /// One more than the highest processor that has a request.
  std::size_t processors() const { return lanes_.size(); }
  /// The tick of the processor's latest request.
  std::optional<std::uint64_t> latest_tick(std::size_t processor) const;

  /// Throws InputError, naming the line, if a request names a processor or module beyond these.
  void check_fits(std::size_t processors, std::size_t modules) const;

  std::size_t module_of(const Record& record, const Traffic& traffic, std::size_t modules) const;
  /// Any cycle after `last_cycle` comes out as the next.
  static std::uint64_t cycle_of(std::uint64_t tick, const Traffic& traffic);

  /// Goes through one processor's requests. Cursors may be used from different threads.
  class Cursor {
   public:
    Cursor(const Trace& trace, std::size_t processor) : trace_(&trace), processor_(processor) {}
    std::optional<Record> next();

   private:
    const Trace* trace_;
    std::size_t processor_;
    std::uint64_t records_read_ = 0;
    std::size_t position_ = 0;
    std::vector<Record> slice_;
  };

 private:
  struct Lane {
    /// Where its stretches begin in the file. Each is twice as long as the one before.
    std::vector<std::uint64_t> stretches;
    std::uint64_t written = 0;
    std::vector<Record> tail;  ///< The requests after those written.

    std::uint64_t offset_of(std::uint64_t record) const;
  };

  void write_tail(Lane& lane);
  /// Fills `slice` with some records from number `first` on, or with none past the end.
  void read(std::size_t processor, std::uint64_t first, std::vector<Record>& slice) const;

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> spool_;
  std::uint64_t spool_size_ = 0;
  std::vector<Lane> lanes_;
  bool holds_addresses_;
  Totals totals_;
  std::uint64_t lowest_target_ = UINT64_MAX;
  std::uint64_t highest_target_ = 0;
  Origin highest_module_at_;
  Origin highest_processor_at_;
};

}  // namespace crosspoint
