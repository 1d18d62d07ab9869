// Results files that other programs hold, and file systems without locks.
#include <cerrno>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string stored_run =
    "crosspoint run --format csv -o r.h5" + set_options("count=4 load=0.3 run.length=100");
const std::string show = "crosspoint show --format csv r.h5";

std::string flock_fails_with(int error) {
  return with_mock("flock") + "MOCK_FLOCK_ERROR=" + std::to_string(error) + " ";
}

TEST_CASE_METHOD(Sandbox, "A results file that another program has locked is read all the same") {
  const std::string printed = run(stored_run).out;
  const std::string command = GENERATE(stored_run, show);
  const auto locked = run("flock -x r.h5 " + command);
  CHECK(locked.exit_code == 0);
  CHECK(locked.out == printed);

  const auto insisting = run("HDF5_USE_FILE_LOCKING=TRUE flock -x r.h5 " + command);
  CHECK(insisting.exit_code == 2);
  CHECK_THAT(insisting.err, Contains("is locked") && !Contains("--overwrite"));
}

TEST_CASE_METHOD(Sandbox, "A results file that h5py has open for writing is called locked") {
  REQUIRE(run(stored_run).exit_code == 0);
  write("hold.py", R"(import h5py, subprocess, sys
with h5py.File("r.h5", "r+"):
    code = subprocess.call(sys.argv[1:])
sys.exit(code)
)");
  const auto refused = run("/usr/bin/python3 hold.py " + stored_run);
  CHECK(refused.exit_code == 2);
  CHECK_THAT(refused.err, Contains("is locked: another program has it open for writing") &&
                              !Contains("--overwrite"));
  CHECK_THAT(run(stored_run).err, Contains("already holds 1 of 1"));
}

TEST_CASE_METHOD(Sandbox, "A file system without locks serves, with a warning and no litter") {
  const std::string there = flock_fails_with(GENERATE(ENOSYS, ENOLCK, ENOTSUP, 524));
  const auto first = run(there + stored_run + " --report r.html");
  CHECK(first.exit_code == 0);
  CHECK(occurrences("file system without locks", first.err) == 1);
  CHECK_THAT(run(there + stored_run).err, Contains("already holds 1 of 1"));
  CHECK(run(there + show).out == first.out);
  CHECK(files() == std::vector<std::string>{"r.h5", "r.html"});
}

TEST_CASE_METHOD(Sandbox, "Any other failure to lock is an error, and leaves nothing behind") {
  const auto refused = run(flock_fails_with(EIO) + stored_run);
  CHECK(refused.exit_code == 2);
  CHECK_THAT(refused.err, Contains("Input/output error"));
  CHECK(files().empty());
}

}  // namespace
}  // namespace crosspoint
