// Each locality group is joined in the cache and, unless one of its members is open, rounded at
// once and forgotten. Then the open vertices find their partners in other groups. A group that one
// of those pairs reaches was rounded too soon, so it is joined again. The pairs of all the groups
// that are left over are stored, and rounded together.
#include "backend/groups/by_groups.hpp"

#include <chrono>
#include <memory>

#include "backend/groups/leftovers.hpp"
#include "core/memory_plan.hpp"
#include "evaluate/disagreements.hpp"
#include "metric/classes/locality.hpp"
#include "metric/groups/crossing_pairs.hpp"
#include "rounding/round.hpp"

namespace mmcc {
namespace {

// The groups, their list, the centres and the labels with their evaluation.
constexpr std::uint64_t kBytesPerVertex = 24;

// The rows of a wave are fetched together, which bounds a rank's messages.
constexpr std::size_t kWaveMembersPerThread = std::size_t{1} << 14;
constexpr std::size_t kMembersPerTask = 512;
// How early a member's row is requested from memory.
constexpr std::size_t kMembersAhead = 24;
constexpr std::size_t kVerticesPerLine = 64 / sizeof(Vertex);

class GroupRun {
 public:
  GroupRun(Context& context, const GraphShare& graph, Array<Vertex> groups, Radii radii,
           std::uint64_t max_pairs)
      : context_(context),
        graph_(graph),
        radii_(radii),
        max_pairs_(max_pairs),
        room_(memory_beside(context, graph.rows(), kBytesPerVertex)),
        groups_(std::move(groups)),
        workers_(context.threads()) {}

  std::optional<Clustering> run() {
    const auto start = std::chrono::steady_clock::now();
    if (graph_.sum(room_ == 0 ? 1 : 0) != 0) return std::nullopt;
    context_.progress().stage = "near pairs";
    listed_ = list_groups(context_, graph_, groups_);
    placed_.centres =
        tabulate<Vertex>(context_, groups_.size(), [](std::size_t) { return kLeftOver; });
    placed_.disagreements = filled_vector(groups_.size(), 0U);
    if (!join_groups(listed_, true)) return std::nullopt;
    const auto crossing = find_crossing_pairs(
        context_, graph_, groups_, open_, fraction(radii_.reach()), room_ / kBytesPerLeftoverPair);
    if (!crossing) return std::nullopt;
    pairs_.insert(pairs_.end(), crossing->begin(), crossing->end());
    if (!join_groups(reopen_groups(*crossing), false) ||
        graph_.sum(found_ + crossing->size()) > max_pairs_) {
      return std::nullopt;
    }
    groups_ = Array<Vertex>();
    workers_.clear();
    std::erase_if(scored_, [&](Key key) { return placed_.centres[key.vertex] == kLeftOver; });
    if (Ranks* ranks = graph_.ranks(); ranks != nullptr) {
      ranks->usage().join_seconds +=
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      share_placements(*ranks);
    }
    listed_ = Array<Vertex>();
    round_leftovers(context_, graph_, std::move(pairs_), radii_, placed_, scored_);
    Clustering clustering;
    clustering.labels = number_clusters(context_, placed_.centres, scored_);
    const Label last = greatest(context_, clustering.labels.size(),
                                [&](Vertex u) { return clustering.labels[u]; });
    static_cast<Evaluation&>(clustering) = summarise(context_, std::move(placed_.disagreements),
                                                     clustering.labels.empty() ? 0 : last + 1);
    return clustering;
  }

 private:
  struct alignas(64) Worker {
    Worker(const GraphShare& graph, Radii radii)
        : join(graph, fraction(radii.reach())), rounder(radii) {}

    GroupJoin join;
    GroupRounder rounder;
    // Since the last wave.
    std::vector<Key> scored;
    std::vector<Vertex> open;
    std::vector<VertexPair> pairs;
    std::uint64_t found = 0;
    std::uint64_t left_over = 0;
  };

  static std::size_t next_start(std::span<const Vertex> listed, std::size_t place) {
    while (place < listed.size() && (listed[place] & kStartsGroup) == 0) ++place;
    return std::min(place, listed.size());
  }

  // Returns false if the run must be given up. Only a first pass rounds.
  bool join_groups(std::span<const Vertex> listed, bool is_first) {
    do {
      const auto wave = listed.first(next_start(listed, kWaveMembersPerThread * workers_.size()));
      listed = listed.subspan(wave.size());
      const auto members = tabulate<Vertex>(context_, wave.size(),
                                            [&](std::size_t i) { return wave[i] & ~kStartsGroup; });
      const FetchedRows fetched = graph_.fetch(context_, members);
      context_.run_ranges(
          wave.size(), kMembersPerTask, [&](std::size_t begin, std::size_t end, int i) {
            if (!workers_[i]) workers_[i] = std::make_unique<Worker>(graph_, radii_);
            std::size_t requested = begin = next_start(wave, begin);
            while (begin < end) {
              const std::size_t size = next_start(wave, begin + 1) - begin;
              for (; requested < std::min(wave.size(), begin + size + kMembersAhead); ++requested) {
                request(members[requested], fetched.rows[requested]);
              }
              join_group(*workers_[i], std::span(members).subspan(begin, size),
                         std::span(fetched.rows).subspan(begin, size), is_first);
              begin += size;
            }
          });
      if (graph_.sum(collect_wave() ? 0 : 1) != 0) return false;
    } while (graph_.sum(listed.size()) != 0);
    return true;
  }

  [[gnu::always_inline]] void request(Vertex u, std::span<const Vertex> row) {
    __builtin_prefetch(&placed_.centres[u], 1);
    __builtin_prefetch(&placed_.disagreements[u], 1);
    __builtin_prefetch(row.data());
    __builtin_prefetch(row.data() + std::min(row.size(), kVerticesPerLine));
    __builtin_prefetch(row.data() + row.size());
  }

  void join_group(Worker& worker, std::span<const Vertex> members,
                  std::span<const std::span<const Vertex>> rows, bool is_first) {
    GroupJoin& join = worker.join;
    join.run(members, rows);
    if (is_first) {
      worker.found += join.pairs().size();
      if (join.open().empty()) return worker.rounder.round(members, join, placed_, worker.scored);
      for (const Vertex u : join.open())
        worker.open.push_back(members.size() == 1 ? u | kStartsGroup : u);
    }
    worker.left_over += members.size();
    for (const MemberPair pair : join.pairs()) {
      worker.pairs.push_back({members[pair.later], members[pair.earlier], pair.difference});
    }
  }

  // Returns whether it is worth going on.
  bool collect_wave() {
    const auto move_over = [](auto& from, auto& to) {
      to.insert(to.end(), from.begin(), from.end());
      from.clear();
    };
    for (const auto& worker : workers_) {
      if (!worker) continue;
      move_over(worker->scored, scored_);
      move_over(worker->open, open_);
      move_over(worker->pairs, pairs_);
      found_ += std::exchange(worker->found, 0);
      left_over_ += std::exchange(worker->left_over, 0);
    }
    return found_ <= max_pairs_ && open_.size() <= listed_.size() / 2 + kMaxGroupSize &&
           kBytesPerLeftoverPair * pairs_.size() + kBytesPerLeftoverVertex * left_over_ +
                   2 * sizeof(Key) * scored_.size() <=
               room_;
  }

  // Undoes the rounding of the groups that the pairs reach, and lists them.
  std::vector<Vertex> reopen_groups(std::span<const VertexPair> crossing) {
    std::vector<Vertex> reached;
    for (const VertexPair pair : crossing) reached.push_back(groups_[pair.v]);
    reached = graph_.gather(std::move(reached));
    std::vector<Vertex> reopened;
    if (reached.empty()) return reopened;
    std::vector<bool> is_reached(groups_.size());
    for (const Vertex group : reached) is_reached[group] = true;
    const Array<std::uint32_t> starts = select(context_, listed_.size(), [&](std::uint32_t place) {
      const Vertex u = listed_[place] & ~kStartsGroup;
      return u != listed_[place] && is_reached[groups_[u]] && placed_.centres[u] != kLeftOver;
    });
    for (const std::uint32_t start : starts) {
      reopened.insert(reopened.end(), listed_.data() + start,
                      listed_.data() + next_start(listed_, start + 1));
    }
    for (const Vertex member : reopened) placed_.centres[member & ~kStartsGroup] = kLeftOver;
    return reopened;
  }

  void share_placements(Ranks& ranks) {
    struct Placed {
      Vertex vertex;
      Vertex centre;
      std::uint32_t disagreements;
    };
    for (std::span<const Vertex> left = listed_; ranks.any(!left.empty());) {
      std::vector<Placed> mine;
      for (const Vertex member : left.first(std::min(left.size(), kWaveMembersPerThread))) {
        const Vertex u = member & ~kStartsGroup;
        mine.push_back({u, placed_.centres[u], placed_.disagreements[u]});
      }
      left = left.subspan(mine.size());
      for (const auto [u, centre, disagreements] : ranks.gather(mine)) {
        placed_.centres[u] = centre;
        placed_.disagreements[u] = disagreements;
      }
    }
    scored_ = ranks.gather(scored_);
  }

  Context& context_;
  const GraphShare& graph_;
  Radii radii_;
  std::uint64_t max_pairs_;
  std::uint64_t room_;
  Array<Vertex> groups_;
  std::vector<std::unique_ptr<Worker>> workers_;
  Array<Vertex> listed_;
  Placement placed_;
  std::vector<Key> scored_;
  std::vector<Vertex> open_;
  std::vector<VertexPair> pairs_;  // Of the groups that are left over.
  std::uint64_t found_ = 0;        // Pairs inside groups.
  std::uint64_t left_over_ = 0;    // Vertices.
};

}  // namespace

std::optional<Clustering> round_by_groups(Context& context, const GraphShare& graph,
                                          Array<Vertex> groups, Radii radii,
                                          std::uint64_t max_pairs) {
  return GroupRun(context, graph, std::move(groups), radii, max_pairs).run();
}

std::optional<Clustering> round_if_grouped(Context& context, const GraphShare& graph,
                                           Array<Vertex>& groups, Radii radii,
                                           std::uint64_t max_pairs) {
  if (!groups_hold_most(graph, groups, fraction(radii.reach()))) return std::nullopt;
  Array<Vertex> better = vote_again(context, graph, groups);
  groups = Array<Vertex>();
  return round_by_groups(context, graph, std::move(better), radii, max_pairs);
}

}  // namespace mmcc
