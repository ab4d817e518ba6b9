#include "baselines.hpp"

#include <cblas.h>

#include <complex>
#include <stdexcept>
#include <vector>
extern "C" {
#include <GraphBLAS.h>
}

#include "graph/traverse.hpp"
#include "workloads.hpp"

namespace mmcc::bench {
namespace {

void check(GrB_Info status) {
  if (status != GrB_SUCCESS) throw std::runtime_error("GraphBLAS error " + std::to_string(status));
}

GrB_Matrix closed_adjacency(const Graph& graph) {
  std::vector<GrB_Index> rows;
  std::vector<GrB_Index> columns;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for_each_closed(graph, u, [&](Vertex w) {
      rows.push_back(u);
      columns.push_back(w);
    });
  }
  GrB_Scalar one = nullptr;
  check(GrB_Scalar_new(&one, GrB_BOOL));
  check(GrB_Scalar_setElement_BOOL(one, true));
  GrB_Matrix matrix = nullptr;
  check(GrB_Matrix_new(&matrix, GrB_BOOL, graph.vertex_count(), graph.vertex_count()));
  check(GxB_Matrix_build_Scalar(matrix, rows.data(), columns.data(), one, rows.size()));
  check(GrB_Scalar_free(&one));
  return matrix;
}

}  // namespace

void graphblas_product(benchmark::State& state, const Graph& graph) {
  static const GrB_Info started = GrB_init(GrB_NONBLOCKING);
  check(started);
  check(GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, kThreads));
  GrB_Matrix a = closed_adjacency(graph);
  while (state.KeepRunning()) {
    // The product's rows are left unsorted, which is the library's quickest form.
    GrB_Matrix product = nullptr;
    check(GrB_Matrix_new(&product, GrB_INT32, graph.vertex_count(), graph.vertex_count()));
    check(GrB_mxm(product, nullptr, nullptr, GxB_PLUS_PAIR_INT32, a, a, nullptr));
    state.PauseTiming();
    check(GrB_Matrix_free(&product));
    state.ResumeTiming();
  }
  check(GrB_Matrix_free(&a));
}

void openblas_product(benchmark::State& state, const Graph& graph) {
  const std::size_t n = graph.vertex_count();
  std::vector<float> a(n * n, 0);
  std::vector<float> product(n * n, 0);
  for (Vertex u = 0; u < n; ++u) for_each_closed(graph, u, [&](Vertex w) { a[u * n + w] = 1; });
  openblas_set_num_threads(kThreads);
  const auto size = static_cast<blasint>(n);
  while (state.KeepRunning()) {
    cblas_ssyrk(CblasRowMajor, CblasLower, CblasNoTrans, size, size, 1, a.data(), size, 0,
                product.data(), size);
  }
  state.SetLabel(openblas_get_corename());
}

}  // namespace mmcc::bench
