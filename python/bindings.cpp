// mmcc._core: the library on plain arrays. The package in mmcc/ makes it convenient.
#include <exception>
#include <stdexcept>

#include "calls.hpp"
#include "core/names.hpp"
#include "io/text/output_file.hpp"
#include "mmcc/mmcc.hpp"
#include "objectives.hpp"
#include "reading.hpp"

namespace mmcc {
namespace {

// The file that the keyword "certificate" names, if any. It is opened before the work starts, so
// that a bad path fails at once.
class CertificateFile {
 public:
  explicit CertificateFile(const nb::dict& keywords) {
    if (const nb::object path = keywords["certificate"]; !path.is_none()) {
      const auto name = nb::cast<nb::bytes>(path);
      file_.emplace(std::string(name.c_str(), name.size()));
    }
  }

  bool wanted() const { return file_.has_value(); }

  // Returns the bound that the file proves.
  std::optional<std::uint32_t> write(const std::optional<Certificate>& certificate) {
    if (!file_) return std::nullopt;
    if (!certificate) throw std::logic_error("the run made no certificate");
    const nb::gil_scoped_release no_gil;
    file_->write(certificate->text);
    file_->commit();
    return certificate->lower_bound;
  }

 private:
  std::optional<OutputFile> file_;
};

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
  read(keywords, "norm", how.norm);
  read(keywords, "cap", how.cap);
  read(keywords, "costs", how.costs);
  if (start) how.start.emplace(start->data(), start->data() + start->size());
  CertificateFile proof(keywords);
  how.certificate = proof.wanted();
  Clustering result =
      released(run, [&](const RunOptions& options) { return cluster(graph, how, options); });
  proof.write(result.certificate);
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
  fields["guarantee_holds"] = result.guarantee_holds;
  fields["objective"] = describe_objective(std::move(result.objective));
  fields["cap"] = static_cast<int>(result.cap);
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
  CertificateFile proof(keywords);
  how.certificate = proof.wanted();
  const Bound bound =
      released(run, [&](const RunOptions& options) { return lower_bound(graph, how, options); });
  return nb::make_tuple(bound.lower_bound, describe(bound.lp), bound.stopped_early,
                        proof.write(bound.certificate));
}

std::uint32_t run_verify(const Graph& graph, const nb::bytes& path, const nb::dict& run) {
  const std::string name(path.c_str(), path.size());
  return released(run, [&](const RunOptions& options) { return verify(graph, name, options); });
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

nb::object run_fractional_costs(const Graph& graph, const nb::dict& run) {
  std::vector<double> costs =
      released(run, [&](const RunOptions& options) { return fractional_costs(graph, options); });
  return to_numpy<double>(std::move(costs));
}

nb::object run_comparison(const Input<Label>& labels,
                          const std::vector<std::vector<Vertex>>& groups) {
  const Agreement agreement = [&] {
    const nb::gil_scoped_release no_gil;
    return compare_with_truth(view(labels), groups);
  }();
  nb::list clusters;
  for (const Containment& cluster : agreement.containment) {
    clusters.append(
        nb::make_tuple(cluster.first_vertex, cluster.size, cluster.shared, cluster.group));
  }
  return nb::make_tuple(clusters, agreement.adjusted_rand_index,
                        agreement.normalized_mutual_information);
}

// The message goes as bytes, because a file name in it need not be UTF-8.
void set_error(nb::handle type, const Error& error) {
  const nb::object reword = nb::module_::import_("mmcc._messages").attr("with_keywords");
  PyErr_SetObject(type.ptr(), reword(nb::bytes(error.what())).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Interrupted& error) {
    set_error(nb::module_::import_("mmcc._run").attr("Interrupted"), error);
  } catch (const ResourceError& error) {
    set_error(PyExc_RuntimeError, error);
  } catch (const Error& error) {
    set_error(PyExc_ValueError, error);
  }
}

}  // namespace
}  // namespace mmcc

NB_MODULE(_core, module) {
  namespace nb = nanobind;
  using nb::arg;
  nb::register_exception_translator(mmcc::translate);
  module.attr("version") = MMCC_VERSION;
  nb::class_<mmcc::Graph>(module, "Graph")
      .def_prop_ro("edge_count", &mmcc::Graph::edge_count)
      .def("edges", mmcc::list_edges);
  mmcc::bind_reading(module);
  mmcc::bind_objectives(module);
  module.def("cluster", mmcc::run_cluster, arg(), arg().none(), arg(), arg());
  module.def("evaluate", mmcc::run_evaluate);
  module.def("lower_bound", mmcc::run_bound);
  module.def("verify", mmcc::run_verify);
  module.def("sweep", mmcc::run_sweep);
  module.def("near_pairs", mmcc::run_near_pairs);
  module.def("fractional_costs", mmcc::run_fractional_costs);
  module.def("compare_with_truth", mmcc::run_comparison);
}
