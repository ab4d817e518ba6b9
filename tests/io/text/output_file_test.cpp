// An output appears whole or not at all.
#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <array>
#include <csignal>

#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

namespace fs = std::filesystem;

using Output = InFolder;

void write_whole(const fs::path& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

TEST_F(Output, ReplacesAFileOnlyOnCommit) {
  const auto mode = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(save("out", "old"), mode);
  const std::string large(1 << 20, 'x');
  OutputFile file(path("out"));
  file.write("a");
  file.write(large);
  file.write("z");
  EXPECT_EQ(load("out"), "old");
  file.commit();
  EXPECT_TRUE(load("out") == 'a' + large + 'z');
  EXPECT_EQ(fs::status(path("out")).permissions(), mode);
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, LeavesNothingWithoutCommit) {
  OutputFile(path("out")).write(std::string(1 << 20, 'x'));
  EXPECT_EQ(file_count(), 0);
}

#ifdef O_TMPFILE
TEST_F(Output, HasNoNameForAKillToLeaveBehind) {
  if (!Descriptor(open(path("").c_str(), O_TMPFILE | O_WRONLY, S_IRUSR)).is_open()) {
    return;  // This file system has no nameless files.
  }
  OutputFile file(path("out"));
  file.write(std::string(1 << 20, 'x'));
  EXPECT_EQ(file_count(), 0);
}
#endif

TEST_F(Output, KeepsTheEarlierFileWhenSpaceRunsOut) {
  save("out", "old");
  rlimit original{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &original), 0);
  const rlimit small{100, original.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &small), 0);
  EXPECT_THROW(write_whole(path("out"), std::string(1000, 'x')), ResourceError);
  setrlimit(RLIMIT_FSIZE, &original);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(load("out"), "old");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, WritesThroughALink) {
  fs::create_symlink("real", path("link"));
  write_whole(path("link"), "new");
  EXPECT_TRUE(fs::is_symlink(path("link")));
  EXPECT_EQ(load("real"), "new");
}

TEST_F(Output, WritesToAPipeDirectly) {
  ASSERT_EQ(mkfifo(path("pipe").c_str(), S_IRWXU), 0);
  const Descriptor reading(open(path("pipe").c_str(), O_RDONLY | O_NONBLOCK));
  write_whole(path("pipe"), "text");
  std::array<char, 8> received{};
  ASSERT_EQ(read(reading.get(), received.data(), received.size()), 4);
  EXPECT_STREQ(received.data(), "text");
}

TEST_F(Output, AddsToStandardOutputThatIsAFile) {
  ::testing::internal::CaptureStdout();
  write_whole("-", "one ");
  write_whole("/dev/stdout", "two");
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "one two");
}

TEST_F(Output, RefusesAnUnwritablePathAtOnce) {
  fs::create_symlink("loop", path("loop"));
  for (const fs::path& bad :
       {fs::path(), path(""), path("missing/out"), path("missing/"), save("file", "") / "out",
        path("loop"), path(std::string(300, 'x'))}) {
    EXPECT_THROW(OutputFile{bad}, UsageError) << bad;
  }
  if (geteuid() != 0) {
    fs::permissions(path("file"), fs::perms::owner_read);
    EXPECT_THROW(OutputFile{path("file")}, UsageError);
  }
}

}  // namespace
}  // namespace mmcc::test
