// Finds twins by hashing. Two vertices are twins if their open neighbourhoods are equal, or their
// closed ones, so each vertex has a signature for both. Only vertices with equal signatures are
// compared, by a merge of their sorted lists, which keeps the result exact and the expected time
// linear in the edges. Ranks take equal signatures on trust at first, and then each checks the
// vertices that it holds.
#include "metric/classes/twins.hpp"

#include <bit>

#include "core/random.hpp"

namespace mmcc {
namespace {

// A bucket's table then stays in the first-level cache.
constexpr std::size_t kVerticesPerBucket = 1024;

// A task allocates one table, and reuses it for this many buckets.
constexpr std::size_t kBucketsPerTask = 4;

struct Signature {
  std::uint32_t hash;
  Vertex vertex;
};

// Summed over a neighbourhood. Weak but quick: a collision only costs a comparison.
std::uint64_t token_hash(Vertex w) {
  const std::uint64_t product = std::uint64_t{w + 0x7f4a7c15U} * 0x9e3779b1U;
  return product ^ (product >> 23);
}

bool interchangeable(Vertex u, std::span<const Vertex> of_u, Vertex v,
                     std::span<const Vertex> of_v) {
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
Rows<Signature> bucket_signatures(Context& context, const GraphShare& graph) {
  const std::size_t n = graph.vertex_count();
  Array<std::uint64_t> sums(n);
  graph.fill(context, std::span(sums), [&](Vertex u) {
    std::uint64_t sum = 0;
    for (const Vertex w : graph.rows().neighbours(u)) sum += token_hash(w);
    return sum;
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

// Makes a vertex its own twin unless it truly is that of the one it was given.
void check_across_ranks(Context& context, const GraphShare& graph, Array<Vertex>& earliest) {
  constexpr std::uint64_t kTokensPerFetch = std::uint64_t{1} << 19;
  const Array<Vertex> followers = select(context, earliest.size(), [&](Vertex u) {
    return earliest[u] != u && graph.degree(u) != 0 && graph.holds(u);
  });
  for (std::span<const Vertex> left = followers; graph.sum(left.size()) != 0;) {
    std::vector<Vertex> leaders;
    for (std::uint64_t tokens = 0; leaders.size() < left.size() && tokens < kTokensPerFetch;) {
      leaders.push_back(earliest[left[leaders.size()]]);
      tokens += graph.degree(leaders.back());
    }
    const FetchedRows fetched = graph.fetch(context, leaders);
    for (std::size_t i = 0; i < leaders.size(); ++i) {
      const Vertex u = left[i];
      if (!interchangeable(u, graph.rows().neighbours(u), leaders[i], fetched.rows[i]))
        earliest[u] = u;
    }
    left = left.subspan(leaders.size());
  }
  graph.complete(std::span(earliest));
  // After a collision of hashes, the twin may itself have an earlier one.
  for (Vertex& twin : earliest) twin = earliest[twin];
}

}  // namespace

Array<Vertex> earliest_twins(Context& context, const GraphShare& graph) {
  const auto are_twins = [&](Vertex u, Vertex v) {
    if (graph.ranks() != nullptr) return graph.degree(u) == graph.degree(v);
    return interchangeable(u, graph.rows().neighbours(u), v, graph.rows().neighbours(v));
  };
  const Rows<Signature> buckets = bucket_signatures(context, graph);
  auto earliest = tabulate<Vertex>(context, graph.vertex_count(), [](std::size_t u) { return u; });
  context.run_ranges(
      buckets.count(), kBucketsPerTask, [&](std::size_t begin, std::size_t end, int) {
        constexpr Vertex kEmpty = ~Vertex{0};
        std::vector<Signature> table;
        for (std::size_t bucket = begin; bucket < end; ++bucket) {
          table.assign(std::bit_ceil(std::size_t{2} * buckets.size(bucket) + 1), {0, kEmpty});
          const std::size_t mask = table.size() - 1;
          for (const Signature signature : buckets[bucket]) {
            const auto matches = [&](Signature held) {
              return held.hash == signature.hash && held.vertex != signature.vertex &&
                     are_twins(held.vertex, signature.vertex);
            };
            std::size_t slot = signature.hash & mask;
            while (table[slot].vertex != kEmpty && !matches(table[slot])) slot = (slot + 1) & mask;
            if (table[slot].vertex == kEmpty) {
              table[slot] = signature;
              continue;
            }
            // After a hash collision both of a vertex's signatures can match; keep the earlier
            // twin.
            const std::atomic_ref<Vertex> known(earliest[signature.vertex]);
            for (Vertex seen = known; table[slot].vertex < seen;) {
              if (known.compare_exchange_weak(seen, table[slot].vertex)) break;
            }
          }
        }
      });
  if (graph.ranks() != nullptr) check_across_ranks(context, graph, earliest);
  return earliest;
}

}  // namespace mmcc
