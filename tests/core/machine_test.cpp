#include "isph/core/machine.hpp"

#include <unistd.h>

#include <fstream>

#include "support/catch.hpp"

using namespace isph;

namespace {

/// A stand-in for /proc and /sys.
struct FakeRoot {
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("isph-cgroup-" + std::to_string(getpid()));

  ~FakeRoot() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
  void write(const std::string& file, const std::string& text) const {
    std::filesystem::create_directories((path / file).parent_path());
    std::ofstream(path / file) << text;
  }
};

}  // namespace

TEST_CASE("the quota is the tightest of a group and those above it") {
  const FakeRoot root;
  CHECK_FALSE(cpu_quota(root.path));
  root.write("proc/self/cgroup", "0::/job/step\n");
  root.write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  CHECK_FALSE(cpu_quota(root.path));
  root.write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  root.write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  CHECK(cpu_quota(root.path) == 2.5);
}

TEST_CASE("a version 1 quota is found from inside a container") {
  const FakeRoot root;
  root.write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/containers/one\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(cpu_quota(root.path));
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "300000\n");
  CHECK(cpu_quota(root.path) == 3);
}
