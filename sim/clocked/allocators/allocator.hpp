#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "sim/clocked/allocators/bit_matrix.hpp"

namespace crosspoint {

/// An input and an output of one switch, by their numbers on their Sides.
struct Pair {
  std::uint32_t input;
  std::uint32_t output;

  bool operator==(const Pair&) const = default;
};

/// The ports that can still be matched in this step.
struct FreePorts {
  BitSet inputs;
  BitSet outputs;
};

struct AllocatorSetup {
  Side inputs;
  Side outputs;
  std::size_t iterations = 1;
  bool has_speculation = false;   ///< Whether some bids will be speculative.
  DrawSequence* draws = nullptr;  ///< It must outlive the allocator.
  /// How much waits behind a bid, which is at least 1.
  std::function<std::uint32_t(Pair)> weight;
};

/// Matches inputs to outputs in each of several switches. It keeps the bids until they are
/// withdrawn, so a switch whose queues seldom run empty has little to tell it.
class Allocator {
 public:
  virtual ~Allocator() = default;

  void add(Pair bid) {
    add_speculative(bid);
    if (firm_) {
      firm_->insert(row_of(bid), column_of(bid));
    }
  }
  /// A bid that may come to nothing if it wins. Some allocators put it after the others.
  void add_speculative(Pair bid) { bids_.insert(row_of(bid), column_of(bid)); }

  /// For allocators without speculation.
  void withdraw_if(bool condition, Pair bid) {
    bids_.erase_if(condition, row_of(bid), column_of(bid));
  }
  void withdraw_all() {
    bids_.clear();
    if (firm_) {
      firm_->clear();
    }
  }

  /// `visit` may withdraw the bid that it is given.
  void for_each_bid(auto visit) const {
    bids_.rows().for_each([&](std::uint32_t row) {
      bids_.for_each_in(row, [&](std::uint32_t column) { visit(pair_of(row, column)); });
    });
  }

  /// Grants bids between free ports, at most one for each port, and takes those ports out of
  /// `free`. The result lasts until the next call.
  virtual std::span<const Pair> match(FreePorts& free) = 0;

 protected:
  /// Which side has the rows of the bids' matrix.
  enum class Rows { inputs, outputs };

  Allocator(const AllocatorSetup& setup, Rows rows, bool prefers_firm_bids)
      : by_input_(rows == Rows::inputs),
        bids_(by_input_ ? setup.inputs : setup.outputs, by_input_ ? setup.outputs : setup.inputs) {
    if (prefers_firm_bids && setup.has_speculation) {
      firm_ = bids_;
    }
  }

  const BitMatrix& bids() const { return bids_; }
  /// The bids that are not speculative, if there are others and this allocator tells them apart.
  const std::optional<BitMatrix>& firm_bids() const { return firm_; }

  Pair pair_of(std::uint32_t row, std::uint32_t column) const {
    return by_input_ ? Pair{row, column} : Pair{column, row};
  }

 private:
  std::uint32_t row_of(Pair bid) const { return by_input_ ? bid.input : bid.output; }
  std::uint32_t column_of(Pair bid) const { return by_input_ ? bid.output : bid.input; }

  bool by_input_;
  BitMatrix bids_;
  std::optional<BitMatrix> firm_;
};

using AllocatorFactory = std::unique_ptr<Allocator>(const AllocatorSetup& setup);

struct AllocatorDesign {
  std::string_view name;  ///< The value of network.allocator that it stands for.
  AllocatorFactory* make;
};

const std::vector<AllocatorDesign>& allocator_designs();
std::unique_ptr<Allocator> make_allocator(std::string_view name, const AllocatorSetup& setup);

// The first three are defined in separable.cpp, and the others in the files of their names.
AllocatorFactory make_islip;
AllocatorFactory make_pim;
AllocatorFactory make_separable;
AllocatorFactory make_wavefront;
AllocatorFactory make_maximum_weight;

}  // namespace crosspoint
