// Crosspoint away from its checkout: installed, packaged and fetched.
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

class Elsewhere : public Sandbox {
 protected:
  std::string output_of(const std::string& command) const {
    const auto result = run(command);
    INFO(command << '\n' << result.out << result.err);
    REQUIRE(result.exit_code == 0);
    return result.out;
  }

  /// Builds library/examples with `options`, and runs its programs.
  void check_library(const std::string& options) const {
    output_of("cmake -S \"$source/library/examples\" -B user -G Ninja " + options +
              " && cmake --build user -j 2");
    // The decomposition is good at a light load, and a fifth high at a heavy one.
    CHECK_THAT(output_of("user/verdict"),
               Catch::Matches("load 0.3: .*, within\nload 0.9: .*, outside\n"));
    // 1 - 1/e against 3/4 for two processors, and against 1 - (63/64)^64 for 64.
    CHECK_THAT(output_of("user/own_model"), Contains("1.264") && Contains("outside") &&
                                                Contains("40.456") && Contains("within"));
    CHECK_THAT(output_of("user/resumable"), Contains("points are left") && Contains("throughput"));
  }
};

TEST_CASE_METHOD(Elsewhere, "An installation serves find_package", "[long]") {
  output_of(R"(cmake --install "$build" --prefix "$PWD/a prefix")");
  CHECK(output_of("find 'a prefix' -name '*.h*'") ==
        "a prefix/include/crosspoint/crosspoint.hpp\n");
  check_library("-DCMAKE_PREFIX_PATH=\"$PWD/a prefix\"");
}

TEST_CASE_METHOD(Elsewhere, "FetchContent builds the library from a git URL", "[long][builds]") {
  output_of(
      "git init -q -b main origin && cd origin && git --work-tree=\"$source\" add . && "
      "git -c user.name=test -c user.email=test@localhost commit -q -m snapshot");
  // Without optimisation, and for one instruction set, which takes a third of the time.
  check_library(
      "-DCROSSPOINT_URL=\"file://$PWD/origin\" -DCMAKE_BUILD_TYPE=None "
      "-DCMAKE_CXX_FLAGS=-DHWY_COMPILE_ONLY_STATIC");
}

TEST_CASE_METHOD(Elsewhere, "The Debian package works with the checkout gone", "[long]") {
  output_of(
      "cpack --config \"$build/CPackConfig.cmake\" -B . && dpkg-deb -x crosspoint_*.deb root");
  CHECK_THAT(output_of("dpkg-deb -f crosspoint_*.deb Depends"),
             Contains("libsimgrid") && Contains("libhdf5") && Contains("libopenmpi"));
  write("job.sh", R"(set -e
mount -t tmpfs none "$2" && mount -t tmpfs none "$1"
PATH=$PWD/root/usr/bin:$PATH
for name in switches fat-tree; do crosspoint example $name > $name.toml; done
crosspoint example fat-tree.xml > fat-tree.xml
crosspoint run switches.toml --report switches.html
crosspoint run fat-tree.toml --set run.precision=0.1
crosspoint reproduce
)");
  CHECK_THAT(output_of("unshare --mount --map-root-user sh job.sh \"$source\" \"$build\""),
             Contains("turn-back") && Contains("platform-mva") && Contains("Harrison and Field"));
  CHECK_THAT(read("switches.html"), Contains("Three switches"));

  const auto page = run("groff -k -man -ww -Tutf8 -P-cbou root/usr/share/man/man1/crosspoint.1");
  CHECK(page.err.empty());
  CHECK_THAT(page.out, Contains("--predictions FILE.csv") && Contains("network.admission"));
  output_of(
      "cmp root/usr/share/bash-completion/completions/crosspoint \"$source/cli/completion.bash\"");
}

TEST_CASE_METHOD(Elsewhere, "Bash completes commands, options and names") {
  write("complete.sh", R"(source "$1/cli/completion.bash"
shift
COMP_WORDS=(crosspoint "$@")
COMP_CWORD=$#
_crosspoint crosspoint "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
printf %s "${COMPREPLY[*]}"
)");
  const auto [typed, expected] = GENERATE(table<std::string, std::string>({
      {"re", "report reproduce"},
      {"run --d", "--dry-run"},
      {"show --d", ""},
      {"report --o", "--output --overwrite"},
      {"run --set network.adm", "network.admission="},
      {"solve --models patel,streck", "patel,strecker"},
      {"example ali", "alice"},
      {"list m", "measures models"},
      {"run stu", ""},
  }));
  CHECK(output_of("bash complete.sh \"$source\" " + typed) == expected);
}

TEST_CASE_METHOD(Elsewhere, "example prints a shipped file, and names the one that it reads") {
  CHECK_THAT(run("crosspoint example Matrix > m.toml").err, Contains("it reads matrix.csv"));
  output_of("cmp m.toml \"$examples/matrix.toml\"");
  CHECK_THAT(run("crosspoint example swithces").err, Contains("did you mean switches"));
}

}  // namespace
}  // namespace crosspoint
