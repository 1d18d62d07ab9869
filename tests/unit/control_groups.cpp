// Folders laid out as the kernel's documentation of control groups, versions 1 and 2, describes.
#include "support/system/control_groups.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

TEST_CASE_METHOD(Sandbox, "Control groups of version 2 give the least limit on the way down") {
  write("proc/self/cgroup", "0::/job/step/task\n");
  write("proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
        "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  write("sys/fs/cgroup/job/step/task/memory.max", "max\n");
  write("sys/fs/cgroup/job/step/task/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/other/memory.max", "1000\n");
  CHECK(std::isinf(group_limits(*this / "").memory));
  CHECK(std::isinf(group_limits(*this / "").cores));

  write("sys/fs/cgroup/job/memory.max", "4000000000\n");
  write("sys/fs/cgroup/job/step/memory.max", "8000000000\n");
  write("sys/fs/cgroup/job/step/cpuset.cpus.effective", "0-3,8,10-11\n");
  CHECK(group_limits(*this / "").memory == 4e9);
  CHECK(group_limits(*this / "").cores == 7);
  write("sys/fs/cgroup/job/cpu.max", "125000 50000\n");
  CHECK(group_limits(*this / "").cores == 2.5);
}

TEST_CASE_METHOD(Sandbox, "Control groups of version 1 have a hierarchy for each controller") {
  write("proc/self/cgroup", "5:cpuset:/a\n4:memory:/slurm/job/step\n3:cpu,cpuacct:/b/c\n0::/\n");
  write("proc/self/mountinfo",
        "31 22 0:28 / /cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
        "32 22 0:29 / /cgroup/memory rw - cgroup cgroup rw,memory\n"
        "33 22 0:30 / /cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
        "34 22 0:31 / /cgroup/unified rw - cgroup2 cgroup2 rw\n");
  write("cgroup/memory/slurm/job/step/memory.limit_in_bytes", "9223372036854771712\n");
  write("cgroup/memory/slurm/job/memory.limit_in_bytes", "2000000000\n");
  write("cgroup/cpuset/a/cpuset.cpus", "4-9\n");
  write("cgroup/cpu,cpuacct/b/c/cpu.cfs_quota_us", "-1\n");
  write("cgroup/cpu,cpuacct/b/c/cpu.cfs_period_us", "100000\n");
  CHECK(group_limits(*this / "").memory == 2e9);
  CHECK(group_limits(*this / "").cores == 6);
  write("cgroup/cpu,cpuacct/b/cpu.cfs_quota_us", "300000\n");
  write("cgroup/cpu,cpuacct/b/cpu.cfs_period_us", "100000\n");
  CHECK(group_limits(*this / "").cores == 3);
}

TEST_CASE_METHOD(Sandbox, "A container sees its own control group at the top of the mount") {
  CHECK(std::isinf(group_limits(*this / "").memory));
  write("proc/self/mountinfo",
        "32 22 0:29 /docker/abc /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "500000000\n");
  write("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "300000000\n");
  const auto memory_in = [&](const std::string& group) {
    write("proc/self/cgroup", "4:memory:" + group + "\n");
    return group_limits(*this / "").memory;
  };
  CHECK(memory_in("/docker/abc") == 5e8);
  CHECK(memory_in("/docker/abc/inner") == 3e8);
  CHECK(std::isinf(memory_in("/docker/other")));
}

}  // namespace
}  // namespace crosspoint
