// The sliced route: the product A·A by adding up bit rows in place of intersecting them.
//
// A stripe holds, for each token, one bit for each of 512 classes. Adding the stripe's rows for the
// tokens of y, in bit-sliced counters, gives y's common neighbours with all 512 at once. The work
// follows the edges and not n², so this beats the tiles unless the graph is very dense.
//
// Only the tokens that some class of the stripe holds get a row. The stripe then fits a smaller
// cache, and a y with too few of those tokens is never added up.
#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>

#include "graph/traverse.hpp"
#include "metric/join/join.hpp"

namespace mmcc {
namespace {

// A stripe's window is shared out in pieces when there are too few stripes for the threads.
constexpr std::size_t kTasksPerThread = 2;

// With rows for this many tenths of all tokens, picking them out costs more than it saves.
constexpr std::size_t kFullTenths = 8;

class alignas(64) Stripe {
 public:
  // Replaces the classes that it holds.
  void load(const JoinTask& task, ClassRange classes) {
    const Vertex n = task.graph.vertex_count();
    const auto for_each_token = [&](auto visit) {
      for (ClassId x = classes.begin; x < classes.end; ++x) {
        for_each_closed(task.graph, task.classes.leader(x),
                        [&](Vertex w) { visit(x - classes.begin, w); });
      }
    };
    row_of_.assign(n, 0);
    std::uint32_t* const row_of = row_of_.data();
    for_each_token([=](std::size_t, Vertex w) { row_of[w] = 1; });
    is_full_ = 10 * std::reduce(row_of_.begin(), row_of_.end(), std::size_t{0}) >= kFullTenths * n;
    if (is_full_) {
      std::iota(row_of_.begin(), row_of_.end(), 0);
      padding_ = n;
    } else {
      // Row 0 is for all the tokens that it lacks.
      std::uint32_t rows = 0;
      for (std::uint32_t& row : row_of_) {
        rows += row;
        row *= rows;
      }
      padding_ = rows + 1;
    }
    bits_.clear();
    bits_.assign((padding_ + std::size_t{1}) * kStripeWords, 0);
    for_each_token([=, bits = bits_.data()](std::size_t column, Vertex w) {
      bits[row_of[w] * kStripeWords + column / 64] |= std::uint64_t{1} << column % 64;
    });
  }

  // For the closed neighbourhood of u. It lasts until the next call.
  StripeQuery query(Vertex u, std::span<const Vertex> neighbours) {
    const std::uint32_t* const row_of = row_of_.data();
    if (!is_full_) {
      if (picked_.size() < neighbours.size()) picked_.resize(neighbours.size());
      std::uint32_t* const picked = picked_.data();
      std::size_t count = 0;
#pragma GCC unroll 4
      for (const Vertex w : neighbours) {
        const std::uint32_t row = row_of[w];
        picked[count] = row;
        count += row != 0 ? 1 : 0;
      }
      neighbours = {picked, count};
    }
    return {.stripe = bits_.data(),
            .neighbours = neighbours.data(),
            .degree = static_cast<std::uint32_t>(neighbours.size()),
            .self = row_of[u],
            .padding = padding_,
            .threshold = 0,
            .first_row = 0};
  }

 private:
  Array<std::uint32_t> row_of_;
  Array<std::uint64_t> bits_;
  Array<std::uint32_t> picked_;
  std::uint32_t padding_ = 0;  // A last row of zeros.
  bool is_full_ = false;       // Whether each token's row is its own number.
};

void join_stripe(const JoinTask& task, Stripe& stripe, ClassRange held, ClassRange window,
                 const PairSink& sink, int worker) {
  const Classes& classes = task.classes;
  const StripeKernel kernel = stripe_kernel(task.tuning.instructions);
  const std::uint32_t least_size = classes.size_floor(classes.sizes[held.begin]);
  std::array<StripeHit, kStripeRows> hits;
  std::array<NearClass, kStripeRows> near;
  std::uint32_t size = 0;
  std::uint32_t threshold = 0;
  for (ClassId y = window.begin; y < window.end; ++y) {
    if (classes.sizes[y] != size) {
      size = classes.sizes[y];
      threshold =
          required_common(size + std::max(least_size, classes.size_floor(size)), task.radius);
    }
    if (threshold > size) continue;
    prefetch_neighbours(task.graph, classes, y);
    const Vertex u = classes.leader(y);
    assert(threshold != 0);
    StripeQuery query = stripe.query(u, task.graph.neighbours(u));
    if (query.degree + 1 < threshold) continue;
    query.threshold = threshold;
    query.first_row = y < held.begin ? 0 : y - held.begin + 1;
    std::size_t found = 0;
    for (const StripeHit hit : std::span(hits.data(), kernel(query, hits.data()))) {
      const ClassId x = held.begin + hit.row;
      near[found] = {x, difference_of(size, classes.sizes[x], hit.count)};
      found += within(classes.distance(x, y, near[found].difference), task.radius) ? 1 : 0;
    }
    if (found != 0) sink(y, {near.data(), found}, worker);
  }
}

}  // namespace

void sliced_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink) {
  assert(rows.begin < rows.end);
  const std::size_t count = (rows.end - rows.begin + kStripeRows - 1) / kStripeRows;
  const std::size_t pieces =
      std::max<std::size_t>(1, kTasksPerThread * context.threads() / count / 2);
  std::vector<Stripe> stripes(context.threads());
  // The last stripes have the most work, so they go first.
  run_rows(context, task, count * pieces, 1, [&](std::size_t index, std::size_t, int worker) {
    const auto end = static_cast<ClassId>(rows.end - index / pieces * kStripeRows);
    const ClassRange held{end - std::min<ClassId>(end - rows.begin, kStripeRows), end};
    const ClassId first = task.classes.window_begin(held.begin, task.radius);
    const auto boundary = [&](std::size_t piece) {
      return static_cast<ClassId>(first + (end - 1 - first) * piece / pieces);
    };
    stripes[worker].load(task, held);
    join_stripe(task, stripes[worker], held,
                {boundary(index % pieces), boundary(index % pieces + 1)}, sink, worker);
  });
}

}  // namespace mmcc
