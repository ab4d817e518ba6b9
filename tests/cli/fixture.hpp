// A folder with a small graph whose answers are known by hand.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace mmcc::test {

using testing::HasSubstr;

class Cli : public ProgramTest {
 protected:
  // Two triangles joined by the edge cy-di.
  Cli() { write("g.csv", "source,target\nal,bo\nbo,cy\nal,cy\ncy,di\ndi,ed\ned,flo\ndi,flo\n"); }

  nlohmann::json report(const std::string& command) const {
    const Outcome outcome = shell(command + " --json");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    auto json = nlohmann::json::parse(outcome.out);
    EXPECT_EQ(json["schema"], 1);
    return json;
  }

  static constexpr const char* kLabels =
      "vertex,cluster,disagreements\nal,0,0\nbo,0,0\ncy,0,1\ndi,1,1\ned,1,0\nflo,1,0\n";
};

}  // namespace mmcc::test
