// Proofs of lower bounds, which can be stored and checked without trusting the search.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "mmcc/graph.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

struct Certificate {
  std::uint32_t lower_bound = 0;  // What it proves.
  std::string text;               // In the format of docs/certificates.md.
};

// Both check a proof, and return the lower bound that it proves for the graph. They throw
// InvalidCertificate if it fails, and Interrupted if they are stopped. The file may be compressed,
// and "-" is standard input. One that cannot be read is a plain InputError.
std::uint32_t verify(const Graph& graph, const Certificate& certificate,
                     const RunOptions& run = {});
std::uint32_t verify(const Graph& graph, const std::filesystem::path& path,
                     const RunOptions& run = {});

// The file appears whole or not at all.
void write_certificate(const std::filesystem::path& path, const Certificate& certificate);

}  // namespace mmcc
