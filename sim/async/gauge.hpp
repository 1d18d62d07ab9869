#pragma once

namespace crosspoint {

/// A level that changes in steps, and its integral over time.
class Gauge {
 public:
  double level() const { return level_; }
  double area(double now) const { return area_ + level_ * (now - since_); }

  void add(double change, double now) {
    area_ = area(now);
    since_ = now;
    level_ += change;
  }

 private:
  double level_ = 0;
  double area_ = 0;
  double since_ = 0;
};

}  // namespace crosspoint
