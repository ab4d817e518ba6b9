// The work on one node of the inner tree.
#pragma once

#include <string>
#include <unordered_map>

#include "bound/exact/repair.hpp"

namespace mmcc::exact {

enum class Verdict { kOpen, kRefuted, kFeasible, kTooLarge };

// How much each choice has raised the relaxation, for each unit by which it disturbed the solution.
class GainRates {
 public:
  struct Observation {
    Choice choice;
    float rate;
  };

  float rate(Choice choice) const;
  void learn(const Observation& observation);

 private:
  std::unordered_map<std::uint64_t, float> rates_;
};

struct Child {
  std::string line;  // That leads to it in the certificate.
  Node node;
};

struct Expansion {
  Verdict verdict = Verdict::kOpen;
  std::string lines;            // Of the certificate, if it is wanted.
  std::vector<Child> children;  // If it is open: they share out what is left, likeliest first.
  Clusters clusters;            // If it is feasible.
  std::vector<GainRates::Observation> observations;
  double value = 0;  // Of the relaxation.
};

struct BranchingOptions {
  bool writes_proof;
  std::uint64_t repair_work;
  std::uint64_t probe_work;  // For one assumption.
};

// Only looks for clusters, for this much work.
std::optional<Clusters> seek_clusters(const Pinning& pinning, const Node& node, std::uint64_t work,
                                      std::uint64_t seed, Workspace& workspace);

Expansion expand(const Pinning& pinning, const Node& node, const GainRates& rates,
                 const BranchingOptions& options, Workspace& workspace);

}  // namespace mmcc::exact
