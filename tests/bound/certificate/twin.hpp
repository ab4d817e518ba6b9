// The checker's plain twin: the definitions of docs/certificates.md, on a full table of choices
// that is copied at each split and peeled afresh at each leaf. It also writes random proofs.
#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <vector>

#include "bound/certificate/rules.hpp"
#include "core/random.hpp"

namespace mmcc::test {

class TwinChecker {
 public:
  using Pins = std::vector<checker::Pin>;
  using Terms = std::vector<checker::Term>;
  using Table = std::vector<std::vector<int>>;  // [vertex][choice] is 1 if it is allowed.

  TwinChecker(const Graph& graph, std::int64_t target);

  static unsigned clusters(const Pins& pins);
  static bool refuted(const Table& table);
  static Table with_case(Table table, Vertex u, unsigned choice, bool taken);
  static Terms random_terms(const Table& table, Random& random);  // They all apply.

  Table peeled(const Pins& pins) const;
  Table narrowed(Table table, const Terms& terms) const;

  // A whole certificate. If the target can be met, one of its leaves is false.
  std::string random_proof(Random& random) const;

  // The bound that the text proves, if any. Its words must have the right form.
  static std::optional<std::uint32_t> verify(const Graph& graph, const std::string& text);

 private:
  static bool applies(const Table& table, const checker::Term& term);
  bool reads_outer(std::istream& text, const Pins& pins) const;
  bool reads_inner(std::istream& text, const Table& table) const;
  std::string outer_text(const Pins& pins, Random& random) const;
  bool write_inner(Table table, int depth, Random& random, std::string& text) const;

  Graph graph_;
  Vertex n_;
  std::int64_t target_;
  std::vector<std::vector<int>> closed_;
};

}  // namespace mmcc::test
