// The scripts on a new machine, with stand-ins for apt and CMake that only log their arguments.
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

TEST_CASE_METHOD(Sandbox, "scripts/run needs no test framework, and scripts/test then adds it") {
  for (const std::string tool : {"bin/apt-get", "bin/cmake", "bin/ctest", "build/crosspoint"}) {
    write(tool, "#!/bin/sh\necho \"${0##*/} $*\" >> calls\n");
  }
  write("bin/dpkg-query", "#!/bin/sh\nexit 1\n");
  write("bin/sudo", "#!/bin/sh\nexec \"$@\"\n");
  REQUIRE(run("chmod +x bin/* build/* && cp -r \"$source/scripts\" .").exit_code == 0);

  CHECK(run("PATH=$PWD/bin:$PATH scripts/run --version").exit_code == 0);
  CHECK_THAT(read("calls"), Contains("libfmt-dev") && !Contains("catch2") && !Contains("python") &&
                                !Contains("PYTHON") && Contains("-DCROSSPOINT_TESTS=OFF") &&
                                Contains("crosspoint --version"));
  CHECK(run("PATH=$PWD/bin:$PATH scripts/test").exit_code == 0);
  CHECK_THAT(read("calls"), Contains("catch2") && Contains("-DCROSSPOINT_TESTS=ON"));
}

}  // namespace
}  // namespace crosspoint
