// Access to the reference data, which lives outside the repository.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace mmcc::test {

// MMCC_DATA_DIR, or ../shared/data beside the checkout.
std::filesystem::path data_dir();

using TableRow = std::map<std::string, std::string>;

// The rows of a tab-separated file in data_dir(), keyed by its header.
std::vector<TableRow> read_table(const std::string& name);

}  // namespace mmcc::test

#define MMCC_REQUIRE_DATA()                                           \
  if (!std::filesystem::exists(mmcc::test::data_dir() / "exact.tsv")) \
  GTEST_SKIP() << "no reference data: set MMCC_DATA_DIR"
