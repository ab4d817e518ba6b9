// The ranks take turns. Each sends only the names that no earlier rank had, so every name travels
// once.
#include "io/records/shared_names.hpp"

#include <vector>

#include "core/ranks.hpp"
#include "core/rows.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kBytesPerGather = std::size_t{1} << 19;

}  // namespace

Array<Vertex> number_in_turn(Context& context, const VertexNames& own, NameIndex& index) {
  Ranks& ranks = *context.ranks();
  const auto find = [&](std::size_t u) {
    return index.find(spell(own, static_cast<Vertex>(u)).view());
  };
  for (std::size_t turn = 0; turn < ranks.count(); ++turn) {
    const Array<Vertex> fresh = select(context, turn == ranks.rank() ? own.size() : 0,
                                       [&](Vertex u) { return find(u) == kNoVertex; });
    for (auto next = fresh.begin();;) {
      context.throw_if_cancelled();
      std::vector<char> mine;  // Each name ends in a zero byte, which no name may hold.
      while (next != fresh.end() && mine.size() < kBytesPerGather) {
        const Spelling name = spell(own, *next++);
        mine.insert(mine.end(), name.view().begin(), name.view().end());
        mine.push_back('\0');
      }
      const std::vector<char> names = ranks.gather(mine);
      if (names.empty()) break;
      for (std::size_t at = 0; at < names.size();) {
        const std::string_view name(&names[at]);
        index.add(name_key(name), name);
        at += name.size() + 1;
      }
    }
  }
  return tabulate<Vertex>(context, own.size(), find);
}

}  // namespace mmcc
