// Each line names a router or a node, and then those that it is linked to, each perhaps with a
// latency: "router 0 node 0 router 1 15". A link goes both ways, but a latency holds for one.
#include "scenario/booksim/anynet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <map>
#include <sstream>

#include "support/input_error.hpp"

namespace crosspoint::booksim {
namespace {

class AnynetReader {
 public:
  explicit AnynetReader(const std::string& file) : origin_{file} {}

  void read_line(const std::string& line) {
    ++origin_.line;
    std::istringstream stream(line.substr(0, std::min(line.find('#'), line.find("//"))));
    words_.assign(std::istream_iterator<std::string>(stream), {});
    next_ = 0;
    if (words_.empty()) {
      return;
    }
    const Vertex head = vertex();
    while (next_ < words_.size()) {
      const Vertex other = vertex();
      const bool has_latency =
          next_ < words_.size() && words_[next_] != "router" && words_[next_] != "node";
      add(head, other, has_latency ? number("a latency", 1, 1000) : 1);
    }
  }

  /// In this order the ports of each switch are numbered as BookSim's are.
  Value::List links() const {
    Value::List all;
    const auto name = [](char letter, std::int64_t number) {
      return Value{fmt::format("{}{}", letter, number)};
    };
    for (const auto& [node, router] : nodes_) {
      all.push_back({Value::List{name('p', node), name('r', router)}});
      all.push_back({Value::List{name('m', node), name('r', router)}});
    }
    const bool is_symmetric = std::ranges::all_of(latencies_, [this](const auto& link) {
      return latencies_.at({link.first.second, link.first.first}) == link.second;
    });
    for (const auto& [ends, latency] : latencies_) {
      const Value from = name('r', ends.first);
      const Value to = name('r', ends.second);
      if (!is_symmetric) {
        all.push_back(
            {Value::Table{{"from", from}, {"to", to}, {"delay", {latency}}, {"one_way", {true}}}});
      } else if (ends.first < ends.second) {
        all.push_back({latency == 1 ? Value::List{from, to} : Value::List{from, to, {latency}}});
      }
    }
    return all;
  }

 private:
  struct Vertex {
    bool is_node;
    std::int64_t number;
  };

  std::int64_t number(const char* what, std::int64_t least, std::int64_t most) {
    const std::string word = next_ < words_.size() ? words_[next_++] : "";
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc{} || *end != '\0' || value < least || value > most) {
      throw InputError(origin_,
                       fmt::format("{:?} is not {} from {} to {}", word, what, least, most));
    }
    return value;
  }

  Vertex vertex() {
    const std::string& kind = words_[next_++];
    if (kind != "router" && kind != "node") {
      throw InputError(origin_, fmt::format("{:?} is neither router nor node", kind));
    }
    return {kind == "node", number("a number", 0, 65'535)};
  }

  void add(Vertex one, Vertex other, std::int64_t latency) {
    if (one.is_node == other.is_node && (one.is_node || one.number == other.number)) {
      throw InputError(origin_, one.is_node ? "a node cannot be linked to a node"
                                            : "a router cannot be linked to itself");
    }
    if (!one.is_node && !other.is_node) {
      latencies_[{one.number, other.number}] = latency;
      latencies_.try_emplace({other.number, one.number}, 1);
      return;
    }
    const auto [node, router] = one.is_node ? std::pair(one, other) : std::pair(other, one);
    if (latency != 1) {
      throw InputError(origin_,
                       "the link of a node cannot be imported with a latency other than 1");
    }
    if (nodes_.try_emplace(node.number, router.number).first->second != router.number) {
      throw InputError(origin_, fmt::format("node {} is linked to two routers", node.number));
    }
  }

  Origin origin_;
  std::vector<std::string> words_;  ///< Of the line in hand.
  std::size_t next_ = 0;
  std::map<std::int64_t, std::int64_t> nodes_;  ///< The router of each.
  std::map<std::pair<std::int64_t, std::int64_t>, std::int64_t> latencies_;
};

}  // namespace

Value::List read_anynet(std::string_view text, const std::string& file) {
  AnynetReader reader(file);
  std::istringstream lines{std::string(text)};
  for (std::string line; std::getline(lines, line);) {
    reader.read_line(line);
  }
  return reader.links();
}

}  // namespace crosspoint::booksim
