// The pictures of networks, read back as XML.
#include <algorithm>

#include "support/xml.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

void collect(const XmlElement& element, const std::string& name, std::vector<XmlElement>& found) {
  if (element.name == name) {
    found.push_back(element);
  }
  for (const XmlElement& child : element.children) {
    collect(child, name, found);
  }
}

std::vector<XmlElement> elements_of(const std::string& svg, const std::string& name) {
  std::vector<XmlElement> found;
  collect(parse_xml(svg, "the picture"), name, found);
  return found;
}

std::string drawn(const Sandbox& sandbox, const std::string& settings) {
  const auto result = sandbox.run("crosspoint draw" + set_options(settings));
  INFO(result.err);
  REQUIRE(result.exit_code == 0);
  return result.out;
}

/// Whether the ring of the bottleneck is round the shape whose tooltip begins with `name`.
bool is_ringed(const std::string& svg, const std::string& name) {
  const std::vector<XmlElement> shapes = elements_of(svg, "rect");
  const auto centre = [](const XmlElement& shape) {
    return std::pair(std::stod(shape.attribute("x")) + std::stod(shape.attribute("width")) / 2,
                     std::stod(shape.attribute("y")) + std::stod(shape.attribute("height")) / 2);
  };
  const auto named = std::ranges::find_if(shapes, [&](const XmlElement& shape) {
    return !shape.children.empty() && shape.children.front().text.starts_with(name);
  });
  const auto ring = std::ranges::find(
      shapes, "busiest", [](const XmlElement& shape) { return shape.attribute("class"); });
  REQUIRE((named != shapes.end() && ring != shapes.end()));
  return std::abs(centre(*named).first - centre(*ring).first) +
             std::abs(centre(*named).second - centre(*ring).second) <
         1;
}

TEST_CASE_METHOD(Sandbox, "A picture has a line for each link") {
  const auto [settings, links] = GENERATE(table<std::string, std::size_t>({
      {"count=8", 4 * 8},
      {"count=8 topology=crossbar", 2 * 8},
      {"count=8 dilation=2", 8 + 3 * 16},
      {"count=9 topology=mesh", 2 * 12 + 2 * 9},
      {"count=9 topology=torus", 2 * 18 + 2 * 9},
  }));
  CHECK(occurrences(R"(class="link")", drawn(*this, settings + " load=0.1")) == links);
}

TEST_CASE_METHOD(Sandbox, "A picture shows the tree of a hot spot, and rings its module") {
  // A link that m processors reach module 5 by carries 0.2 (0.75 + 0.25 m).
  const std::string svg =
      drawn(*this, "count=8 load=0.2 queue=unbounded pattern=hot-spot fraction=0.25 module=5");
  CHECK(occurrences("out of stage 1: 25% busy", svg) == 4);
  CHECK(occurrences("out of stage 2: 35% busy", svg) == 2);
  CHECK(occurrences("out of stage 2: 15% busy", svg) == 6);
  CHECK_THAT(svg, Contains("<title>module 5: 55% busy"));
  CHECK(is_ringed(svg, "module 5"));
  CHECK_FALSE(is_ringed(svg, "module 0"));
  CHECK(occurrences("<title>buffer", svg) == 24);
}

TEST_CASE_METHOD(Sandbox, "A picture marks failed links, and turns to replies that are busier") {
  CHECK_THAT(drawn(*this, "count=8 load=0.1 failed_links=[[1,3]]"),
             Contains("line 3 out of stage 1: failed"));
  CHECK_THAT(
      drawn(*this, "count=4 load=0.1 queue=unbounded topology=crossbar replies=true reply_flits=4"),
      Contains("network of the replies") && Contains("the port of module 2: 40% busy"));
}

TEST_CASE_METHOD(Sandbox, "A picture says where its colours are estimates") {
  const std::string lossy =
      "crosspoint run -o r.h5 --overwrite" + set_options("count=4 load=1 switch=unbuffered");
  CHECK_THAT(run(lossy + " >log && crosspoint draw r.h5").out,
             Contains("the colours are estimates"));
  // The first stage passes 1 - (1/2)^2 of a full load, although only 61% arrive.
  CHECK_THAT(run(lossy +
                 " --set observe.links=true --set run.precision=0.001 >log && crosspoint draw r.h5")
                 .out,
             Contains("line 0 out of stage 1: 75% busy"));
}

TEST_CASE_METHOD(Sandbox, "A large network is drawn in groups, with its bottleneck") {
  const std::string topology = GENERATE("omega", "mesh", "fat-tree", "crossbar");
  const std::string svg =
      drawn(*this, "count=1024 load=0.001 pattern=hot-spot fraction=0.5 topology=" + topology);
  INFO(topology);
  CHECK(elements_of(svg, "path").size() < 3000);
  CHECK_THAT(svg, Contains("can stand for a group") && Contains("The limit is module 0"));
  CHECK(is_ringed(svg, "module 0"));
}

TEST_CASE_METHOD(Sandbox, "Stored results are drawn without their input files") {
  write("t0.csv", "cycle,module\n0,1\n1,1\n");
  write("t1.csv", "cycle,module\n0,1\n5,0\n");
  REQUIRE(run("crosspoint run -o r.h5 --report live.html --set 'traffic.file=t*.csv'" +
              set_options("count=2 pattern=trace"))
              .exit_code == 0);
  const auto result = run("rm t0.csv t1.csv; crosspoint draw r.h5");
  INFO(result.err);
  CHECK(is_ringed(result.out, "module 1"));
  CHECK(run("crosspoint report r.h5").out == read("live.html"));
}

TEST_CASE_METHOD(Sandbox, "Users' text stays text in a picture") {
  const std::string markup = "</title><script>&amp;]]>";
  write("links.csv", "p0,a\nm0,<b>\xff\na,<b>\xff\n");
  write("s.toml", "title = \"" + markup +
                      "\\u0001\"\nprocessors = { count = 1, load = 0.5 }\n"
                      "network = { topology = 'graph', links = 'links.csv' }\n");
  const auto result = run("crosspoint draw s.toml");
  INFO(result.err);
  CHECK(elements_of(result.out, "title").at(0).text == markup + "\uFFFD");
  CHECK(elements_of(result.out, "script").empty());
  CHECK(elements_of(result.out, "b").empty());
  CHECK_THAT(result.out, Contains("switch &lt;b&gt;"));
}

TEST_CASE_METHOD(Sandbox, "The manual's pictures are up to date") {
  const auto result =
      run("\"$source/scripts/pictures\" crosspoint . && "
          "for file in *.svg; do cmp \"$file\" \"$source/docs/images/$file\" || exit; done");
  INFO("Run: cmake --build build --target pictures\n" << result.out << result.err);
  CHECK(result.exit_code == 0);
}

}  // namespace
}  // namespace crosspoint
