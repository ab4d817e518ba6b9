// Deductions from one row or two, which cost a few words of bits each.
#pragma once

#include <optional>
#include <string>

#include "bound/exact/frame.hpp"

namespace mmcc::exact {

// Its vertices are places in the frame, which must outlive it.
class PairRules {
 public:
  PairRules(const Frame& frame, bool writes_proof);

  // Narrows the columns' domains, and adds the proof to lines. False if that refutes the node. It
  // also tries assumptions until one resists for probe_work, or the count of work passes end.
  bool narrow(std::span<Domain> domains, std::string& lines, std::uint64_t probe_work,
              std::uint64_t end);

 private:
  using Word = std::uint64_t;

  struct State {
    std::vector<Domain> domains;  // Of the columns.
    // For each cluster, the columns that are known to be in it, and the others that still may be.
    std::vector<Word> inside;
    std::vector<Word> open;
  };

  // A member of a cluster, and the disagreements that it has already if the fringe stays out.
  struct Anchor {
    std::int32_t spent;
    std::uint32_t vertex;
  };

  // An open choice, and how little it would leave to spare.
  struct Misfit {
    std::int32_t rank;
    Choice choice;
  };

  // The vertex whose row, added to another's, overdraws the two. It may be that same vertex.
  struct Clash {
    std::optional<std::uint32_t> with;
    std::int32_t margin;
  };

  template <typename WordAt>
  std::int32_t count(WordAt word_at) const;
  const Word* row(std::uint32_t v) const { return &rows_[v * words_]; }
  std::int32_t loose(std::uint32_t v) const;
  std::int32_t spent(const State& state, std::uint32_t v, std::uint32_t c) const;
  Domain domain(const State& state, std::uint32_t v) const;

  void set_domain(State& state, std::uint32_t column, Domain domain) const;
  void choose_anchors(const State& state, std::uint32_t c);
  Clash clash_inside(const State& state, std::uint32_t v, std::uint32_t c) const;
  std::optional<std::uint32_t> clash_outside(const State& state, std::uint32_t v,
                                             std::uint32_t c) const;
  void write_branch(std::string& lines, Choice choice, bool inside) const;
  void write_clash(std::string& lines, Choice choice, bool inside, std::uint32_t with) const;
  bool sweep(State& state, std::uint32_t c, std::string& lines, bool& changed,
             std::optional<Misfit>& worst);
  bool propagate(State& state, std::string& lines, std::optional<Misfit>& worst);
  bool refutes(State state, Choice assumed, std::string& lines, std::uint64_t end);

  const Frame& frame_;
  bool writes_proof_;
  std::int32_t target_;
  std::size_t words_;
  std::vector<Word> rows_;              // Closed adjacency to the columns.
  std::vector<std::int32_t> beyond_;    // How much of each N[v] is not a column.
  std::vector<std::uint32_t> centres_;  // Each cluster's first pin.
  std::vector<Anchor> anchors_;
};

}  // namespace mmcc::exact
