#include <robustalign/support/detail/system.hpp>

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace robustalign::testing {
namespace {

std::optional<int> quota_with(const std::map<std::string, std::string>& files) {
  const std::filesystem::path root = ::testing::TempDir() + "robustalign-quota";
  for (const auto& [path, text] : files) {
    create_directories((root / path).parent_path());
    std::ofstream(root / path) << text << '\n';
  }
  const std::optional<int> quota = detail::cpu_quota(root.string());
  remove_all(root);
  return quota;
}

TEST(CpuQuota, IsTheLeastOfAGroupAndItsParentsInEitherVersion) {
  const std::string groups = "proc/self/cgroup";
  EXPECT_EQ(quota_with({}), std::nullopt);
  EXPECT_EQ(quota_with({{groups, "0::/"}, {"sys/fs/cgroup/cpu.max", "max 100000"}}), std::nullopt);
  EXPECT_EQ(quota_with({{groups, "0::/"}, {"sys/fs/cgroup/cpu.max", "50000 100000"}}), 1);
  EXPECT_EQ(quota_with({{groups, "0::/pod/job"},
                        {"sys/fs/cgroup/pod/cpu.max", "250000 100000"},
                        {"sys/fs/cgroup/pod/job/cpu.max", "800000 100000"}}),
            3);
  for (const auto& [quota, cores] : std::map<std::string, std::optional<int>>{{"400000", 4}, {"-1", std::nullopt}}) {
    EXPECT_EQ(quota_with({{groups, "5:cpuset:/other\n3:cpu,cpuacct:/path/of/the/host"},
                          {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", quota},
                          {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"}}),
              cores);
  }
}

}  // namespace
}  // namespace robustalign::testing
