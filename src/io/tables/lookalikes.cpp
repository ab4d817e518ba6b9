// Each test needs more than one sign, since a refusal stops a user whose file is a plain edge list.
#include "io/tables/lookalikes.hpp"

#include <algorithm>
#include <set>

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

// As Python prints a tuple or a list.
bool is_bracketed(const HeadRow& row) {
  const std::string_view first = row.cell(0);
  return row.cells.size() > 1 && (first.starts_with('(') || first.starts_with('[')) &&
         first.find_first_of(")]") == std::string_view::npos;
}

bool has_attributes_second(const HeadRow& row) {
  return row.cell(1).starts_with("{}") || row.cell(1).starts_with("{'");
}

// LGL has a line "# NAME" for each vertex, and then its neighbours, perhaps with weights.
bool is_lgl(const TextFile& file, HeadRows rows) {
  if (!std::ranges::all_of(rows, [](const HeadRow& row) { return row.cells.size() <= 2; })) {
    return false;
  }
  std::set<std::string_view> heads;
  std::set<std::string_view> neighbours;
  std::string_view head;
  bool weights_are_names = true;
  for (Lines lines(file); lines.next() && lines.place() < rows.back().next;) {
    Words words(lines.text());
    const std::string_view first = words.next();
    const std::string_view second = words.next();
    if (first.empty()) continue;
    if (first == "#" && !second.empty() && words.empty()) {
      heads.insert(head = second);
    } else if (head.empty() || first == head || (!second.empty() && !parse_weight(second))) {
      return false;
    } else {
      neighbours.insert(first);
      weights_are_names = weights_are_names && parse_id(first) && parse_id(second);
    }
  }
  const auto is_neighbour = [&](std::string_view name) { return neighbours.contains(name); };
  if (heads.size() < 2) return false;
  return !weights_are_names || std::ranges::any_of(heads, is_neighbour);
}

// Cytoscape's SIF puts a relation between the ends, which may be numbers.
bool is_sif(HeadRows rows) {
  const auto is_triple = [](const HeadRow& row) {
    return row.cells.size() == 3 && !is_number_cell(row.cells[1]);
  };
  if (!std::ranges::all_of(rows, is_triple) || !holds_ids(rows, 0) || !holds_ids(rows, 2)) {
    return false;
  }
  std::set<std::string_view> sources;
  std::set<std::string_view> relations;
  for (const HeadRow& row : rows) {
    sources.insert(row.cells[0]);
    relations.insert(row.cells[1]);
  }
  const auto is_known = [](std::string_view word) {
    return is_one_of(word,
                     {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts-with",
                      "interacts_with", "interacts with", "binds", "activates", "inhibits"});
  };
  const auto names_a_source = [&](const HeadRow& row) { return sources.contains(row.cells[2]); };
  return std::ranges::all_of(relations, is_known) ||
         (relations.size() == 1 && rows.size() > 1 && std::ranges::any_of(rows, names_a_source));
}

// Symmetric, all zeros and ones, or with one value down its diagonal.
bool is_square_matrix(HeadRows rows) {
  const auto is_full = [&](const HeadRow& row) {
    return row.cells.size() == rows.size() && std::ranges::all_of(row.cells, is_number_cell);
  };
  if (rows.size() < 3 || !std::ranges::all_of(rows, is_full)) return false;
  const auto value = [&](std::size_t i, std::size_t j) {
    return parse_cell(rows[i].cells[j], ';').value_or(0);
  };
  bool symmetric = true;
  bool binary = true;
  bool even_diagonal = value(0, 0) == 0 || value(0, 0) == 1;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    even_diagonal =
        even_diagonal && value(i, i) == value(0, 0) && (rows.size() > 3 || value(i, i) == 0);
    for (std::size_t j = 0; j < rows.size(); ++j) {
      symmetric = symmetric && value(i, j) == value(j, i);
      binary = binary && (value(i, j) == 0 || value(i, j) == 1);
    }
  }
  return symmetric || binary || even_diagonal;
}

}  // namespace

void refuse_lookalikes(const TextFile& file, HeadRows rows) {
  const char* const first = rows[0].begin;
  if (std::ranges::all_of(rows, is_bracketed)) {
    refuse_row(first, "is in brackets, which would become part of the names",
               "remove the brackets, or give --columns 1,2 to keep them");
  }
  if (const auto row = std::ranges::find_if(rows, has_attributes_second); row != rows.end()) {
    refuse_row(row->begin, "looks like part of a multi-line adjacency list, which is not supported",
               "save the graph as an edge list");
  }
  if (is_lgl(file, rows)) {
    refuse_row(first, "looks like LGL, where a line with # names a vertex; LGL is not supported",
               "save the graph as NCOL, or give --columns 1,2 if those lines are comments");
  }
  if (is_sif(rows)) {
    refuse_row(first, "looks like SIF, with a relation between the ends",
               "give --format sif, or --columns 1,2,3 if the last column is a weight");
  }
  if (is_square_matrix(rows)) {
    refuse_row(first, "could be an edge or a row of a matrix",
               "give --columns 1,2,3, or --format matrix");
  }
}

bool is_mash_table(HeadRows rows) {
  constexpr std::size_t kColumns = 5;
  return std::ranges::all_of(rows, [](const HeadRow& row) {
    const std::string_view shared = row.cell(kColumns - 1);
    const std::size_t slash = shared.find('/');
    return row.cells.size() == kColumns && slash != std::string_view::npos &&
           parse_whole(shared.substr(0, slash)) && parse_whole(shared.substr(slash + 1));
  });
}

}  // namespace mmcc
