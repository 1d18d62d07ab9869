// The replies of modules that answer every request in the cycle of its arrival. The first reply of
// each stands at its port, which vectors fill. The few that must wait behind it are in lists.
#if defined(CROSSPOINT_PROMPT_REPLIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PROMPT_REPLIES_INL
#undef CROSSPOINT_PROMPT_REPLIES_INL
#else
#define CROSSPOINT_PROMPT_REPLIES_INL
#endif

#include "sim/vector/ports-inl.hpp"
#include "support/fifo.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class PromptReplies {
 public:
  /// A reply keeps its place at the front, so none may overtake or come back.
  static bool suits(const Scenario& scenario) {
    const Network& network = scenario.network;
    return network.replied() && !modules_queue(scenario) && scenario.memories.latency == 0 &&
           scenario.traffic.classes.size() == 1 && network.switch_kind->refusal == Refusal::stays;
  }

  explicit PromptReplies(std::size_t modules)
      : lengths_(modules), waiting_(modules * lanes), chosen_(modules) {}

  /// The replies of a module.
  HWY_INLINE Vector count(std::size_t module, const Ports& fronts) const {
    return hn::Add(lengths_[module].load(), fronts[module].present.load());
  }

  /// Moves up the replies whose fronts have left, and adds those to the `requests`.
  HWY_NOINLINE void add(const Ports& requests, Ports& fronts) {
    for (std::size_t module = 0; module < fronts.size(); ++module) {
      const Port& request = requests[module];
      Port& front = fronts[module];
      const Mask is_free = hn::Eq(count(module, fronts), zero());
#pragma GCC unroll 4
      for (const auto field : fields) {
        (front.*field).store((request.*field).load(), is_free);
      }
      const Mask must_wait = hn::AndNot(is_free, request.is_present());
      const Mask moves_up = hn::AndNot(front.is_present(), positive(lengths_[module].load()));
      chosen_.append(places(module), hn::Or(must_wait, moves_up));
      front.present.store(request.present.load(), is_free);
    }
    for (const Word place : chosen_.take()) {
      pass_through_list(place, requests[place / lanes], fronts[place / lanes]);
    }
  }

 private:
  static constexpr std::array fields{&Port::birth, &Port::entered, &Port::processor, &Port::path};
  using Reply = std::array<Word, fields.size()>;

  void pass_through_list(Word place, const Port& request, Port& front) {
    const std::size_t lane = place % lanes;
    Fifo<Reply>& list = waiting_[place];
    if (request.present.lane[lane] != 0) {
      Reply reply{};
      std::ranges::transform(fields, reply.begin(),
                             [&](Cell Port::*field) { return (request.*field).lane[lane]; });
      list.push(reply);
    }
    if (std::exchange(front.present.lane[lane], 1) == 0) {
      const Reply reply = list.pop();
      for (std::size_t index = 0; index < fields.size(); ++index) {
        (front.*fields[index]).lane[lane] = reply[index];
      }
    }
    lengths_.words()[place] = static_cast<Word>(list.size());
  }

  CellRow lengths_;  ///< Of the lists.
  std::vector<Fifo<Reply>> waiting_;
  WorkList chosen_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
