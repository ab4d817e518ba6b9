// mmcc._core: the library on plain arrays. The package in mmcc/ makes it convenient.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <exception>

#include "core/memory_size.hpp"
#include "core/names.hpp"
#include "graph/from_rows.hpp"
#include "io/column_titles.hpp"
#include "io/signs.hpp"
#include "mmcc/mmcc.hpp"

namespace nb = nanobind;

namespace mmcc {
namespace {

template <typename T>
using Input = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;

template <typename T>
std::span<const T> view(const Input<T>& array) {
  return {array.data(), array.size()};
}

// Hands items to NumPy, without a copy, as a flat array of their 32-bit fields.
template <typename T>
nb::object to_numpy(std::vector<T> items) {
  items.reserve(1);
  auto* owned = new std::vector<T>(std::move(items));
  const nb::capsule owner(owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  constexpr std::size_t kFieldBytes = sizeof(std::uint32_t);
  const std::size_t size = owned->size() * sizeof(T) / kFieldBytes;
  return nb::cast(nb::ndarray<nb::numpy, std::uint32_t>(owned->data(), {size}, owner));
}

// Sets field to the keyword's value, unless that is None.
template <typename T>
void read(const nb::dict& keywords, const char* key, T& field) {
  const nb::object value = keywords[key];
  if (value.is_none() || nb::try_cast(value, field)) return;
  throw nb::type_error((std::string(key) + " cannot be " + nb::repr(value).c_str()).c_str());
}

template <typename Choice, typename Field>
void read_choice(const nb::dict& keywords, const char* key, Field& field) {
  std::optional<std::string> name;
  read(keywords, key, name);
  if (name) field = parse_choice<Choice>(key, *name);
}

template <typename Field>
void read_radius(const nb::dict& keywords, const char* key, Field& field) {
  std::optional<std::string> text;
  read(keywords, key, text);
  if (text) field = Radius::parse(*text);
}

// Runs work(options) without the GIL. An exception from a signal handler or a callback stops the
// work, and is raised once the library has unwound.
template <typename Work>
auto released(const nb::dict& run, Work work) {
  RunOptions options;
  read(run, "threads", options.threads);
  if (const nb::object limit = run["memory_limit"]; !limit.is_none())
    options.memory_limit = parse_memory_size(nb::str(limit).c_str());
  read_choice<Backend>(run, "backend", options.backend);
  std::exception_ptr raised;
  const auto call_python = [&](auto call) {
    const nb::gil_scoped_acquire gil;
    try {
      if (!raised) call();
    } catch (...) {
      raised = std::current_exception();
    }
    return !raised;
  };
  options.on_progress = [&](const Progress& progress) {
    return call_python([&] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      run["on_progress"](progress.stage, progress.max_disagreement, progress.lower_bound);
    });
  };
  options.on_warning = [&](std::string_view text) {
    call_python([&] { run["on_warning"](nb::bytes(text.data(), text.size())); });
  };
  std::optional<decltype(work(options))> result;
  try {
    const nb::gil_scoped_release no_gil;
    result = work(options);
  } catch (const Interrupted&) {
    if (!raised) throw;
  }
  if (raised) std::rethrow_exception(raised);
  return std::move(result).value();
}

nb::object describe(const std::optional<LpRange>& lp) {
  if (!lp) return nb::none();
  return nb::make_tuple(lp->lower, lp->upper);
}

nb::object describe(const std::optional<Radius>& radius) {
  if (!radius) return nb::none();
  return nb::float_(radius->value());
}

nb::object describe(const std::optional<Trials>& trials) {
  if (!trials) return nb::none();
  return nb::make_tuple(trials->count, trials->mean, trials->standard_deviation, trials->worst);
}

nb::object describe(const SweepPoint& point) {
  return nb::make_tuple(point.r1.value(), point.r2.value(), point.clusters, point.max_disagreement,
                        point.total_disagreement);
}

nb::dict describe(Evaluation&& evaluation) {
  nb::dict fields;
  fields["disagreements"] = to_numpy(std::move(evaluation.disagreements));
  fields["max_disagreement"] = evaluation.max_disagreement;
  fields["total_disagreement"] = evaluation.total_disagreement;
  fields["clusters"] = evaluation.clusters;
  return fields;
}

// ends holds two vertices, below count, for each record, and weights one finite number.
Graph from_edges(Vertex count, const Input<Vertex>& ends,
                 const std::optional<Input<double>>& weights, std::optional<double> min_weight,
                 const nb::dict& run) {
  const std::span edges(reinterpret_cast<const Edge*>(ends.data()), ends.size() / 2);
  return released(run, [&](const RunOptions& options) {
    if (!weights) return Graph(count, edges, options.threads);
    Context context(options);
    return Graph(count, reduce_to_signs(context, count, edges, view(*weights), min_weight).positive,
                 options.threads);
  });
}

std::optional<Graph> from_rows(const Input<std::int64_t>& offsets,
                               const Input<std::int32_t>& targets, const nb::dict& run) {
  return released(run, [&](const RunOptions& options) {
    Context context(options);
    return graph_from_rows(context, view(offsets), view(targets));
  });
}

nb::object from_file(const nb::bytes& path, const nb::dict& keywords, const nb::dict& run) {
  ReadOptions how;
  read(keywords, "format", how.format);
  read(keywords, "columns", how.columns);
  read(keywords, "header", how.header);
  read(keywords, "min_weight", how.min_weight);
  const std::string name(path.c_str(), path.size());
  GraphFile file =
      released(run, [&](const RunOptions& options) { return read_graph(name, how, options); });
  nb::list names;
  for (Vertex u = 0; u < file.names.size(); ++u) names.append(file.names[u]);
  return nb::make_tuple(std::move(file.graph), names);
}

nb::object list_edges(const Graph& graph) {
  std::vector<Edge> edges;
  edges.reserve(graph.edge_count());
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (const Vertex v : graph.neighbours(u)) {
      if (u < v) edges.push_back({u, v});
    }
  }
  return to_numpy(std::move(edges));
}

nb::dict run_cluster(const Graph& graph, const std::optional<Input<Label>>& start,
                     const nb::dict& keywords, const nb::dict& run) {
  ClusterOptions how;
  read_choice<Method>(keywords, "method", how.method);
  read_radius(keywords, "r1", how.r1);
  read_radius(keywords, "r2", how.r2);
  read_choice<Effort>(keywords, "effort", how.effort);
  read(keywords, "time_limit", how.time_limit);
  read(keywords, "seed", how.seed);
  read(keywords, "samples", how.samples);
  read(keywords, "epsilon", how.epsilon);
  read(keywords, "gap", how.gap);
  read(keywords, "trials", how.trials);
  if (start) how.start.emplace(start->data(), start->data() + start->size());
  Clustering result =
      released(run, [&](const RunOptions& options) { return cluster(graph, how, options); });
  nb::dict fields = describe(std::move(static_cast<Evaluation&>(result)));
  fields["labels"] = to_numpy(std::move(result.labels));
  fields["method"] = choice_name(result.method);
  fields["backend"] = choice_name(result.backend);
  fields["r1"] = describe(result.r1);
  fields["r2"] = describe(result.r2);
  fields["lower_bound"] = result.lower_bound;
  fields["lp"] = describe(result.lp);
  fields["trials"] = describe(result.trials);
  fields["stopped_early"] = result.stopped_early;
  return fields;
}

nb::dict run_evaluate(const Graph& graph, const Input<Label>& labels, const nb::dict& run) {
  return describe(released(
      run, [&](const RunOptions& options) { return evaluate(graph, view(labels), options); }));
}

nb::object run_bound(const Graph& graph, const nb::dict& keywords, const nb::dict& run) {
  BoundOptions how;
  read_choice<Effort>(keywords, "effort", how.effort);
  read(keywords, "time_limit", how.time_limit);
  read(keywords, "lp", how.lp);
  read(keywords, "gap", how.gap);
  const Bound bound =
      released(run, [&](const RunOptions& options) { return lower_bound(graph, how, options); });
  return nb::make_tuple(bound.lower_bound, describe(bound.lp), bound.stopped_early);
}

nb::object run_sweep(const Graph& graph, const nb::dict& keywords, const nb::dict& run) {
  SweepOptions how;
  read_radius(keywords, "step", how.step);
  read_radius(keywords, "max_radius", how.max_radius);
  read(keywords, "single", how.single);
  read_choice<Method>(keywords, "method", how.method);
  read(keywords, "gap", how.gap);
  const Sweep result =
      released(run, [&](const RunOptions& options) { return sweep(graph, how, options); });
  nb::list points;
  for (const SweepPoint& point : result.points) points.append(describe(point));
  return nb::make_tuple(points, describe(result.best));
}

nb::object run_near_pairs(const Graph& graph, std::string_view text, const nb::dict& run) {
  const Radius radius = Radius::parse(text);
  return to_numpy(
      released(run, [&](const RunOptions& options) { return near_pairs(graph, radius, options); }));
}

std::optional<std::pair<std::size_t, std::size_t>> find_ends(
    const std::vector<std::string>& titles) {
  const auto ends = find_end_titles(titles);
  if (!ends) return std::nullopt;
  return std::pair(ends->source, ends->target);
}

// PyErr_Format survives a file name that is not UTF-8.
void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const ResourceError& error) {
    PyErr_Format(PyExc_RuntimeError, "%s", error.what());
  } catch (const Error& error) {
    PyErr_Format(PyExc_ValueError, "%s", error.what());
  }
}

}  // namespace
}  // namespace mmcc

NB_MODULE(_core, module) {
  using nb::arg;
  nb::register_exception_translator(mmcc::translate);
  module.attr("version") = MMCC_VERSION;
  nb::class_<mmcc::Graph>(module, "Graph")
      .def_prop_ro("edge_count", &mmcc::Graph::edge_count)
      .def("edges", mmcc::list_edges);
  module.def("from_edges", mmcc::from_edges, arg(), arg(), arg().none(), arg().none(), arg());
  module.def("from_rows", mmcc::from_rows);
  module.def("from_file", mmcc::from_file);
  module.def("cluster", mmcc::run_cluster, arg(), arg().none(), arg(), arg());
  module.def("evaluate", mmcc::run_evaluate);
  module.def("lower_bound", mmcc::run_bound);
  module.def("sweep", mmcc::run_sweep);
  module.def("near_pairs", mmcc::run_near_pairs);
  module.def("find_ends", mmcc::find_ends);
  module.def("find_weight",
             [](const std::vector<std::string>& all) { return mmcc::find_weight_title(all); });
  module.def("is_annotation", [](std::string_view title) {
    return mmcc::is_annotation_title(title) || mmcc::is_row_number_title(title);
  });
}
