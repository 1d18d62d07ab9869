#include "scenario/inputs/traces/trace_builder.hpp"

#include <fmt/format.h>

#include <utility>

#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {

TraceBuilder::TraceBuilder(const Traffic& traffic)
    : fetches_(traffic.fetches), addresses_(traffic.address_base) {}

void TraceBuilder::open_file(const Origin& origin) {
  // A file without a request still stands for a processor.
  if (files_ > 0 && lanes_.lower_bound({files_, 0}) == lanes_.end()) {
    lanes_.emplace(std::pair(files_, 0), lanes_.size());
  }
  origin_ = origin;
  ++files_;
}

void TraceBuilder::set_layout(Layout layout) {
  const auto traits = [](const Layout& each) {
    return std::tuple(each.holds_addresses, each.timing, each.sender == Sender::processor);
  };
  if (trace_ && traits(layout) != traits(layout_)) {
    throw InputError({origin_.source},
                     fmt::format("this is {}, and the file before it {}; all files of a trace must "
                                 "give times, processors and addresses in the same way",
                                 layout.format, layout_.format));
  }
  if (!trace_) {
    trace_ = std::make_shared<Trace>(layout.holds_addresses);
  }
  add_unique(formats_, layout.format);
  layout_ = std::move(layout);
}

void TraceBuilder::add(const Access& access) {
  result_.has_fetches = result_.has_fetches || access.operation == Operation::fetch;
  if (access.operation == Operation::none) {
    ++non_requests_;
  } else if (access.operation == Operation::fetch && !fetches_.value_or(layout_.replays_fetches)) {
    ++fetches_left_out_;
  } else {
    of_unknown_kind_ += access.operation == Operation::other && layout_.has_operations ? 1 : 0;
    append(access, access.operation == Operation::write);
    if (access.operation == Operation::modify) {
      append(access, true);
    }
  }
}

std::size_t TraceBuilder::lane_of(std::uint64_t sender) {
  if (layout_.sender == Sender::processor) {
    return sender;
  }
  const std::size_t lane = lanes_.try_emplace({files_, sender}, lanes_.size()).first->second;
  if (lane > Trace::last_processor) {
    throw InputError(origin_, fmt::format("the trace has more than {} threads or files",
                                          Trace::last_processor + 1));
  }
  return lane;
}

void TraceBuilder::append(const Access& access, bool is_write) {
  const std::size_t lane = lane_of(access.sender);
  const auto latest = trace_->latest_tick(lane);
  std::uint64_t tick = access.ticks;
  if (layout_.timing != TraceTiming::absolute) {
    tick = latest ? *latest + tick : tick - 1;
  } else if (layout_.plays_in_order && tick < latest) {
    tick = *latest;
    if (!std::exchange(has_gone_back_, true)) {
      warn(
          fmt::format("the time goes back at {}; such a request follows the one before at once, as "
                      "it does in the trace's own simulator",
                      origin_.text()));
    }
  }
  if (access.ticks > Trace::last_tick || tick > Trace::last_tick) {
    throw InputError(origin_, fmt::format("this time is past the limit of {}", Trace::last_tick));
  }
  trace_->append(lane, {tick, access.target, is_write}, origin_);
}

void TraceBuilder::warn(const std::string& warning) {
  add_unique(result_.warnings, warning);
}

std::string TraceBuilder::summary() const {
  const Trace::Totals& totals = trace_->totals();
  std::size_t senders = 0;
  for (std::size_t processor = 0; processor < trace_->processors(); ++processor) {
    senders += trace_->latest_tick(processor) ? 1 : 0;
  }
  std::string text =
      fmt::format("{}: {} from {}", enumerated(formats_, "and"),
                  counted(totals.requests, "request"), counted(senders, "processor"));
  if (layout_.has_operations) {
    text += fmt::format(", with {}", counted(totals.writes, "write"));
  }
  if (const std::string_view base = addresses_.bare_base(); !base.empty()) {
    text += fmt::format(", at {} addresses", base);
  }
  if (layout_.timing == TraceTiming::none) {
    text += ", back to back";
  }
  if (of_unknown_kind_ > 0) {
    text += fmt::format("; {} of no stated kind are taken as reads", of_unknown_kind_);
  }
  if (fetches_left_out_ > 0) {
    text += fmt::format("; traffic.fetches leaves out {} instruction fetches", fetches_left_out_);
  }
  if (non_requests_ > 0) {
    text += fmt::format("; {} without a request passed over", counted(non_requests_, "line"));
  }
  return text;
}

TraceFile TraceBuilder::finish() && {
  if (!trace_ || trace_->totals().requests == 0) {
    throw InputError({origin_.source},
                     fetches_left_out_ > 0
                         ? "traffic.file holds only instruction fetches; set traffic.fetches = true"
                         : "traffic.file holds no request");
  }
  if (layout_.sender != Sender::processor) {
    trace_->renumber(mapped(lanes_, [](const auto& entry) { return entry.second; }));
    result_.senders = layout_.sender == Sender::thread ? "threads" : "files";
  }
  result_.summary = summary();
  result_.trace = trace_;
  result_.timing = layout_.timing;
  return std::move(result_);
}

}  // namespace crosspoint
