// Searches, against answers that closed forms and the papers give.
#include "campaign/search/search.hpp"

#include <cmath>

#include "campaign/papers/shipped.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
std::vector<Answer> answers(const std::string& settings, const std::string& example = "") {
  const std::string text(example.empty() ? "" : example_named(example).text);
  return search(read_document(text, {}, overrides_of(settings)), {}, {}).answers;
}

double number(const std::optional<Value>& value) {
  return value.value().number().value();
}

void check_covers(const Answer& answer, double truth, double relative_width) {
  REQUIRE(answer.status == Answer::Status::found);
  CHECK(number(answer.low) <= truth);
  CHECK(number(answer.high) >= truth);
  CHECK(number(answer.high) - number(answer.low) <= relative_width * truth);
}

const std::string one_queue =
    "topology=crossbar timing=asynchronous count=1 service={exponential=1} ";

TEST_CASE("The interval of a saturation load covers the capacity of the busiest module", "[long]") {
  check_covers(answers("count=4 queue=unbounded pattern=hot-spot fraction=1").at(0), 0.25, 0.05);
  // The first processor's module gets 0.6 + 0.4 / 2 from each of the two.
  check_covers(
      answers(
          "topology=crossbar timing=asynchronous count=2 service=2 pattern=hot-spot fraction=0.6")
          .at(0),
      1 / 3.2, 0.05);
}

TEST_CASE("A model's saturation load is the highest that it solves") {
  check_covers(answers(one_queue + "search.by=finite-queue service=0.3").at(0), 3.333333333,
               2 * 2e-5);
}

TEST_CASE("A system that cannot saturate is answered as such") {
  CHECK(answers("count=4").at(0).status == Answer::Status::impossible);
  CHECK_THAT(answers("count=2 queue=unbounded pattern=shuffle").at(0).note,
             Contains("does not saturate up to load 1"));
}

TEST_CASE("The smallest queue for a test set is that of its hardest point") {
  const std::string source = GENERATE("finite-queue", "simulation");
  // M/M/1 with L places loses (1 - r) r^(L+1) / (1 - r^(L+2)): 6.7% and 3.2% at r = 0.5 with 2 and
  // 3, and 5.0% and 3.9% at r = 0.8 with 6 and 7.
  const auto found = answers(
      one_queue +
      "search.goal=smallest search.key=memories.queue search.values={from=0,to=5000,step=1} "
      "search.bounds=loss_probability<=0.045 sweep.processors.load=[0.5,0.8] search.by=" +
      source);
  REQUIRE(found.size() == 3);
  CHECK(number(found[0].value) == 3);
  CHECK(number(found[1].value) == 7);
  CHECK(number(found[2].value) == 7);
  CHECK_FALSE(found[2].point);
}

TEST_CASE("Bounds that pull against each other leave a window, or nothing") {
  // At a load of 1, L places lose 1 / (L + 2) and delay by (L + 2) / 2.
  const std::string settings =
      one_queue +
      "load=1 search.goal=smallest search.key=memories.queue search.by=finite-queue "
      "search.values={from=0,to=3000,step=1} "
      "search.bounds=[\"loss_probability<=0.0010005\",\"delay<=";
  CHECK(number(answers(settings + "500.1\"]").at(0).value) == 998);
  const Answer none = answers(settings + "499.9\"]").at(0);
  CHECK(none.status == Answer::Status::impossible);
  CHECK_FALSE(none.value);
  CHECK_THAT(none.note, Contains("at 0, loss_probability is 0.5"));
}

TEST_CASE("The highest load within a loss is found by either source") {
  // An unbuffered 2x2 switch loses a quarter of its load.
  const auto found = answers(
      "count=2 switch=unbuffered search.goal=largest search.bounds=loss_probability<=0.1001 "
      "search.by=[\"unbuffered\",\"simulation\"]");
  CHECK(number(found.at(0).value) == 0.4);
  check_covers(found.at(1), 0.4, 0.1);
}

TEST_CASE("Rate adjustment multiplies the load by its acceptance") {
  const auto steps = answers(
      "count=2 switch=unbuffered load=1 search.goal=rate-adjustment search.by=unbuffered "
      "search.bounds=loss_probability<=0.16");
  REQUIRE(steps.size() == 3);
  CHECK(steps[1].status == Answer::Status::step);
  CHECK(number(steps[1].value) == Approx(0.75));
  CHECK(number(steps[2].value) == Approx(0.75 * (1 - 0.75 / 4)));
  CHECK(steps[2].status == Answer::Status::found);
}

TEST_CASE("The power of one exponential queue peaks at half its capacity") {
  const std::string settings =
      one_queue +
      "search.goal=maximum search.measure=power search.values={from=0.01,to=0.8,step=0.01} ";
  CHECK(number(answers(settings + "search.by=finite-queue").at(0).value) == 0.5);
  check_covers(answers(settings).at(0), 0.5, 0.4);
  // A delay of 1 / (1 - r) stays under 1.5 up to r = 1/3.
  CHECK(number(answers(settings + "search.by=finite-queue search.bounds=delay<=1.5").at(0).value) ==
        0.33);
}

TEST_CASE("The best split of ALICE is found among its cases, or over their key") {
  const std::string settings =
      "search.goal=maximum search.measure=transactions search.by=aggregated ";
  CHECK(answers(settings, "alice").at(0).value == Value{"17"});
  CHECK(number(answers(settings + "search.key=machine.parameters.m", "alice").at(0).value) == 17);
}

}  // namespace
}  // namespace crosspoint
