#include "baselines.hpp"

#include <cblas.h>

#include <chrono>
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

template <typename Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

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

double graphblas_product(const Graph& graph) {
  check(GrB_init(GrB_NONBLOCKING));
  check(GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, kThreads));
  GrB_Matrix a = closed_adjacency(graph);
  GrB_Matrix product = nullptr;
  check(GrB_Matrix_new(&product, GrB_INT32, graph.vertex_count(), graph.vertex_count()));
  // The product's rows are left unsorted, which is the library's quickest form.
  const double seconds = seconds_of(
      [&] { check(GrB_mxm(product, nullptr, nullptr, GxB_PLUS_PAIR_INT32, a, a, nullptr)); });
  check(GrB_Matrix_free(&product));
  check(GrB_Matrix_free(&a));
  return seconds;
}

double openblas_product(const Graph& graph) {
  const std::size_t n = graph.vertex_count();
  std::vector<float> a(n * n, 0);
  std::vector<float> product(n * n, 0);
  for (Vertex u = 0; u < n; ++u) for_each_closed(graph, u, [&](Vertex w) { a[u * n + w] = 1; });
  openblas_set_num_threads(kThreads);
  const auto size = static_cast<blasint>(n);
  return seconds_of([&] {
    cblas_ssyrk(CblasRowMajor, CblasLower, CblasNoTrans, size, size, 1, a.data(), size, 0,
                product.data(), size);
  });
}

}  // namespace mmcc::bench
