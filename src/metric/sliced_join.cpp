// The sliced route: the product A·A by adding up bit rows in place of intersecting them.
//
// A stripe holds, for each token, one bit for each of 512 classes. Adding the stripe's rows for the
// tokens of y, in bit-sliced counters, gives y's common neighbours with all 512 at once. The work
// follows the edges and not n², so this beats the tiles unless the graph is very dense.
#include <algorithm>
#include <array>

#include "graph/traverse.hpp"
#include "metric/join.hpp"

namespace mmcc {
namespace {

// A stripe's window is shared out in pieces when there are too few stripes for the threads.
constexpr std::size_t kTasksPerThread = 2;

class Stripe {
 public:
  // Replaces the classes that it holds.
  void load(const JoinTask& task, ClassRange classes) {
    // A last row of zeros pads the sums.
    const std::size_t words = (task.graph.vertex_count() + std::size_t{1}) * kStripeWords;
    // Clearing every row can be cheaper than undoing each bit.
    if (bits_.empty() ||
        std::size_t{task.classes.sizes[held_.begin]} * kStripeRows * 2 > words / kStripeWords) {
      bits_.assign(words, 0);
    } else {
      flip(task);
    }
    held_ = classes;
    flip(task);
  }

  const std::uint64_t* bits() const { return bits_.data(); }

 private:
  void flip(const JoinTask& task) {
    for (ClassId x = held_.begin; x < held_.end; ++x) {
      std::uint64_t* column = bits_.data() + (x - held_.begin) / 64;
      const std::uint64_t bit = std::uint64_t{1} << ((x - held_.begin) % 64);
      for_each_closed(task.graph, task.classes.leader(x),
                      [=](Vertex w) { column[w * kStripeWords] ^= bit; });
    }
  }

  Array<std::uint64_t> bits_;
  ClassRange held_{0, 0};
};

void join_stripe(const JoinTask& task, const Stripe& stripe, ClassRange held, ClassRange window,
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
    const StripeQuery query{.stripe = stripe.bits(),
                            .neighbours = task.graph.neighbours(u).data(),
                            .degree = size - 1,
                            .self = u,
                            .padding = task.graph.vertex_count(),
                            .threshold = threshold,
                            .first_row = y < held.begin ? 0 : y - held.begin + 1};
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
  const std::size_t count = (rows.end - rows.begin + kStripeRows - 1) / kStripeRows;
  const std::size_t pieces =
      std::max<std::size_t>(1, kTasksPerThread * context.threads() / count / 2);
  std::vector<Stripe> stripes(context.threads());
  // The last stripes have the most work, so they go first.
  context.run_ranges(count * pieces, 1, [&](std::size_t index, std::size_t, int worker) {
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
