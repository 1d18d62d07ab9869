// The manual is held to the product. In each page, in order:
//   a block of TOML or CSV whose first line is "# NAME" is saved under that name;
//   a block of sh is run, and must succeed;
//   the next block, if it is text, must be lines of its output;
//   a block of C++ or CMake must stand in the sources.
// A comment before a block of sh can replace it: <!-- tested as: COMMAND -->, or <!-- untested: WHY
// -->.
#include <regex>
#include <sstream>

#include "support/text_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

std::vector<fs::path> pages() {
  std::vector<fs::path> all{CROSSPOINT_SOURCE_DIR "/README.md"};
  for (const auto& entry : fs::recursive_directory_iterator(CROSSPOINT_SOURCE_DIR "/docs")) {
    if (entry.path().extension() == ".md") {
      all.push_back(entry.path());
    }
  }
  return all;
}

struct Block {
  std::string comment;
  std::string language;
  std::string text;
};

std::vector<Block> blocks_of(const fs::path& page) {
  std::vector<Block> blocks;
  std::istringstream lines(read_text_file(page));
  for (std::string line, before; std::getline(lines, line); before = line) {
    if (line.starts_with("```")) {
      const bool commented = before.starts_with("<!-- ");
      blocks.push_back({commented ? before.substr(5, before.size() - 9) : "", line.substr(3)});
      while (std::getline(lines, line) && line != "```") {
        blocks.back().text += line + '\n';
      }
    }
  }
  return blocks;
}

std::string without_indents(const std::string& text) {
  std::string result;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    result.append(trimmed(line)).append("\n");
  }
  return result;
}

std::string output_of(const Block& block, const Sandbox& sandbox) {
  constexpr std::string_view stand_in = "tested as: ";
  sandbox.write("block.sh", block.comment.starts_with(stand_in)
                                ? block.comment.substr(stand_in.size())
                                : block.text);
  const auto result = sandbox.run("sh -e block.sh 2>&1");
  INFO(block.text << result.out);
  CHECK(result.exit_code == 0);
  return result.out;
}

void check_shown(const std::string& shown, const std::string& output) {
  std::istringstream lines(shown);
  for (std::string line; std::getline(lines, line);) {
    CHECK_THAT(output, Contains(line));
  }
}

TEST_CASE("The manual's commands run, and print what it shows", "[long]") {
  for (const fs::path& page : pages()) {
    INFO(page);
    const Sandbox sandbox;
    fs::create_directory_symlink(CROSSPOINT_SOURCE_DIR "/data", sandbox / "data");
    std::string output;
    for (const Block& block : blocks_of(page)) {
      if (block.language == "text" && !output.empty()) {
        check_shown(block.text, output);
      }
      output = block.language == "sh" && !block.comment.starts_with("untested: ")
                   ? output_of(block, sandbox)
                   : "";
      if ((block.language == "toml" || block.language == "csv") && block.text.starts_with("# ")) {
        sandbox.write(block.text.substr(2, block.text.find('\n') - 2), block.text);
      }
    }
  }
}

TEST_CASE("The manual's code is that of the sources") {
  for (const fs::path& page : pages()) {
    for (const Block& block : blocks_of(page)) {
      if (block.language == "cpp" || block.language == "cmake") {
        INFO(page);
        REQUIRE(block.comment.starts_with("from: "));
        CHECK_THAT(
            without_indents(read_text_file(CROSSPOINT_SOURCE_DIR "/" + block.comment.substr(6))),
            Contains(without_indents(block.text)));
      }
    }
  }
}

TEST_CASE("The manual's links lead somewhere") {
  const std::regex link(R"(\]\(([^)# ]*)(?:#([^)]+))?\))");
  for (const fs::path& page : pages()) {
    const std::string text = read_text_file(page);
    for (std::sregex_iterator found(text.begin(), text.end(), link), end; found != end; ++found) {
      const fs::path target = found->length(1) > 0 ? page.parent_path() / found->str(1) : page;
      INFO(page << ": " << found->str());
      REQUIRE(exists(target));
      const std::regex heading(
          std::regex_replace("# " + found->str(2) + "\n", std::regex("-"), "."), std::regex::icase);
      CHECK((found->length(2) == 0 || std::regex_search(read_text_file(target), heading)));
    }
  }
}

TEST_CASE_METHOD(Sandbox, "The reference is up to date") {
  const auto result =
      run("\"$build/cli/crosspoint-manuals\" reference r.md && diff r.md "
          "\"$source/docs/reference/commands-and-keys.md\"");
  INFO("Run: cmake --build build --target reference\n" << result.out);
  CHECK(result.exit_code == 0);
}

}  // namespace
}  // namespace crosspoint
