// The linear relaxation of a node: the least t such that no row passes the target by more than t,
// if each column may be shared out between its choices. It only suggests weights for the rows, so
// an error here can cost time but never a false proof.
#pragma once

#include <optional>

#include "bound/exact/frame.hpp"
#include "bound/exact/inverse.hpp"
#include "bound/exact/vectors.hpp"

namespace mmcc::exact {

// Cheap to copy, for trying a choice. Its vertices are places in the frame, which must outlive it.
class Simplex {
 public:
  // Buffers that any number of copies share.
  struct Scratch {
    std::vector<float> slopes;  // Of each choice's cost.
    std::vector<float> key_costs;
    std::vector<float> key_slopes;
    std::vector<float> steps;
    std::vector<float> excesses;
    std::vector<std::vector<Term>> terms;  // For each cluster.
    std::vector<double> column;
    std::vector<double> product;
    std::vector<double> direction;
    // After measure(): each cluster's size, and how much it holds of each N[v].
    std::vector<float> sizes;
    std::vector<float> near;
  };

  Simplex(const Frame& frame, const Node& node, Scratch& scratch);

  // Ends at the optimum, once the value is clearly above 0, or after so many pivots.
  void solve(std::uint32_t max_pivots);

  // Narrows a column's domain to one that is not empty.
  void restrict(std::uint32_t column, Domain domain);

  // Fills in the scratch's sizes and near for the solution.
  void measure() const;

  // The node with its present domains and basis.
  Node save() const;

  double value() const { return values_[0]; }
  Domain domain(std::uint32_t v) const { return domains_[v]; }
  std::span<const Row> tight() const { return tight_; }
  std::span<const double> weights() const { return weights_; }

  // A column's choices other than its key have no share, unless it is split.
  std::uint32_t key(std::uint32_t column) const { return keys_[column]; }
  bool is_split(std::uint32_t column) const { return extras_[column] != 0; }
  double share(std::uint32_t column, std::uint32_t cluster) const;
  float reduced_cost(std::uint32_t column, std::uint32_t cluster) const {
    return costs_[at(column, cluster)] - costs_[at(column, keys_[column])];
  }

 private:
  // The basic variable that is out of its bounds, and by how much it must rise.
  struct Fault {
    std::size_t basic;
    double rise;
  };

  std::size_t at(std::uint32_t column, std::uint32_t cluster) const {
    return std::size_t{cluster} * frame_->column_span + column;
  }
  bool start_from(const Node& node);
  void start_cold();
  void price_choices();

  int coefficient(const Row& row, Choice choice) const;
  double excess_at_keys(const Row& row) const;
  void fill_column(Choice choice) const;
  void find_slopes(std::span<const double> direction) const;
  void set_key(std::uint32_t column, std::uint32_t cluster);
  void rekey(std::uint32_t column);
  void swap_with_key(std::size_t basic);
  void find_values();

  std::optional<Fault> find_fault();
  std::optional<Row> most_violated_row(double above) const;
  void find_steps() const;
  std::pair<float, std::uint32_t> next_step(std::uint32_t column) const;
  bool pivot(Fault fault);
  void exchange(std::size_t basic, std::optional<Choice> entering, std::size_t slack_row);

  const Frame* frame_;
  Scratch* scratch_;
  std::vector<Domain> domains_;
  std::vector<std::uint32_t> keys_;
  std::vector<Domain> extras_;  // Each column's basic choices beside its key.
  std::vector<float> costs_;    // Of each choice, under the weights.
  // With every column at its key: each cluster's size, and how much it holds of each N[v].
  std::vector<float> sizes_;
  std::vector<float> near_;
  std::vector<Row> tight_;
  std::vector<double> weights_;
  std::vector<Choice> basics_;  // The first stands for t.
  std::vector<double> values_;
  Inverse inverse_;
};

}  // namespace mmcc::exact
