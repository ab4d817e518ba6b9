// A certificate that an earlier mmcc wrote still verifies.
#include <gtest/gtest.h>

#include <mmcc/mmcc.hpp>

namespace {

TEST(StoredCertificate, Version1StillVerifies) {
  const auto folder = std::filesystem::path(MMCC_SOURCE_DIR) / "tests/release/certificate";
  const mmcc::GraphFile file = mmcc::read_graph(folder / "graph.csv");
  EXPECT_EQ(mmcc::verify(file.graph, folder / "version-1.cert"), 6);
}

}  // namespace
