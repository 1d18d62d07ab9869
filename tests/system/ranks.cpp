// Crosspoint under mpirun, and in the environments that other launchers give it.
#include <fmt/format.h>

#include "sim/footprint.hpp"
#include "support/system/parallel.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string small_run =
    "crosspoint run --format csv --threads 1" + set_options("count=16 queue=unbounded");
const std::string dry_run = "crosspoint run --dry-run" +
                            set_options("count=2 load=1 sweep.run.seed={from=1,to=512,step=1}");

class Cluster : public Sandbox {
 protected:
  /// Open MPI listens on every interface, so the script gets a network with only loopback. In it,
  /// $mpirun starts ranks.
  Result isolated(const std::string& script) const {
    write("job.sh",
          "ip link set lo up || exit\n"
          "mpirun='timeout 300 mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl "
          "self,vader --mca plm isolated --mca btl_vader_single_copy_mechanism none'\n" +
              script);
    return run("export build && unshare --net --map-root-user sh job.sh");
  }

  Result mpirun(const std::string& arguments) const { return isolated("$mpirun " + arguments); }
};

TEST_CASE_METHOD(Cluster, "Three ranks give the digits and the file of one process", "[long]") {
  const std::string command =
      small_run + set_options("sweep.processors.load={from=0.02,to=0.8,step=0.02}");
  const auto spread = mpirun("-n 3 " + command + " -o three.h5");
  REQUIRE(spread.exit_code == 0);
  CHECK(spread.out == run(command + " -o one.h5").out);
  CHECK(read("three.h5") == read("one.h5"));
}

TEST_CASE_METHOD(Cluster, "Every rank takes a point when the others are busy", "[long]") {
  // This copy of the program finds a helper that waits until all three ranks have begun a point.
  write("crosspoint-simgrid", R"(#!/bin/sh
touch "begun.$OMPI_COMM_WORLD_RANK"
until [ -e begun.0 ] && [ -e begun.1 ] && [ -e begun.2 ]; do kill -0 $PPID || exit; sleep 0.1; done
exec "$build/crosspoint-simgrid" "$@"
)");
  REQUIRE(run("chmod +x crosspoint-simgrid && cp \"$build/crosspoint\" .").exit_code == 0);
  const std::string command = "crosspoint run --threads 1 --engine simgrid" +
                              set_options(
                                  "topology=crossbar timing=asynchronous count=2 run.length=50 "
                                  "replications=2 sweep.processors.load=[0.1,0.2,0.3]");
  const auto spread = mpirun("-n 3 ./" + command + " -v -o three.h5");
  CHECK_THAT(spread.err, Contains("rank 1 has done 1 ") && Contains("rank 2 has done 1 "));
  CHECK(spread.out == run(command + " -o one.h5").out);
  CHECK(read("three.h5") == read("one.h5"));
}

TEST_CASE_METHOD(Cluster, "Ranks that disagree, or have bad input, stop with one message",
                 "[long]") {
  const std::string command = small_run + set_options("load=0.5");
  for (const std::string change : {"seed=2", "replications=4"}) {
    const auto unlike = mpirun(fmt::format("-n 2 {0} : -n 1 {0}{1}", command, set_options(change)));
    CHECK(unlike.exit_code == 2);
    CHECK(occurrences("rank 2 cannot take part", unlike.err) == 1);
  }
  const auto bad = mpirun("-n 3 crosspoint run absent.toml");
  CHECK(bad.exit_code == 2);
  CHECK(occurrences("absent.toml", bad.err) == 1);
}

TEST_CASE_METHOD(Cluster, "An MPI library without support for threads is refused", "[long]") {
  const auto result =
      mpirun("-n 2 " + with_mock("mpi_threads") + small_run + set_options("load=0.5"));
  CHECK(result.exit_code == 1);
  CHECK(occurrences("MPI_THREAD_SERIALIZED", result.err) == 1);
}

TEST_CASE_METHOD(Cluster, "An interrupted rank stays until the first has stored", "[long]") {
  // As under Slurm, the end of any other rank kills the first. Only the shortest point ever ends.
  write("rank.sh", small_run + " -v -o r.h5" + set_options("load=0.5") +
                       set_options("sweep.run.length=[10,1000000000,999999999]") + R"( 2>>log &
echo $! > pid.$OMPI_COMM_WORLD_RANK
wait $!
code=$?
[ $OMPI_COMM_WORLD_RANK = 0 ] || kill -KILL $(cat pid.0)
exit $code
)");
  const auto result = isolated(R"($mpirun -n 2 sh rank.sh &
until grep -qs 'debug: point' log || ! kill -0 $!; do sleep 0.1; done
sleep 1; kill -TERM $(cat pid.1); sleep 1; kill -TERM $(cat pid.0)
wait $!
code=$?
kill -KILL $(cat pid.1)
exit $code
)");
  CHECK(result.exit_code == 130);
  CHECK_THAT(read("log"), Contains("1 of 3 points are stored"));
}

TEST_CASE_METHOD(Cluster, "Commands that do not spread leave MPI alone", "[long]") {
  // A rank that started MPI would wait for the other, or could not start it a second time.
  write("rank.sh",
        "[ $OMPI_COMM_WORLD_RANK = 1 ] || { crosspoint --version && crosspoint run --help && "
        "crosspoint list examples && ! crosspoint run --unknown; } >&2 || exit\n" +
            small_run + set_options("load=0.5"));
  const auto result = mpirun("-n 2 sh rank.sh");
  CHECK(result.exit_code == 0);
  CHECK(result.out == run(small_run + set_options("load=0.5")).out);
}

TEST_CASE_METHOD(Cluster, "Without MPI each rank runs studies of its own", "[long]") {
  const std::string command = small_run + set_options("load=0.5") + " --set run.seed=";
  write("rank.sh", fmt::format("set -e\n{0}{1} --no-mpi > option.{1}\n"
                               "CROSSPOINT_NO_MPI=1 {0}{1} > variable.{1}\n",
                               command, "$OMPI_COMM_WORLD_RANK"));
  const auto result = mpirun("-n 2 sh rank.sh");
  CHECK(result.exit_code == 0);
  CHECK_THAT(result.err, !Contains("crosspoint: warning"));
  for (const std::string rank : {"0", "1"}) {
    const std::string alone = run(command + rank).out;
    CHECK(read("option." + rank) == alone);
    CHECK(read("variable." + rank) == alone);
  }
  CHECK_THAT(run("CROSSPOINT_NO_MPI=no " + command + "1").err, Contains("it takes 0 or 1"));
}

TEST_CASE_METHOD(Cluster, "Processes that would repeat each other's work say so", "[long]") {
  const auto foreign = isolated("PMI_SIZE=2 PMI_RANK=1 " + small_run + set_options("load=0.5"));
  CHECK(foreign.exit_code == 0);
  CHECK_THAT(foreign.err, Contains("PMI_SIZE says that there are 2 processes, but MPI finds 1"));

  const std::string step = "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 ";
  CHECK(isolated(step + "crosspoint --version").out == "crosspoint " CROSSPOINT_VERSION "\n");
  CHECK_THAT(isolated(step + dry_run).err, Contains("shows neither PMI nor PMIx"));
  const std::string search = step + "crosspoint search absent.toml";
  CHECK_THAT(isolated(search).err, Contains("each of the 4 processes does all"));
  CHECK_THAT(isolated(search + " --no-mpi").err, !Contains("processes"));
}

std::string threads_shown(std::size_t threads) {
  return fmt::format(" {} at a time", std::max<std::size_t>(threads, 1));
}

std::string memory_shown(std::size_t processes) {
  return as_size(usable_memory() / static_cast<double>(processes)) + " of memory here";
}

TEST_CASE_METHOD(Cluster, "The processes on a machine divide its memory and cores", "[long]") {
  CHECK_THAT(mpirun("-n 2 --bind-to none " + dry_run).out,
             Contains(threads_shown(available_cores() / 2)) && Contains(memory_shown(2)));
  for (const auto& [node, tasks] : {std::pair{1, 3U}, {2, 1U}, {3, 2U}}) {
    CHECK_THAT(run(fmt::format("SLURM_STEP_NUM_TASKS=9 SLURM_STEP_TASKS_PER_NODE='3(x2),1,2' "
                               "SLURM_NODEID={} {} --no-mpi",
                               node, dry_run))
                   .out,
               Contains(threads_shown(available_cores(tasks))) && Contains(memory_shown(tasks)));
  }
}

TEST_CASE_METHOD(Sandbox, "The limits of the control group hold for the program", "[long]") {
  // An empty folder hides the real groups from this job, and gets limits in both versions.
  write("job.sh", R"(set -e
mount -t tmpfs none /sys/fs/cgroup && cd /sys/fs/cgroup && mkdir memory cpu cpu,cpuacct
echo 3000000000 | tee memory.max > memory/memory.limit_in_bytes
echo 50000 100000 > cpu.max
echo 50000 | tee cpu/cpu.cfs_quota_us > cpu,cpuacct/cpu.cfs_quota_us
echo 100000 | tee cpu/cpu.cfs_period_us > cpu,cpuacct/cpu.cfs_period_us
)" + dry_run);
  CHECK_THAT(run("unshare --mount --map-root-user sh job.sh").out,
             Contains(" 1 at a time") && Contains("the 3.0 GB of memory"));
}

TEST_CASE_METHOD(Cluster, "Binding that leaves cores idle gets a warning", "[long]") {
  const std::string bound = "-n 1 --bind-to hwthread " + dry_run;
  const auto result = mpirun(bound);
  CHECK_THAT(result.out, Contains(" 1 at a time"));
  CHECK(occurrences("--bind-to none", result.err) == (allowed_cores() > 1 ? 1 : 0));
  CHECK_THAT(mpirun(bound + " --threads 1").err, !Contains("--bind-to none"));
}

}  // namespace
}  // namespace crosspoint
