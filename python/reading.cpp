// The package only fetches titles and values from a user's objects. Every guess is made here, by
// the code that makes it for files.
#include "reading.hpp"

#include <nanobind/stl/variant.h>

#include <variant>

#include "graph/from_rows.hpp"
#include "io/formats/read_graph.hpp"
#include "io/records/column_titles.hpp"
#include "io/records/distances.hpp"
#include "io/records/numbered_names.hpp"
#include "io/records/signs.hpp"
#include "io/tables/column_choice.hpp"
#include "objectives.hpp"

namespace mmcc {
namespace {

using Texts = std::vector<std::string>;
// A column's name, and its numbers or the texts of its values.
using NamedValues = std::pair<std::string, std::variant<Input<double>, Texts>>;

ReadOptions read_options(const nb::dict& keywords) {
  ReadOptions how;
  read(keywords, "format", how.format);
  read(keywords, "columns", how.columns);
  read(keywords, "header", how.header);
  read(keywords, "min_weight", how.min_weight);
  read(keywords, "max_weight", how.max_weight);
  read(keywords, "ignore_weights", how.ignore_weights);
  read(keywords, "weight", how.weight);
  read(keywords, "names", how.names);
  read(keywords, "member", how.member);
  read(keywords, "comments", how.comments);
  read_choice<Combine>(keywords, "combine", how.combine);
  std::optional<std::string> separator;
  read(keywords, "separator", separator);
  if (separator) how.separator = parse_separator(*separator);
  if (keywords.contains("threshold")) how.weighting = read_weighting(keywords);
  check_read_options(how);
  return how;
}

// Runs work(context, options) without the GIL.
template <typename Work>
auto with_options(const nb::dict& keywords, const nb::dict& run, Work work) {
  const ReadOptions how = read_options(keywords);
  return released(run, [&](const RunOptions& options) {
    Context context(options);
    context.progress().stage = "reading";
    return work(context, how);
  });
}

std::span<const Edge> as_edges(const Input<Vertex>& ends) {
  return {reinterpret_cast<const Edge*>(ends.data()), ends.size() / 2};
}

// ends holds two vertices, below count, for each record, and weights one finite number.
Graph from_edges(Vertex count, const Input<Vertex>& ends,
                 const std::optional<Input<double>>& weights,
                 const std::pair<std::optional<double>, std::optional<double>>& range,
                 const nb::dict& run) {
  return released(run, [&](const RunOptions& options) {
    if (!weights) return Graph(count, as_edges(ends), options.threads);
    Context context(options);
    const SignedPairs pairs = reduce_to_signs(context, count, as_edges(ends), view(*weights),
                                              {range.first, range.second});
    return Graph(count, pairs.positive, options.threads);
  });
}

std::optional<Graph> from_rows(const Input<std::int64_t>& offsets,
                               const Input<std::int32_t>& targets, const nb::dict& run) {
  return released(run, [&](const RunOptions& options) {
    Context context(options);
    return graph_from_rows(context, view(offsets), view(targets));
  });
}

nb::list list_names(const VertexNames& names) {
  nb::list list;
  for (Vertex u = 0; u < names.size(); ++u) list.append(spell(names, u).view());
  return list;
}

// text, if it is given, stands in for the file's content. With a threshold, the package keeps the
// records, so that it can pickle the costs and reorder their vertices.
nb::object from_file(const nb::bytes& path, const std::optional<std::string>& text,
                     const nb::dict& keywords, const nb::dict& run) {
  const std::string name(path.c_str(), path.size());
  const auto source = [&](Context& context) {
    return text ? memory_source(*text) : open_source(context, name);
  };
  if (!keywords.contains("threshold")) {
    GraphFile file = with_options(keywords, run, [&](Context& context, const ReadOptions& how) {
      return parse_graph(context, name, source(context), how);
    });
    return nb::make_tuple(std::move(file.graph), list_names(file.names));
  }
  const WeightedRecords records =
      with_options(keywords, run, [&](Context& context, const ReadOptions& how) {
        return parse_weighted_records(context, name, source(context), how);
      });
  std::vector<Edge> ends;
  std::vector<double> weights;
  ends.reserve(records.edges.size());
  weights.reserve(records.edges.size());
  for (const auto& [u, v, weight] : records.edges) {
    ends.push_back({u, v});
    weights.push_back(weight);
  }
  return nb::make_tuple(list_names(records.names), to_numpy(std::move(ends)),
                        to_numpy<double>(std::move(weights)));
}

// The columns of the source, those of the target, and that of the weight.
nb::object frame_columns(const Texts& titles, const std::vector<Texts>& first_rows,
                         const nb::dict& keywords, const nb::dict& run) {
  std::vector<HeadRow> rows;
  rows.reserve(first_rows.size());
  for (const Texts& cells : first_rows) rows.push_back({.cells = cells});
  ColumnChoice choice = with_options(keywords, run, [&](Context& context, const ReadOptions& how) {
    return choose_columns(context, {titles, rows}, how);
  });
  for (EndColumns* end : {&choice.source, &choice.target}) end->prefixes.push_back(end->column);
  return nb::make_tuple(choice.source.prefixes, choice.target.prefixes, choice.weight);
}

UnusedPart tally_values(const NamedValues& values) {
  UnusedPart part{values.first};
  if (const auto* const numbers = std::get_if<Input<double>>(&values.second)) {
    for (const double number : view(*numbers)) {
      if (!std::isnan(number)) part.tally.add({CellValue::Kind::kNumber, number}, nullptr);
    }
  } else {
    for (const std::string& text : std::get<Texts>(values.second)) {
      part.tally.add(cell_value(text), nullptr);
    }
  }
  return part;
}

void review_parts(const std::vector<NamedValues>& unused, bool is_table, const std::string& weight,
                  const nb::dict& keywords, const nb::dict& run) {
  with_options(keywords, run, [&](Context& context, const ReadOptions& how) {
    std::vector<UnusedPart> parts(unused.size());
    std::ranges::transform(unused, parts.begin(), tally_values);
    review_unused(context, how, {nullptr, is_table, weight}, parts);
    return true;
  });
}

// Nothing unless every text is a word such as "true" or "-".
std::optional<std::vector<double>> word_weights(const Texts& texts) {
  std::vector<double> weights;
  for (const std::string& text : texts) {
    const CellValue value = cell_value(text);
    if (!value.is_word()) return std::nullopt;
    weights.push_back(value.number);
  }
  return weights;
}

// Warns of distances, and returns the weights as the keyword "combine" makes them.
nb::object review_weights(const Input<Vertex>& ends, const Input<double>& weights,
                          const std::string& title, const std::string& evidence,
                          const nb::dict& keywords, const nb::dict& run) {
  std::vector<double> combined =
      with_options(keywords, run, [&](Context& context, const ReadOptions& how) {
        warn_of_distances(
            context, how,
            evidence.empty() ? distance_evidence(title, as_edges(ends), view(weights)) : evidence);
        if (how.combine == Combine::kMean) return std::vector<double>();
        std::vector<double> copy(weights.data(), weights.data() + weights.size());
        combine_weights(as_edges(ends), copy, how.combine);
        return copy;
      });
  return combined.empty() ? nb::none() : to_numpy<double>(std::move(combined));
}

// The records of a square matrix, of which NaN is none, and any sign that they are distances.
nb::object matrix_records(const Input<double>& matrix, const nb::dict& keywords,
                          const nb::dict& run) {
  std::vector<Edge> ends;
  std::vector<double> weights;
  const std::string evidence =
      with_options(keywords, run, [&](Context& context, const ReadOptions& how) {
        MatrixCells cells(how);
        const auto count = static_cast<Vertex>(matrix.shape(0));
        for (Vertex u = 0; u < count; ++u) {
          context.throw_if_cancelled();
          for (Vertex v = 0; v < count; ++v) {
            const double cell = matrix.data()[std::size_t{u} * count + v];
            if (!std::isnan(cell) && cells.admit(u, v, cell)) ends.push_back({u, v});
          }
        }
        std::erase_if(ends, [&](Edge cell) { return cells.is_padding(cell); });
        for (const auto [u, v] : ends) weights.push_back(matrix.data()[std::size_t{u} * count + v]);
        return cells.distance_evidence();
      });
  return nb::make_tuple(to_numpy(std::move(ends)), to_numpy<double>(std::move(weights)), evidence);
}

}  // namespace

void bind_reading(nb::module_& module) {
  using nb::arg;
  module.def("from_edges", from_edges, arg(), arg(), arg().none(), arg(), arg());
  module.def("from_rows", from_rows);
  module.def("from_file", from_file, arg(), arg().none(), arg(), arg());
  module.def("frame_columns", frame_columns);
  module.def("review_unused", review_parts);
  module.def("word_weights", word_weights);
  module.def("review_weights", review_weights);
  module.def("matrix_records", matrix_records);
  module.def("zeros_are_records",
             [](const nb::dict& how) { return zeros_are_records(read_options(how)); });
  module.def("find_weight", [](const Texts& titles) { return find_weight_title(titles); });
}

}  // namespace mmcc
