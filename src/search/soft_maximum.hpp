// The energy Σ exp(y(u) / τ) of a partition, kept for each cluster so that a move is priced from
// the mover's neighbours alone: they go one way by a factor exp(1 / τ), and all the other members
// of its two clusters go the other way.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "search/partition.hpp"
#include "search/region.hpp"

namespace mmcc {

class SoftMaximum {
 public:
  SoftMaximum(const Region& region, std::span<const Label> labels)
      : region_(region),
        partition_(region.partition(labels)),
        clusters_(region.count() + std::size_t{1}),
        weights_(std::size_t{region.count()} + std::ranges::max(region.sizes) + 1) {}

  const Partition& partition() const { return partition_; }
  double total() const { return total_; }

  // Sets τ, and scales the weights so that the worst vertex has weight 1. Returns its count.
  std::uint32_t rescale(double tau) {
    std::uint32_t worst = 0;
    for (Vertex u = 0; u < partition_.count(); ++u)
      worst = std::max(worst, partition_.disagreements(u));
    up_ = std::exp(1 / tau);
    down_ = 1 / up_;
    // Beyond these limits a weight is as good as nothing, or forbids the move.
    std::size_t y = worst;
    for (double weight = 1; y < weights_.size() && weight < kHeaviest; weight *= up_)
      weights_[y++] = weight;
    std::fill(weights_.begin() + y, weights_.end(), kHeaviest);
    y = worst;
    for (double weight = down_; y > 0 && weight > kLightest; weight *= down_)
      weights_[--y] = weight;
    std::fill_n(weights_.begin(), y, kLightest);

    std::ranges::fill(clusters_, Cluster{});
    total_ = 0;
    for (Vertex u = 0; u < partition_.count(); ++u) {
      clusters_[partition_.label(u)].energy += weight(u);
      total_ += weight(u);
    }
    return worst;
  }

  double weight(Vertex u) const { return weights_[partition_.disagreements(u)]; }
  double energy(Label label) const { return clusters_[label].energy; }

  struct Move {
    Vertex vertex;
    Label to;
    double from_energy;  // Of the two clusters, afterwards.
    double to_energy;
    double change;
  };

  Move price(Vertex u, Label to) const {
    const Label from = partition_.label(u);
    const Label* labels = partition_.labels().data();
    const std::int32_t* offsets = partition_.offsets();
    const std::int32_t from_size = partition_.size(from);
    const std::int32_t to_size = partition_.size(to);
    // Neighbours in neither cluster are masked out, since a branch here would be a coin toss.
    const std::int32_t sizes[3] = {0, from_size, to_size};
    double left = 0;
    double joined = 0;
    std::int32_t balance = 0;
    for (const Vertex v : region_.neighbours[u]) {
      const int in_from = static_cast<int>(labels[v] == from);
      const int in_to = static_cast<int>(labels[v] == to);
      const double w = weights_[(sizes[in_from + 2 * in_to] + offsets[v]) & -(in_from | in_to)];
      left += w * kBit[in_from];
      joined += w * kBit[in_to];
      balance += in_from - in_to;
    }
    const double mover = weights_[to_size + 1 + offsets[u] + 2 * balance];
    Move move{u, to, (energy(from) - weight(u) - left) * down_ + left * up_,
              (energy(to) - joined) * up_ + joined * down_ + mover, 0};
    move.change = (move.from_energy - energy(from)) + (move.to_energy - energy(to));
    return move;
  }

  void apply(const Move& move) {
    const Label from = partition_.label(move.vertex);
    partition_.move(move.vertex, region_.neighbours[move.vertex], move.to);
    total_ += move.change;
    update(from, move.from_energy, down_);
    update(move.to, move.to_energy, up_);
  }

  // Moves members of one cluster to another, and back again unless the energy rises by less than
  // allowance. Returns whether they stay.
  bool try_group(std::span<const Vertex> group, Label to, double allowance) {
    const Label from = partition_.label(group.front());
    for (const Vertex u : group) partition_.move(u, region_.neighbours[u], to);
    const double from_energy = recount(from);
    const double to_energy = recount(to);
    const double change = (from_energy - energy(from)) + (to_energy - energy(to));
    if (change >= allowance) {
      for (const Vertex u : group) partition_.move(u, region_.neighbours[u], from);
      return false;
    }
    clusters_[from] = {from_energy, 0};
    clusters_[to] = {to_energy, 0};
    total_ += change;
    return true;
  }

 private:
  static constexpr double kLightest = 1e-30;
  static constexpr double kHeaviest = 1e30;
  static constexpr double kBit[2] = {0, 1};

  struct Cluster {
    double energy = 0;
    double error = 0;  // A bound on how far rounding has taken energy from the true sum.
  };

  double recount(Label label) const {
    double sum = 0;
    partition_.for_each_member(label, [&](Vertex u) { sum += weight(u); });
    return sum;
  }

  // Each update multiplies the rounding error by factor, so it is tracked and cleared in time.
  void update(Label label, double energy, double factor) {
    Cluster& cluster = clusters_[label];
    const double fresh =
        (1e-15 * std::abs(cluster.energy) + kLightest * partition_.size(label)) * up_;
    cluster = {energy, cluster.error * factor + fresh};
    if (cluster.error > 1e-9 * total_ || partition_.size(label) <= 1) {
      cluster = {recount(label), 0};
      total_ += cluster.energy - energy;
    }
  }

  const Region& region_;
  Partition partition_;
  Array<Cluster> clusters_;
  std::vector<double> weights_;  // For each count of disagreements.
  double up_ = 1;
  double down_ = 1;
  double total_ = 0;
};

}  // namespace mmcc
