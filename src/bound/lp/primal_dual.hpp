// The relaxation, restricted to an active set of triangles, as a saddle point: the minimum over x
// in [0, 1] of the maximum, over vertex shares on the simplex and triangle prices >= 0, of
//   sum of share(u) y(u)  +  sum of price(u, v, via) (x(u, v) - x(u, via) - x(via, v)).
// Its steps are diagonally scaled primal-dual hybrid gradient steps, reflected and pulled towards
// the last restart (Halpern's iteration).
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bound/lp/triangles.hpp"
#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// Keeps the active set under about 500 MB.
inline constexpr std::size_t kMaxLpTriangles = 4'000'000;

class LpPrimalDual {
 public:
  // Starts with no triangles, from a symmetric n x n matrix that is 1 on the negative pairs.
  LpPrimalDual(const Graph& graph, std::vector<double> start,
               std::size_t max_triangles = kMaxLpTriangles);

  // Drops the triangles that are slack and free, then adds these (in increasing order) as far as
  // there is room.
  void activate(const std::vector<LpTriangle>& broken);

  // Restarts and takes this many steps, or fewer if cancelled.
  void iterate(Context& context, int steps);

  // What the shares and prices prove about the whole relaxation.
  double lower_bound() const;

  const std::vector<double>& matrix() const { return matrix_; }
  std::size_t triangle_count() const { return triangles_.size(); }

 private:
  // An edge, or a side of an active triangle. Every other pair is best left at 1.
  struct Pair {
    Vertex u;
    Vertex v;
    double sign;  // Of x in y: 1 on an edge, else -1.
    double step;
  };
  struct Point {
    std::vector<double> x;
    std::vector<double> shares;
    std::vector<double> prices;
  };
  // The next point is ahead * (the plain step's) + here * (this one) + anchor * (the restart's).
  struct Blend {
    double ahead;
    double here;
    double anchor;
    double operator()(double next, double now, double start) const {
      return ahead * next + here * now + anchor * start;
    }
  };
  // Sums are split by the size of the problem, never by the thread count, to keep their bits.
  struct Shard {
    std::vector<double> costs;   // Its pairs' part of each y(u).
    std::vector<double> slopes;  // Its triangles' part of the gradient in x.
  };

  void index_pairs();
  void step_pairs(std::size_t shard, Blend blend);
  void step_prices(std::size_t shard, Blend blend);
  void step_shares(Blend blend);
  void balance_steps();

  Graph graph_;
  std::size_t n_;
  std::size_t max_triangles_;
  std::vector<double> matrix_;
  std::vector<LpTriangle> triangles_;
  std::vector<std::array<std::uint32_t, 3>> sides_;  // Indices of pairs, the long side first.
  std::vector<Pair> pairs_;
  Point point_;
  Point anchor_;
  std::vector<double> extrapolated_;
  std::vector<double> base_costs_;  // y(u) when all of pairs_ are at 0.
  std::vector<Shard> shards_;
  double share_step_ = 1;
  double balance_;  // Multiplies the dual steps and divides the primal ones.
};

}  // namespace mmcc
