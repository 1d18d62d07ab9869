// The Issuers and the AddressStreams of the plain engine, for all lanes at once.
#if defined(CROSSPOINT_ISSUERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_ISSUERS_INL
#undef CROSSPOINT_ISSUERS_INL
#else
#define CROSSPOINT_ISSUERS_INL
#endif

#include <cmath>
#include <optional>

#include "sim/vector/terminals/requests-inl.hpp"
#include "sim/vector/times-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// Whether each bursty source is on.
class Bursts {
 public:
  explicit Bursts(const Scenario& scenario)
      : stays_on_(bound_of(1 - 1 / *scenario.traffic.burst)),
        comes_on_(bound_of(1 / scenario.traffic.idle)),
        bounds_(scenario.processors.count, bound_of(scenario.on_share())) {}

  HWY_INLINE Mask is_on(std::size_t processor, Streams::Words words, Mask running) {
    auto& [high, low] = bounds_[processor];
    const Vector first = hn::ShiftRight<1>(words.first);
    const Vector rest = hn::Or(hn::ShiftRight<10>(hn::ShiftLeft<31>(words.first)),
                               hn::ShiftRight<11>(words.second));
    const Mask on =
        choose(hn::Eq(first, high.load()), less(rest, low.load()), hn::Lt(first, high.load()));
    high.store(hn::IfThenElse(on, stays_on_.high.load(), comes_on_.high.load()), running);
    low.store(hn::IfThenElse(on, stays_on_.low.load(), comes_on_.low.load()), running);
    return on;
  }

 private:
  /// A probability as a bound on the 53 bits of RandomStream::uniform(): 31 of them, and 22.
  struct Bound {
    Cell high;
    Cell low;
  };

  static Bound bound_of(double probability) {
    const auto bits = static_cast<std::uint64_t>(std::ceil(probability * 0x1p53));
    Bound bound;
    bound.high.lane.fill(static_cast<Word>(bits >> 22U));
    bound.low.lane.fill(static_cast<Word>(bits % (1U << 22U)));
    return bound;
  }

  Bound stays_on_;
  Bound comes_on_;
  std::vector<Bound> bounds_;  ///< For each processor's next cycle.
};

/// How long each processor has yet to think.
class Thoughts {
 public:
  /// `think` must outlive it.
  Thoughts(const Time& think, std::size_t processors)
      : think_(&think), times_(think), steps_left_(processors) {}

  /// Runs a cycle, and says where the processor issues in it.
  HWY_INLINE Mask step(std::size_t processor, Cycle now, const Streams& pacing, Mask running) {
    const Mask begins = hn::And(running, hn::Eq(steps_left_[processor].load(), zero()));
    const Vector time = now == 0 ? first_time(processor, pacing)
                                 : times_.draw(pacing, splat(now), splat(2 * processor), begins);
    const Vector left = minus(
        hn::IfThenElse(begins, hn::Add(time, splat(1)), steps_left_[processor].load()), running);
    steps_left_[processor].store(left);
    return hn::And(running, hn::Eq(left, zero()));
  }

 private:
  /// A processor's first think time, which is cut short at random.
  HWY_NOINLINE Vector first_time(std::size_t processor, const Streams& pacing) const {
    Cell times;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const RandomStream& own = pacing.of_lane(lane);
      times.lane[lane] = static_cast<Word>(std::round(think_->draw(own.uniform(0, 2 * processor)) *
                                                      own.uniform(0, 2 * processor + 1)));
    }
    return times.load();
  }

  const Time* think_;
  TimeDrawer times_;
  CellRow steps_left_;  ///< The cycle of the issue included; 0 before the next time is drawn.
};

/// The addresses of the `stream` pattern.
class Runs {
 public:
  Runs(const Scenario& scenario, std::size_t first_replication)
      : random_(scenario.run.seed, first_replication, Purpose::address),
        lengths_(scenario.traffic.run_length),
        modules_(scenario.module_count()),
        interleaved_(scenario.traffic.mapping == AddressMapping::interleaved || modules_ == 1),
        stride_(interleaved_ ? scenario.traffic.stride % modules_ : scenario.traffic.stride),
        runs_(scenario.processors.count) {}

  /// The module of the request that the processor `issues`.
  HWY_INLINE Vector next(std::size_t processor, Mask issues) {
    auto& [number, requests_left, address] = runs_[processor];
    Vector next = hn::Add(address.load(), splat(stride_));
    if (const Mask begins = hn::AndNot(positive(requests_left.load()), issues); any(begins)) {
      const Vector word = random_.draw(number.load(), splat(2 * processor)).first;
      next = hn::IfThenElse(begins, interleaved_ ? scaled(word, modules_) : word, next);
      requests_left.store(lengths_.draw(random_, number.load(), splat(2 * processor + 1), begins),
                          begins);
      number.store(plus(number.load(), begins));
    }
    next = interleaved_ ? wrapped(next, modules_) : next;
    address.store(next, issues);
    requests_left.store(minus(requests_left.load(), issues));
    return interleaved_ ? next : folded(next);
  }

 private:
  struct Run {
    Cell number;
    Cell requests_left;
    Cell address;
  };

  /// As xor_module(). Each step doubles the digits that the lowest one has gathered.
  HWY_INLINE Vector folded(Vector address) const {
    for (int shift = std::countr_zero(modules_); shift < 32; shift *= 2) {
      address = hn::Xor(address, hn::ShiftRightSame(address, shift));
    }
    return hn::And(address, splat(modules_ - 1));
  }

  Streams random_;
  TimeDrawer lengths_;
  std::size_t modules_;
  bool interleaved_;
  std::size_t stride_;
  std::vector<Run> runs_;
};

/// Decides when the processors issue requests, and to which modules.
class LaneIssuer {
 public:
  LaneIssuer(const Workload& workload, std::size_t first_replication)
      : requests_(workload, first_replication),
        pacing_(workload.scenario().run.seed, first_replication, Purpose::pacing) {
    const Scenario& scenario = workload.scenario();
    if (scenario.bursty()) {
      bursts_.emplace(scenario);
    }
    if (scenario.processors.think) {
      thoughts_.emplace(*scenario.processors.think, scenario.processors.count);
    }
    if (scenario.traffic.streamed()) {
      runs_.emplace(scenario, first_replication);
    }
  }

  const RequestDrawer& requests() const { return requests_; }
  /// Whether requests() alone gives all requests of a processor that is running.
  bool is_bernoulli() const { return !bursts_ && !thoughts_ && !runs_; }
  /// Whether the cycle in which a processor issues is not one of computing.
  bool thinks() const { return thoughts_.has_value(); }

  void begin_cycle(Cycle now) { requests_.begin_cycle(now); }

  HWY_INLINE Arrivals step(std::size_t processor, Cycle now, Mask running) {
    auto [issues, module] = requests_.of(processor);
    issues =
        thoughts_ ? thoughts_->step(processor, now, pacing_, running) : hn::And(issues, running);
    if (bursts_) {
      issues = hn::And(issues, bursts_->is_on(processor, pacing_.draw(now, processor), running));
    }
    return {issues, runs_ ? runs_->next(processor, issues) : module};
  }

 private:
  RequestDrawer requests_;
  Streams pacing_;
  std::optional<Bursts> bursts_;
  std::optional<Thoughts> thoughts_;
  std::optional<Runs> runs_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
