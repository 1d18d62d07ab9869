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
/// requests are therefore kept in a temporary file, in short chunks of one processor each, and a
/// trace of any length takes little memory.
class Trace {
 public:
  struct Record {
    std::uint64_t cycle;
    std::uint64_t target;  ///< A module or an address.
  };

  explicit Trace(bool holds_addresses);

  /// Throws InputError if the processor's last request was later.
  void append(std::size_t processor, Record record, const Origin& origin);

  bool holds_addresses() const { return holds_addresses_; }

  /// Throws InputError, naming the line, if a request names a processor or module beyond these.
  void check_fits(std::size_t processors, std::size_t modules) const;

  std::size_t module_of(const Record& record, const Traffic& traffic, std::size_t modules) const;

  /// Goes through one processor's requests. Cursors may be used from different threads.
  class Cursor {
   public:
    Cursor(const Trace& trace, std::size_t processor) : trace_(&trace), processor_(processor) {}
    std::optional<Record> next();

   private:
    const Trace* trace_;
    std::size_t processor_;
    std::size_t chunks_read_ = 0;
    std::size_t position_ = 0;
    std::vector<Record> chunk_;
  };

 private:
  struct Lane {
    std::vector<std::uint64_t> chunk_offsets;
    std::vector<Record> tail;  ///< The requests after the last chunk written.
  };

  /// Empty past the end.
  std::vector<Record> chunk(std::size_t processor, std::size_t index) const;

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> spool_;
  std::uint64_t spool_size_ = 0;
  std::vector<Lane> lanes_;
  bool holds_addresses_;
  std::uint64_t lowest_target_ = UINT64_MAX;
  std::uint64_t highest_target_ = 0;
  Origin highest_target_at_;
  Origin highest_processor_at_;
};

}  // namespace crosspoint
