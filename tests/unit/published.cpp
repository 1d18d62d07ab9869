// The marks of published figures. One unbuffered 2x2 switch at full load accepts 3/4.
#include <fmt/format.h>

#include "campaign/papers/reproduction.hpp"
#include "campaign/papers/shipped.hpp"
#include "support/text_file.hpp"
#include "tests/support/catch.hpp"

namespace crosspoint {
namespace {

std::vector<PublishedFigure> figure_with(const std::string& fields) {
  return parse_figures(
      "[[figure]]\nmodel = 'unbuffered'\nmeasure = 'acceptance'\nreason = 'Why.'\n"
      "set = ['network.switch=unbuffered', 'processors.count=2', 'processors.load=1']\n" +
          fields,
      "f.toml");
}

TEST_CASE("A figure gets its mark, and fails unless our value is the expected one") {
  using enum Mark;
  const std::string simulated = "printed = '0.5'\nmark = 'not reproduced'\nof_simulation = true\n";
  const auto [fields, mark, failed] = GENERATE_COPY(table<std::string, Mark, bool>({
      {"printed = '0.7'", reproduced, false},
      {"printed = '7'\nscale = 10.4", not_reproduced, true},
      {"printed = 'about 0.78'", reproduced, false},
      {"printed = 'about 0.8'", not_reproduced, true},
      {"printed = '0.7'\nours = '0.74'", reproduced, true},
      {"printed = '0.5'\nmark = 'not reproduced'\nours = '0.750'", not_reproduced, false},
      {"printed = '0.5'\nmark = 'not reproduced'\nours = '0.749'", not_reproduced, true},
      {"printed = '0.75'\nmark = 'fitted'", fitted, false},
      {"printed = '0.5'\nmark = 'fitted'", not_reproduced, true},
      {"printed = 'most'\nmark = 'undecided'\nours = '0.75'", undecided, false},
      {"printed = '0.75'\nmark = 'undecided'\nours = '0.76'", undecided, true},
      {simulated + "ours = '0.76 ± 0.01'", not_reproduced, false},
      {simulated + "ours = '0.80 ± 0.01'", not_reproduced, true},
      {"printed = '-1 to 1'\nagainst = 'simulation'", reproduced, false},
      {"printed = '> 5'\nagainst = 'simulation'", not_reproduced, true},
  }));
  INFO(fields);
  const Reproduction found = reproduce(figure_with(fields), 1).front();
  CHECK(found.mark == mark);
  CHECK(found.failed == failed);
}

TEST_CASE("A figure that cannot be read is refused before any work") {
  CHECK_THROWS_WITH(figure_with("printed = 'most'"), Catch::Contains("most is not a number"));
  CHECK_THROWS_WITH(figure_with("printed = '1'\nours = '1 ± x'"),
                    Catch::Contains("x is not a number"));
  CHECK_THROWS_WITH(figure_with("printed = '1'\nagainst = 'model'"),
                    Catch::Contains("a table, or \"simulation\""));
}

TEST_CASE("Every shipped figure can fail, and the manual counts them rightly") {
  std::vector<PublishedFigure> all;
  for (const auto& [name, text] : shipped_figures()) {
    std::ranges::move(parse_figures(text, std::string(name)), std::back_inserter(all));
  }
  for (const PublishedFigure& figure : all) {
    INFO(figure.citation << ", " << figure.where << ", " << figure.name);
    CHECK((figure.expected == Mark::reproduced || figure.expected == Mark::fitted ||
           !figure.ours.empty() || !figure.corrected.empty()));
  }
  const std::string manual = read_text_file(CROSSPOINT_SOURCE_DIR "/docs/theory/reproduction.md");
  for (const Mark mark :
       {Mark::reproduced, Mark::fitted, Mark::undecided, Mark::misprinted, Mark::not_reproduced}) {
    CHECK_THAT(manual, Catch::Contains(
                           fmt::format("| `{}` | {} |", to_string(mark),
                                       std::ranges::count(all, mark, &PublishedFigure::expected))));
  }
}

}  // namespace
}  // namespace crosspoint
