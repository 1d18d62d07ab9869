#include "scenario/traffic/trace.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "scenario/traffic/xor_mapping.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t chunk_records = 64;
constexpr std::size_t chunk_bytes = chunk_records * sizeof(Trace::Record);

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
  auto& [chunk_offsets, tail] = lanes_[processor];
  if (!tail.empty() && record.cycle < tail.back().cycle) {
    throw InputError(
        origin,
        fmt::format("cycle {} comes after cycle {} of processor {}; sort traffic.file by cycle",
                    record.cycle, tail.back().cycle, processor));
  }
  if (tail.size() == chunk_records) {
    errno = 0;
    check_spool(write(fileno(spool_.get()), tail.data(), chunk_bytes) == chunk_bytes);
    chunk_offsets.push_back(spool_size_);
    spool_size_ += chunk_bytes;
    tail.clear();
  }
  tail.push_back(record);
  lowest_target_ = std::min(lowest_target_, record.target);
  if (record.target > highest_target_) {
    highest_target_ = record.target;
    highest_target_at_ = origin;
  }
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
    throw InputError(highest_target_at_,
                     fmt::format("traffic.file names module {}, but the modules are 0 to {} "
                                 "(memories.count); if it is an address, head the column `address`",
                                 highest_target_, modules - 1));
  }
}

std::size_t Trace::module_of(const Record& record, const Traffic& traffic,
                             std::size_t modules) const {
  if (!holds_addresses_ || modules == 1) {
    return record.target % modules;
  }
  if (traffic.mapping == AddressMapping::interleaved) {
    return record.target / traffic.word % modules;
  }
  if (traffic.mapping == AddressMapping::exclusive_or) {
    return xor_module(record.target / traffic.word, modules);
  }
  return (record.target - lowest_target_) / ((highest_target_ - lowest_target_) / modules + 1);
}

std::vector<Trace::Record> Trace::chunk(std::size_t processor, std::size_t index) const {
  if (processor >= lanes_.size() || index > lanes_[processor].chunk_offsets.size()) {
    return {};
  }
  const Lane& lane = lanes_[processor];
  if (index == lane.chunk_offsets.size()) {
    return lane.tail;
  }
  std::vector<Record> records(chunk_records);
  check_spool(pread(fileno(spool_.get()), records.data(), chunk_bytes,
                    static_cast<off_t>(lane.chunk_offsets[index])) == chunk_bytes);
  return records;
}

std::optional<Trace::Record> Trace::Cursor::next() {
  if (position_ == chunk_.size()) {
    chunk_ = trace_->chunk(processor_, chunks_read_++);
    position_ = 0;
  }
  return chunk_.empty() ? std::nullopt : std::optional(chunk_[position_++]);
}

}  // namespace crosspoint
