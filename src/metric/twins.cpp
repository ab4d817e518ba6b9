#include "metric/twins.hpp"

#include <bit>

#include "core/random.hpp"
#include "graph/traverse.hpp"

namespace mmcc {
namespace {

// A bucket's table then stays in the first-level cache.
constexpr std::size_t kVerticesPerBucket = 1024;

struct Signature {
  std::uint32_t hash;
  Vertex vertex;
};

// Summed over a neighbourhood. Weak but quick: a collision only costs a comparison.
std::uint64_t token_hash(Vertex w) {
  const std::uint64_t product = std::uint64_t{w + 0x7f4a7c15U} * 0x9e3779b1U;
  return product ^ (product >> 23);
}

bool interchangeable(const Graph& graph, Vertex u, Vertex v) {
  const auto of_u = graph.neighbours(u);
  const auto of_v = graph.neighbours(v);
  if (of_u.size() != of_v.size()) return false;
  auto a = of_u.begin();
  auto b = of_v.begin();
  while (true) {
    std::tie(a, b) = std::mismatch(a, of_u.end(), b, of_v.end());
    if (a != of_u.end() && *a == v) {
      ++a;
    } else if (b != of_v.end() && *b == u) {
      ++b;
    } else {
      return a == of_u.end() && b == of_v.end();
    }
  }
}

// Each vertex's open and closed neighbourhood, bucketed by hash, in vertex order within a bucket.
Rows<Signature> bucket_signatures(Context& context, const Graph& graph) {
  const std::size_t n = graph.vertex_count();
  Array<std::uint64_t> sums(n);
  for_each_vertex(context, graph, [&](Vertex u) {
    std::uint64_t sum = 0;
    for (const Vertex w : graph.neighbours(u)) sum += token_hash(w);
    sums[u] = sum;
  });
  const std::size_t buckets = n / kVerticesPerBucket + 1;
  return group_by_row<Signature>(
      context, buckets, n, 2 * n, [&](std::size_t begin, std::size_t end, auto emit) {
        for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
          for (const std::uint64_t hash : {mix(sums[u]), mix(sums[u] + token_hash(u))}) {
            emit(((hash >> 32) * buckets) >> 32, Signature{static_cast<std::uint32_t>(hash), u});
          }
        }
      });
}

}  // namespace

Array<Vertex> earliest_twins(Context& context, const Graph& graph) {
  const Rows<Signature> buckets = bucket_signatures(context, graph);
  auto earliest = tabulate<Vertex>(context, graph.vertex_count(), [](std::size_t u) { return u; });
  context.run_ranges(buckets.count(), 4, [&](std::size_t begin, std::size_t end, int) {
    constexpr Vertex kEmpty = ~Vertex{0};
    std::vector<Signature> table;
    for (std::size_t bucket = begin; bucket < end; ++bucket) {
      table.assign(std::bit_ceil(std::size_t{2} * buckets.size(bucket) + 1), {0, kEmpty});
      const std::size_t mask = table.size() - 1;
      for (const Signature signature : buckets[bucket]) {
        const auto matches = [&](Signature held) {
          return held.hash == signature.hash && held.vertex != signature.vertex &&
                 interchangeable(graph, held.vertex, signature.vertex);
        };
        std::size_t slot = signature.hash & mask;
        while (table[slot].vertex != kEmpty && !matches(table[slot])) slot = (slot + 1) & mask;
        if (table[slot].vertex == kEmpty) {
          table[slot] = signature;
          continue;
        }
        // After a hash collision both of a vertex's signatures can match; keep the earlier twin.
        const std::atomic_ref<Vertex> known(earliest[signature.vertex]);
        for (Vertex seen = known; table[slot].vertex < seen;) {
          if (known.compare_exchange_weak(seen, table[slot].vertex)) break;
        }
      }
    }
  });
  return earliest;
}

}  // namespace mmcc
