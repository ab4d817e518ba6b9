// Runs the built program through a shell, in a folder of its own.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <set>
#include <string>

namespace mmcc::test {

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

class ProgramTest : public testing::Test {
 protected:
  ProgramTest();
  ~ProgramTest() override;

  // The built programs are on the PATH.
  Outcome shell(const std::string& command) const;

  void write(const std::string& name, const std::string& text) const;
  std::string read(const std::string& name) const;
  std::set<std::string> files() const;

  // One line on standard error that holds cause, nothing on standard output, and no new file.
  void expect_failure(const std::string& command, int status, const std::string& cause) const;

 private:
  std::filesystem::path root_;
};

}  // namespace mmcc::test
