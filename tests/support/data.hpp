// The reference data, for tests and benchmarks. The expected figures are in tests/reference. The
// graphs are not in the repository: they are anywhere below MMCC_DATA_DIR (default ../shared/data).
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace mmcc::test {

// The names in tests/reference/sources.tsv.
std::vector<std::string> data_names();

// The one of files that holds the named data. Letter case and a closing ".gz" do not matter.
std::optional<std::filesystem::path> choose_data(const std::string& name,
                                                 const std::vector<std::filesystem::path>& files);

// The same among the files below MMCC_DATA_DIR.
std::optional<std::filesystem::path> find_data(const std::string& name);

bool has_paper_graphs();

using TableRow = std::map<std::string, std::string>;

// The rows of a table in tests/reference whose data is present, keyed by its header. Each also has
// the columns of sources.tsv, and its data's path as "file".
std::vector<TableRow> read_table(const std::string& table);

}  // namespace mmcc::test

#define MMCC_REQUIRE_DATA()                        \
  if (!mmcc::test::has_paper_graphs())             \
  GTEST_SKIP() << "the paper's graphs are not in " \
                  "MMCC_DATA_DIR"
