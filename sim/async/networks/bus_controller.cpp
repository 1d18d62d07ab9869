#include "sim/async/networks/bus_controller.hpp"

namespace crosspoint {

BusController::BusController(Calendar& calendar, const Network& network, std::size_t devices)
    : calendar_(&calendar),
      control_(network.control),
      step_(network.control_delay),
      devices_(devices),
      buses_(network.buses) {
  for (std::size_t bus = 0; bus < buses_.size(); ++bus) {
    buses_[bus].device = bus * devices / buses_.size();
    free_buses_.push_back(bus);
  }
}

void BusController::request(JobId job, std::size_t device, double waiting_since) {
  waiting_.emplace(control_ == BusControl::central ? waiting_since : static_cast<double>(device),
                   job);
  if (control_ != BusControl::token) {
    grant_free_buses();
    return;
  }
  for (std::size_t bus = 0; bus < buses_.size(); ++bus) {
    if (!buses_[bus].held) {
      aim(bus, device);
    }
  }
}

void BusController::release(std::size_t bus) {
  buses_[bus].held = false;
  buses_[bus].since = calendar_->now();
  if (control_ == BusControl::token) {
    aim_at_nearest(bus);
  } else {
    free_buses_.push_back(bus);
    grant_free_buses();
  }
}

void BusController::grant_free_buses() {
  while (!waiting_.empty() && !free_buses_.empty()) {
    const auto [place, job] = *waiting_.begin();
    const std::size_t bus = free_buses_.back();
    waiting_.erase(waiting_.begin());
    free_buses_.pop_back();
    buses_[bus].promised = job;
    const double delay = control_ == BusControl::daisy_chain ? (place + 1) * step_ : 0;
    calendar_->schedule(delay, Calendar::Kind::transfer_end, static_cast<std::uint32_t>(bus));
  }
}

double BusController::steps_to(const Bus& bus, std::size_t device) const {
  const auto ring = static_cast<double>(devices_);
  const auto first_pass = static_cast<double>((device + devices_ - bus.device - 1) % devices_ + 1);
  const double gone = step_ > 0 ? (calendar_->now() - bus.since) / step_ : 0;
  return first_pass + ring * std::max(std::ceil((gone - first_pass) / ring), 0.0);
}

// An idle token takes no events: where it is follows from when it left its last stop.
void BusController::aim(std::size_t bus, std::size_t device) {
  Bus& token = buses_[bus];
  const double steps = steps_to(token, device);
  if (token.due == HUGE_VAL || steps < steps_to(token, token.target)) {
    const double delay =
        step_ > 0 ? std::max(token.since + steps * step_ - calendar_->now(), 0.0) : 0;
    token.target = device;
    token.due = calendar_->now() + delay;
    calendar_->schedule(delay, Calendar::Kind::transfer_end, static_cast<std::uint32_t>(bus));
  }
}

void BusController::aim_at_nearest(std::size_t bus) {
  buses_[bus].due = HUGE_VAL;
  if (!waiting_.empty()) {
    const auto next = waiting_.upper_bound(static_cast<double>(buses_[bus].device));
    aim(bus, static_cast<std::size_t>((next == waiting_.end() ? waiting_.begin() : next)->first));
  }
}

std::optional<JobId> BusController::on_event(std::size_t bus) {
  Bus& token = buses_[bus];
  if (control_ != BusControl::token) {
    return token.promised;
  }
  if (token.held || token.due != calendar_->now()) {
    return std::nullopt;
  }
  token.device = token.target;
  token.since = calendar_->now();
  const auto first = waiting_.lower_bound(static_cast<double>(token.device));
  if (first == waiting_.end() || first->first != static_cast<double>(token.device)) {
    aim_at_nearest(bus);  // Another token came first.
    return std::nullopt;
  }
  token.held = true;
  return waiting_.extract(first).mapped();
}

}  // namespace crosspoint
