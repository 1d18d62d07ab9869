#include "scenario/traffic/trace.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <span>
#include <system_error>

#include "scenario/traffic/xor_mapping.hpp"
#include "support/lists.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// A replay has a slice for each processor in each replication, so those are kept short.
constexpr std::size_t slice_records = 64;
constexpr std::size_t tail_records = 4 * slice_records;
constexpr std::size_t record_bytes = sizeof(Trace::Record);

std::size_t stretch_of(std::uint64_t record) {
  return static_cast<std::size_t>(std::bit_width(record / tail_records + 1)) - 1;
}

/// Most divisors are powers of 2, for which a mask is several times quicker.
std::size_t remainder_of(std::uint64_t number, std::size_t divisor) {
  return (divisor & (divisor - 1)) == 0 ? number & (divisor - 1) : number % divisor;
}

void check_spool(bool succeeded) {
  if (!succeeded) {
    throw std::system_error(errno == 0 ? ENOSPC : errno, std::generic_category(),
                            "cannot keep the trace in a temporary file");
  }
}

}  // namespace

Trace::Trace(bool holds_addresses)
    : spool_(std::tmpfile(), std::fclose), holds_addresses_(holds_addresses) {
  check_spool(spool_ != nullptr);
}

void Trace::append(std::size_t processor, Record record, const Origin& origin) {
  if (processor >= lanes_.size()) {
    lanes_.resize(processor + 1);
    highest_processor_at_ = origin;
  }
  Lane& lane = lanes_[processor];
  const std::uint64_t tick = record.tick;
  if (const std::uint64_t latest = latest_tick(processor).value_or(0); tick < latest) {
    throw InputError(origin, fmt::format("cycle {} comes after cycle {} of processor {}; sort "
                                         "traffic.file by cycle",
                                         tick, latest, processor));
  }
  if (lane.tail.size() == tail_records) {
    write_tail(lane);
  }
  lane.tail.push_back(record);
  ++totals_.requests;
  totals_.writes += record.is_write ? 1 : 0;
  totals_.first_tick = std::min(totals_.first_tick, tick);
  totals_.final_tick = std::max(totals_.final_tick, tick);
  lowest_target_ = std::min(lowest_target_, record.target);
  if (!holds_addresses_ && record.target > highest_target_) {
    highest_module_at_ = origin;
  }
  highest_target_ = std::max(highest_target_, record.target);
}

std::uint64_t Trace::Lane::offset_of(std::uint64_t record) const {
  const std::size_t stretch = stretch_of(record);
  const std::uint64_t before = (tail_records << stretch) - tail_records;
  return stretches[stretch] + (record - before) * record_bytes;
}

void Trace::write_tail(Lane& lane) {
  if (const std::size_t stretch = stretch_of(lane.written); stretch == lane.stretches.size()) {
    lane.stretches.push_back(spool_size_);
    spool_size_ += (tail_records << stretch) * record_bytes;
  }
  constexpr std::size_t bytes = tail_records * record_bytes;
  errno = 0;
  check_spool(pwrite(fileno(spool_.get()), lane.tail.data(), bytes,
                     static_cast<off_t>(lane.offset_of(lane.written))) == bytes);
  lane.written += tail_records;
  lane.tail.clear();
}

void Trace::renumber(const std::vector<std::size_t>& order) {
  lanes_.resize(order.size());
  lanes_ = mapped(order, [&](std::size_t old) { return std::move(lanes_[old]); });
}

std::optional<std::uint64_t> Trace::latest_tick(std::size_t processor) const {
  if (processor >= lanes_.size() || lanes_[processor].tail.empty()) {
    return std::nullopt;
  }
  return std::uint64_t{lanes_[processor].tail.back().tick};
}

void Trace::check_fits(std::size_t processors, std::size_t modules) const {
  if (lanes_.size() > processors) {
    throw InputError(
        highest_processor_at_,
        fmt::format(
            "traffic.file names processor {}, but the processors are 0 to {} (processors.count)",
            lanes_.size() - 1, processors - 1));
  }
  if (!holds_addresses_ && highest_target_ >= modules) {
    throw InputError(highest_module_at_,
                     fmt::format("traffic.file names module {}, but the modules are 0 to {} "
                                 "(memories.count); if it is an address, head the column `address`",
                                 highest_target_, modules - 1));
  }
}

std::size_t Trace::module_of(const Record& record, const Traffic& traffic,
                             std::size_t modules) const {
  if (!holds_addresses_ || modules == 1) {
    return remainder_of(record.target, modules);
  }
  const std::uint64_t word = std::has_single_bit(traffic.word)
                                 ? record.target >> std::countr_zero(traffic.word)
                                 : record.target / traffic.word;
  if (traffic.mapping == AddressMapping::interleaved) {
    return remainder_of(word, modules);
  }
  if (traffic.mapping == AddressMapping::exclusive_or) {
    return xor_module(word, modules);
  }
  return (record.target - lowest_target_) / ((highest_target_ - lowest_target_) / modules + 1);
}

std::uint64_t Trace::cycle_of(std::uint64_t tick, const Traffic& traffic) {
  const std::uint64_t ticks =
      tick - (traffic.tick_offset == Traffic::automatic_offset ? 0 : traffic.tick_offset);
  if (!traffic.ticks_per_cycle) {
    return std::min(ticks, last_cycle + 1);
  }
  // Without the factor, 3 ticks at 0.1 per cycle could round down to cycle 29.
  const double cycles = static_cast<double>(ticks) / *traffic.ticks_per_cycle * (1 + 0x1p-50);
  return static_cast<std::uint64_t>(std::min(cycles, static_cast<double>(last_cycle + 1)));
}

void Trace::read(std::size_t processor, std::uint64_t first, std::vector<Record>& slice) const {
  throw_if_cancelled();
  slice.clear();
  if (processor >= lanes_.size()) {
    return;
  }
  const Lane& lane = lanes_[processor];
  if (first >= lane.written) {
    const auto rest = std::span(lane.tail).subspan(first - lane.written);
    std::ranges::copy(rest.first(std::min(rest.size(), slice_records)), std::back_inserter(slice));
    return;
  }
  constexpr std::size_t bytes = slice_records * record_bytes;
  slice.resize(slice_records);
  check_spool(pread(fileno(spool_.get()), slice.data(), bytes,
                    static_cast<off_t>(lane.offset_of(first))) == bytes);
}

std::optional<Trace::Record> Trace::Cursor::next() {
  if (position_ == slice_.size()) {
    trace_->read(processor_, records_read_, slice_);
    records_read_ += slice_.size();
    position_ = 0;
  }
  return slice_.empty() ? std::nullopt : std::optional(slice_[position_++]);
}

}  // namespace crosspoint
