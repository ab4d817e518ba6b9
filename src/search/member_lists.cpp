#include "search/member_lists.hpp"

#include "core/rows.hpp"
#include "core/shared.hpp"

namespace mmcc {

MemberLists::MemberLists(Context& context, std::span<const Label> labels)
    : links_(tabulate<Link>(context, labels.size(),
                            [](std::size_t) {
                              return Link{kEnd, kEnd};
                            })),
      heads_(tabulate<Vertex>(context, labels.size() + 1, [](std::size_t) { return kEnd; })) {
  // An atomic exchange takes its cache misses one at a time.
  const bool alone = context.threads() == 1;
  context.run_ranges(labels.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
      Vertex& head = heads_[labels[u]];
      const Vertex next = links_[u].next =
          alone ? std::exchange(head, u) : exchange_shared(head, u);
      if (next != kEnd) links_[next].previous = u;
    }
  });
}

}  // namespace mmcc
