// What a reader notices in a stretch of rows, apart from the records themselves.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "io/records/account.hpp"

namespace mmcc {

struct RowNotes {
  // Finding a part by its name is linear, and no real file has this many.
  static constexpr std::size_t kMaxAttributes = 64;

  std::vector<ValueTally> columns;     // One for each column that is watched.
  std::vector<UnusedPart> attributes;  // By first appearance.
  std::uint64_t comment_lines = 0;
  Sighting marked_edges;   // Rows that start with # or %, and were read as edges.
  Sighting skipped_edges;  // Such rows that were not, though they look like edges.
  Sighting stray_quotes;
  Sighting hidden_rows;

  // Null if there are too many.
  ValueTally* attribute(std::string_view name) {
    const auto found = std::ranges::find(attributes, name, &UnusedPart::name);
    if (found != attributes.end()) return &found->tally;
    if (attributes.size() == kMaxAttributes) return nullptr;
    return &attributes.emplace_back(UnusedPart{std::string(name)}).tally;
  }

  // Whether there is anything besides the count of comments.
  bool any() const {
    return !columns.empty() || !attributes.empty() ||
           marked_edges.count + skipped_edges.count + stray_quotes.count + hidden_rows.count != 0;
  }

  // Before the file's window moves on.
  void keep_places(const TextFile& file) {
    const auto keep = [&file](auto&... sightings) {
      ((sightings.place = file.keep(sightings.place)), ...);
    };
    const auto keep_tally = [&](ValueTally& tally) {
      keep(tally.not_positive, tally.unlike_words, tally.dashes);
    };
    for (ValueTally& tally : columns) keep_tally(tally);
    for (UnusedPart& part : attributes) keep_tally(part.tally);
    keep(marked_edges, skipped_edges, stray_quotes, hidden_rows);
  }

  void merge(const RowNotes& later) {
    columns.resize(std::max(columns.size(), later.columns.size()));
    for (std::size_t i = 0; i < later.columns.size(); ++i) columns[i].merge(later.columns[i]);
    for (const UnusedPart& part : later.attributes) {
      if (ValueTally* const tally = attribute(part.name)) tally->merge(part.tally);
    }
    comment_lines += later.comment_lines;
    marked_edges.merge(later.marked_edges);
    skipped_edges.merge(later.skipped_edges);
    stray_quotes.merge(later.stray_quotes);
    hidden_rows.merge(later.hidden_rows);
  }
};

}  // namespace mmcc
