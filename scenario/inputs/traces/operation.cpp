#include "scenario/inputs/traces/operation.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "scenario/inputs/labels.hpp"

namespace crosspoint {
namespace {

[[gnu::noinline]] std::optional<Operation> look_up_operation(std::string_view word) {
  constexpr std::array<std::pair<Operation, std::string_view>, 6> vocabulary{{
      {Operation::read,
       "r rd read l ld load get gets getx readreq readex readexreq readsharedreq readcleanreq "
       "prefetch rfo pmemrd plockrd"},
      {Operation::write,
       "w wr write s st store put writereq writelinereq wb writeback writebackdirty "
       "writebackclean pmemwr plockwr boff"},
      {Operation::modify, "m modify rmw"},
      {Operation::fetch, "i if ifetch fetch pfetch"},
      {Operation::other, "u req request generated atomic amo"},
      {Operation::none,
       "resp rsp response reply ack readresp readexresp writeresp act activate pre precharge ref "
       "refresh nop fence barrier moved refused returned lost merged split arrived served "
       "delivered"},
  }};
  const Heading plain(word);
  for (const auto& [operation, names] : vocabulary) {
    if (plain.is_one_of(names)) {
      return operation;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Operation> operation_named(std::string_view word) {
  // A trace has few such words, and repeats them millions of times.
  struct Recent {
    std::array<char, 20> letters{};
    std::size_t size = 0;
    std::optional<Operation> meaning;
  };
  constexpr std::size_t places = 64;
  thread_local std::array<Recent, places> recent{};
  if (word.empty() || word.size() > recent[0].letters.size()) {
    return look_up_operation(word);
  }
  Recent& known = recent[(static_cast<unsigned char>(word.front()) + 7 * word.size()) % places];
  if (!std::ranges::equal(word, std::span(known.letters).first(known.size),
                          [](char one, char other) { return one == other; })) {
    known = {.size = word.size(), .meaning = look_up_operation(word)};
    std::ranges::copy(word, known.letters.begin());
  }
  return known.meaning;
}

}  // namespace crosspoint
