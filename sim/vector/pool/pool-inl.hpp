// The packets of all lanes. Each stays where it was put, and queues and links hold its number.
#if defined(CROSSPOINT_POOL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_POOL_INL
#undef CROSSPOINT_POOL_INL
#else
#define CROSSPOINT_POOL_INL
#endif

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "sim/clocked/switches/refusal.hpp"
#include "sim/vector/ports-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// Numbers its packets from 1, so that 0 can stand for none.
class LanePool {
 public:
  /// The part of a packet that queues read, apart from the rest so that it stays in the cache.
  ///
  ///     route:  | priority | outputs of the stages, the last one lowest |
  ///              31      29 28                                         0
  struct Node {
    Word next;  ///< Means nothing in the last packet of a queue.
    Word route;
  };
  static constexpr int priority_shift = 29;

  /// The rest of a packet is a record of these words, in the order of LanePacket. Where nobody
  /// reads more, it ends after the two times.
  enum class Field { birth, entered, processor, module, service, flits, priority, path };

  explicit LanePool(const Scenario& scenario)
      : in_use_(scenario),
        keeps_all_(in_use_.processor || in_use_.module || in_use_.priority || in_use_.service ||
                   in_use_.path ||
                   refusal_at_sender(scenario, Direction::requests) == Refusal::returns_to_sender),
        record_words_(place_of(keeps_all_ ? Field::path : Field::entered) + 1),
        records_(record_words_) {}

  /// Makes room for `count` calls of add().
  void reserve(std::size_t count) {
    if (stock_size_ < count) {
      restock(count);
    }
  }

  HWY_INLINE Word add(const Port& port, std::size_t lane, Word route) {
    const Word id = new_packet(route);
    at(id, Field::birth) = port.birth.lane[lane];
    at(id, Field::entered) = port.entered.lane[lane];
    if (keeps_all_) {
      at(id, Field::processor) = port.processor.lane[lane];
      at(id, Field::module) = port.module.lane[lane];
      at(id, Field::service) = port.service.lane[lane];
      at(id, Field::flits) = port.flits.lane[lane];
      at(id, Field::priority) = port.priority.lane[lane];
      at(id, Field::path) = in_use_.path ? port.path.lane[lane] : 0;
    }
    return id;
  }
  /// For packets that are turned back, as is packet().
  Word add(const LanePacket& packet) {
    const Word id = new_packet(packet.priority << priority_shift);
    std::memcpy(&at(id, Field::birth), &packet, sizeof(packet));
    return id;
  }

  // A packet stays readable until the next add().
  HWY_INLINE void remove(Word id) { removed_[removed_count_++] = id; }
  HWY_INLINE void remove(Vector ids, Mask chosen) {
    store_words(compress(ids, chosen), removed_.data() + removed_count_);
    removed_count_ += hn::CountTrue(lane_tag, chosen);
  }

  LanePacket packet(Word id) const {
    LanePacket packet{};
    std::memcpy(&packet, &records_[id * record_words_], sizeof(packet));
    return packet;
  }
  Node* nodes() { return nodes_.data(); }

  Word field(Field field, Word id) const { return records_[id * record_words_ + place_of(field)]; }
  HWY_INLINE Vector field(Field field, Vector ids) const {
    return gather(records_.data() + place_of(field), hn::Mul(ids, splat(record_words_)));
  }

  /// Shows the packets `ids` at a port.
  HWY_INLINE void show(Vector ids, Port& port) const {
    port.present.store(flag(positive(ids)));
    port.birth.store(field(Field::birth, ids));
    port.entered.store(field(Field::entered, ids));
    if (in_use_.processor) {
      port.processor.store(field(Field::processor, ids));
    }
    if (in_use_.module) {
      port.module.store(field(Field::module, ids));
    }
    if (in_use_.priority) {
      port.priority.store(field(Field::priority, ids));
    }
    if (in_use_.path) {
      port.path.store(field(Field::path, ids));
    }
    if (in_use_.service) {
      port.service.store(field(Field::service, ids));
    }
  }

 private:
  static constexpr std::size_t place_of(Field field) { return static_cast<std::size_t>(field); }
  HWY_INLINE Word& at(Word id, Field field) {
    return records_[id * record_words_ + place_of(field)];
  }

  HWY_INLINE Word new_packet(Word route) {
    const Word id = stock_[--stock_size_];
    nodes_[id].route = route;
    return id;
  }

  /// Takes free numbers in a sweep round the pool. Packets that enter together then lie together,
  /// and as they also travel together, the cache holds the few stretches that a cycle touches.
  HWY_NOINLINE void restock(std::size_t count) {
    std::uint8_t* const is_free = is_free_.data();
    for (const Word id : std::span(removed_).first(removed_count_)) {
      is_free[id] = 1;
    }
    free_count_ += std::exchange(removed_count_, 0);
    // A pool that is nearly full would be swept for little.
    if (free_count_ < count + nodes_.size() / 8) {
      grow(count);
    }
    stock_.resize(std::max(stock_.size(), count));
    free_count_ -= count - stock_size_;
    sweep(count);
  }

  void sweep(std::size_t count) {
    std::uint8_t* const is_free = is_free_.data();
    Word* const stock = stock_.data();
    const std::size_t end = is_free_.size();
    std::size_t id = swept_;
    for (std::size_t size = stock_size_; size < count; id = id + 1 == end ? 0 : id + 1) {
      stock[size] = static_cast<Word>(id);
      size += std::exchange(is_free[id], 0);
    }
    swept_ = id;
    stock_size_ = count;
  }

  void grow(std::size_t count) {
    const std::size_t old = nodes_.size();
    const std::size_t size = old + old / 4 + count;
    if (size * record_words_ > INT32_MAX) {
      throw std::length_error("more packets are queued than the vector engine can number");
    }
    records_.reserve(size * record_words_);  // Else it would double.
    records_.resize(size * record_words_);
    nodes_.resize(size);
    removed_.resize(size + lanes);
    is_free_.resize(size, 1);
    free_count_ += size - old;
  }

  FieldsInUse in_use_;
  bool keeps_all_;
  std::size_t record_words_;
  std::vector<Word> records_;
  std::vector<Node> nodes_{1};

  // A number goes from the stock to a packet, is removed, marked as free, and swept into the stock.
  std::vector<Word> stock_;
  std::size_t stock_size_ = 0;
  std::vector<Word> removed_ = std::vector<Word>(lanes);  ///< With room for a vector to overhang.
  std::size_t removed_count_ = 0;
  std::vector<std::uint8_t> is_free_{0};
  std::size_t free_count_ = 0;
  std::size_t swept_ = 0;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
