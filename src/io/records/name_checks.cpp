// Twins have the same folded form. Only the names that folding changes need any search.
#include "io/records/name_checks.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdlib>
#include <memory>
#include <string>

#include "core/rows.hpp"
#include "io/common/printable.hpp"
#include "io/text/text_file.hpp"

namespace mmcc {
namespace {

// Unicode's NFKC_Casefold.
void fold_name(std::string_view name, std::string& folded) {
  unsigned char bits = 0;
  folded.resize(name.size());
  for (std::size_t i = 0; i < name.size(); ++i) {
    bits |= static_cast<unsigned char>(name[i]);
    folded[i] = name[i] >= 'A' && name[i] <= 'Z' ? static_cast<char>(name[i] - 'A' + 'a') : name[i];
  }
  if (bits < 0x80) return;
  constexpr auto kFolding = static_cast<utf8proc_option_t>(
      UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
  utf8proc_uint8_t* text = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(name.data()),
                                             std::ssize(name), &text, kFolding);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(text, std::free);
  if (size >= 0) folded.assign(reinterpret_cast<const char*>(text), static_cast<std::size_t>(size));
}

// Calls visit(earlier, later) for vertices whose keys are equal.
template <typename Visit>
void find_equal_keys(std::span<const NameKey> keys, Visit visit) {
  constexpr std::size_t kKeysAhead = 16;
  Array<Vertex> slots(std::bit_ceil(2 * keys.size()), kNoVertex);
  const std::size_t mask = slots.size() - 1;
  for (Vertex u = 0; u < keys.size(); ++u) {
    if (u + kKeysAhead < keys.size()) __builtin_prefetch(&slots[mix(keys[u + kKeysAhead]) & mask]);
    std::size_t i = mix(keys[u]) & mask;
    while (slots[i] != kNoVertex && keys[slots[i]] != keys[u]) i = (i + 1) & mask;
    if (slots[i] == kNoVertex) {
      slots[i] = u;
    } else {
      visit(slots[i], u);
    }
  }
}

}  // namespace

void warn_of_missing_names(Context& context, const NameIndex& index) {
  if (!index.has_text_names()) return;
  for (const char* mark : {"NA", "N/A", "n/a", "NaN", "nan", "<NA>", "NULL", "null", "None", "\\N",
                           "#N/A", "?", "-"}) {
    if (index.find(mark) == kNoVertex) continue;
    context.warn(fmt::format(
        "{} was read as one vertex; if it marks a missing name, remove its rows", excerpt(mark)));
  }
}

void warn_of_twin_names(Context& context, const NameIndex& index) {
  if (!index.has_text_names()) return;
  const VertexNames& names = index.texts();
  Array<NameKey> keys(names.size());
  std::atomic<bool> any_changed = false;
  context.run_ranges(names.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    std::string folded;
    bool changed = false;
    for (auto u = static_cast<Vertex>(begin); u < end; ++u) {
      fold_name(names[u], folded);
      changed = changed || folded != names[u];
      keys[u] = name_key(folded);
    }
    if (changed) any_changed = true;
  });
  if (!any_changed) return;
  std::size_t count = 0;
  std::string example;
  std::string first;
  std::string second;
  find_equal_keys(keys, [&](Vertex earlier, Vertex later) {
    fold_name(names[earlier], first);
    fold_name(names[later], second);
    if (first != second || count++ != 0) return;
    example = excerpt(names[earlier]) + " and " + excerpt(names[later]);
  });
  if (count == 0) return;
  context.warn(
      fmt::format("{} differ only in case or Unicode form, and were read as two vertices{}",
                  example, count == 1 ? "" : fmt::format("; there are {} such pairs", count)));
}

}  // namespace mmcc
