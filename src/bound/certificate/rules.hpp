// The two deductions that a proof may make: the pair rule, and a weighted sum of rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bound/certificate/domains.hpp"
#include "core/context.hpp"

namespace mmcc::checker {

// With these limits, the cost of one choice in a sum is below 2^41.
inline constexpr std::int64_t kMaxWeight = (1 << 24) - 1;
inline constexpr std::size_t kMaxTerms = (1 << 16) - 1;

struct Pin {
  Vertex vertex;
  unsigned cluster;
};

// A row says that one vertex has no more disagreements than the target.
struct Term {
  std::int64_t weight;
  bool inside;          // The vertex is in one known cluster, or else outside several.
  std::uint64_t where;  // That cluster's number, or those clusters' bits.
  Vertex vertex;
};

class Rules {
 public:
  Rules(Context& context, const Graph& graph, std::int64_t target, Domains& domains);

  // Puts the last pin in its cluster, and applies the pair rule to all pins until nothing changes.
  // The other pins must be in that state already.
  void add_pin(std::span<const Pin> pins);

  // Whether the term's vertex is known to be where the term says.
  bool applies(const Term& term) const;

  // Refutes the node if no choices satisfy the sum of the terms, which must all apply. With narrow,
  // it otherwise drops each choice that would overdraw the sum.
  void add_up(std::span<const Term> terms, bool narrow);

 private:
  template <typename Visit>
  void for_closed_neighbours(Vertex u, Visit visit) const {
    visit(u);
    for (const Vertex v : graph_.neighbours(u)) visit(v);
  }

  std::int64_t possible_mates(const Pin& pin) const;
  void apply_pair_rule(const Pin& pin);

  // A scratch table, with a few numbers for each vertex that the current deduction is near.
  void clear_table(std::size_t width);
  bool is_near(Vertex u) const { return places_[u] != 0; }
  std::int64_t* numbers(Vertex u);  // Adds u, with zeros, if it is missing.

  Context& context_;
  const Graph& graph_;
  std::int64_t target_;
  Domains& domains_;
  std::vector<Vertex> near_;
  std::vector<Vertex> places_;  // In near_, from 1.
  std::vector<std::int64_t> table_;
  std::size_t width_ = 0;
};

}  // namespace mmcc::checker
