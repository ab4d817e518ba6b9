#include "support/program.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace mmcc::test {

ProgramTest::ProgramTest() {
  std::string pattern = std::filesystem::temp_directory_path() / "mmcc-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no temporary folder");
  root_ = pattern;
  std::filesystem::create_directory(root_ / "work");
}

ProgramTest::~ProgramTest() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

Outcome ProgramTest::shell(const std::string& command) const {
  const std::string line = "cd '" + (root_ / "work").string() +
                           "' && PATH='" MMCC_PROGRAM_DIR "':$PATH && { " + command +
                           "\n} </dev/null >../out 2>../err";
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("../out"), read("../err")};
}

void ProgramTest::write(const std::string& name, const std::string& text) const {
  std::ofstream(root_ / "work" / name, std::ios::binary) << text;
}

std::string ProgramTest::read(const std::string& name) const {
  std::ostringstream text;
  text << std::ifstream(root_ / "work" / name, std::ios::binary).rdbuf();
  return text.str();
}

std::set<std::string> ProgramTest::files() const {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(root_ / "work")) {
    names.insert(entry.path().filename());
  }
  return names;
}

void ProgramTest::expect_failure(const std::string& command, int status,
                                 const std::string& cause) const {
  SCOPED_TRACE(command);
  const std::set<std::string> before = files();
  const Outcome outcome = shell(command);
  EXPECT_EQ(outcome.status, status) << outcome.err;
  EXPECT_EQ(outcome.out, "");
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  EXPECT_NE(outcome.err.find(cause), std::string::npos) << outcome.err;
  EXPECT_EQ(files(), before);
}

}  // namespace mmcc::test
