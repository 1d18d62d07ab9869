#include "crosspoint/campaign/table.hpp"

#include <fmt/format.h>

namespace crosspoint {
namespace {

struct Speller {
  std::string operator()(std::monostate /*nothing*/) const { return ""; }
  std::string operator()(const auto& content) const { return fmt::to_string(content); }
};

}  // namespace

std::string to_text(const Cell& cell) {
  return std::visit(Speller{}, cell);
}

}  // namespace crosspoint
