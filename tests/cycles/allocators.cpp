// The allocators against slow and obvious versions of their rules, on random bids.
#include <random>
#include <set>

#include "sim/clocked/allocators/allocator.hpp"
#include "tests/support/catch.hpp"

namespace crosspoint::allocators {
namespace {

/// For each input and output of one switch, the weight of its bid, or 0 for none.
using Weights = std::vector<std::vector<std::uint32_t>>;
/// Inputs and outputs.
using Matching = std::set<std::pair<std::size_t, std::size_t>>;

/// An allocator for three switches, of which the last is looked at. The others make the same bids.
class Bench {
 public:
  Bench(const std::string& name, std::size_t inputs, std::size_t outputs, std::size_t iterations)
      : inputs_(3, inputs), outputs_(3, outputs) {
    const auto weight = [this](Pair bid) {
      return weights_[inputs_.index_of(bid.input)][outputs_.index_of(bid.output)];
    };
    allocator_ = make_allocator(name, {inputs_, outputs_, iterations, false, &draws_, weight});
  }

  const Weights& draw_bids() {
    const std::size_t one_in = 1 + generator_() % (1 + outputs_.ports);
    weights_.assign(inputs_.ports, std::vector<std::uint32_t>(outputs_.ports));
    allocator_->withdraw_all();
    for (std::size_t input = 0; input < inputs_.ports; ++input) {
      for (std::size_t output = 0; output < outputs_.ports; ++output) {
        weights_[input][output] =
            generator_() % one_in == 0 ? static_cast<std::uint32_t>(1 + generator_() % 9) : 0;
        for (std::size_t node = 0; node < 3 && weights_[input][output] > 0; ++node) {
          allocator_->add({inputs_.port(node, input), outputs_.port(node, output)});
        }
      }
    }
    return weights_;
  }

  Matching match() {
    FreePorts free{BitSet(inputs_.size()), BitSet(outputs_.size())};
    free.inputs.insert_all();
    free.outputs.insert_all();
    Matching found;
    for (const auto [input, output] : allocator_->match(free)) {
      if (inputs_.switch_of(input) == 2) {
        found.emplace(inputs_.index_of(input), output - outputs_.port(2, 0));
      }
    }
    return found;
  }

 private:
  Side inputs_;
  Side outputs_;
  Weights weights_;
  std::mt19937 generator_{1};
  DrawSequence draws_{RandomStream(1, 0, Purpose::allocation)};
  std::unique_ptr<Allocator> allocator_;
};

bool is_free(const Matching& matching, std::size_t input, std::size_t output) {
  return std::ranges::none_of(
      matching, [&](const auto& pair) { return pair.first == input || pair.second == output; });
}

/// The first of `count` numbers from `pointer` on, going round, that passes `test`; or `count`.
std::size_t next_in_turn(std::size_t pointer, std::size_t count, auto test) {
  for (std::size_t ahead = 0; ahead < count; ++ahead) {
    if (test((pointer + ahead) % count)) {
      return (pointer + ahead) % count;
    }
  }
  return count;
}

/// McKeown's (1999) three steps. The columns grant, and the rows accept.
struct SlowIslip {
  Matching match(std::size_t iterations, auto bids) {
    Matching matching;
    for (std::size_t iteration = 0; iteration < iterations; ++iteration) {
      std::vector<std::size_t> grants;
      for (std::size_t column = 0; column < columns.size(); ++column) {
        grants.push_back(next_in_turn(columns[column], rows.size(), [&](std::size_t row) {
          return bids(row, column) && is_free(matching, row, column);
        }));
      }
      for (std::size_t row = 0; row < rows.size(); ++row) {
        accept(row, grants, iteration == 0, matching);
      }
    }
    return matching;
  }

  void accept(std::size_t row, const std::vector<std::size_t>& grants, bool is_first,
              Matching& matching) {
    const std::size_t column = next_in_turn(rows[row], columns.size(),
                                            [&](std::size_t each) { return grants[each] == row; });
    if (column < columns.size()) {
      matching.emplace(row, column);
      rows[row] = is_first ? column + 1 : rows[row];
      columns[column] = is_first ? row + 1 : columns[column];
    }
  }

  std::vector<std::size_t> rows;  ///< The pointers, like the next.
  std::vector<std::size_t> columns;
};

auto switch_sizes() {
  return Catch::Generators::table<std::size_t, std::size_t>(
      {{1, 1}, {2, 2}, {3, 5}, {7, 2}, {64, 3}, {5, 130}, {70, 9}});
}

TEST_CASE("iSLIP follows its three steps, and the separable allocator their mirror image") {
  const auto [inputs, outputs] = GENERATE(switch_sizes());
  const std::size_t iterations = GENERATE(1, 3);
  Bench islip("islip", inputs, outputs, iterations);
  Bench separable("separable", outputs, inputs, iterations);
  SlowIslip slow{std::vector<std::size_t>(inputs), std::vector<std::size_t>(outputs)};
  SlowIslip mirror = slow;
  for (int cycle = 0; cycle < 30; ++cycle) {
    const Weights& bids = islip.draw_bids();
    CHECK(islip.match() == slow.match(iterations, [&](std::size_t input, std::size_t output) {
      return bids[input][output] > 0;
    }));
    const Weights& others = separable.draw_bids();
    Matching mirrored;
    for (const auto& [input, output] : separable.match()) {
      mirrored.emplace(output, input);
    }
    CHECK(mirrored == mirror.match(iterations, [&](std::size_t output, std::size_t input) {
      return others[input][output] > 0;
    }));
  }
}

TEST_CASE("A wavefront grants diagonal by diagonal, from one that moves on") {
  const auto [inputs, outputs] = GENERATE(switch_sizes());
  const std::size_t diagonals = std::max(inputs, outputs);
  Bench bench("wavefront", inputs, outputs, 1);
  std::size_t first = 0;
  for (int cycle = 0; cycle < 30; ++cycle) {
    const Weights& bids = bench.draw_bids();
    Matching expected;
    for (std::size_t diagonal = first; diagonal < first + diagonals; ++diagonal) {
      for (std::size_t input = 0; input < inputs; ++input) {
        const std::size_t output = (diagonal + diagonals - input) % diagonals;
        if (output < outputs && bids[input][output] > 0 && is_free(expected, input, output)) {
          expected.emplace(input, output);
        }
      }
    }
    CHECK(bench.match() == expected);
    first += expected.empty() ? 0 : 1;
  }
}

/// Tries every matching of the inputs from `input` on. `taken` has a bit for each output.
std::uint32_t heaviest(const Weights& weights, std::size_t input = 0, unsigned taken = 0) {
  if (input == weights.size()) {
    return 0;
  }
  std::uint32_t best = heaviest(weights, input + 1, taken);
  for (std::size_t output = 0; output < weights[input].size(); ++output) {
    if (weights[input][output] > 0 && (taken >> output & 1U) == 0) {
      best = std::max(best,
                      weights[input][output] + heaviest(weights, input + 1, taken | 1U << output));
    }
  }
  return best;
}

/// Requires that `matching` is one, and of bids.
std::uint32_t weight_of(const Matching& matching, const Weights& bids) {
  Matching seen;
  std::uint32_t sum = 0;
  for (const auto& [input, output] : matching) {
    REQUIRE((is_free(seen, input, output) && bids.at(input).at(output) > 0));
    seen.emplace(input, output);
    sum += bids[input][output];
  }
  return sum;
}

TEST_CASE("No matching is heavier than that of maximum-weight") {
  const auto [inputs, outputs] =
      GENERATE(table<std::size_t, std::size_t>({{6, 6}, {3, 7}, {7, 3}}));
  Bench bench("maximum-weight", inputs, outputs, 1);
  for (int cycle = 0; cycle < 200; ++cycle) {
    const Weights& bids = bench.draw_bids();
    CHECK(weight_of(bench.match(), bids) == heaviest(bids));
  }
}

TEST_CASE("With enough iterations PIM leaves no bid between free ports") {
  const auto [inputs, outputs] = GENERATE(switch_sizes());
  Bench bench("pim", inputs, outputs, 200);
  for (int cycle = 0; cycle < 30; ++cycle) {
    const Weights& bids = bench.draw_bids();
    const Matching matching = bench.match();
    weight_of(matching, bids);
    std::size_t left = 0;
    for (std::size_t pair = 0; pair < inputs * outputs; ++pair) {
      const std::size_t input = pair / outputs;
      left += bids[input][pair % outputs] > 0 && is_free(matching, input, pair % outputs) ? 1 : 0;
    }
    CHECK(left == 0);
  }
}

}  // namespace
}  // namespace crosspoint::allocators
