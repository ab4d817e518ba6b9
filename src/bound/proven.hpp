// The best lower bound so far, with its proof.
#pragma once

#include <fmt/core.h>

#include <string>

#include "core/context.hpp"
#include "mmcc/certificate.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

class Proven {
 public:
  Proven(Context& context, bool keeps_proof) : context_(context), keeps_proof_(keeps_proof) {}

  std::uint32_t bound() const { return bound_; }
  bool keeps_proof() const { return keeps_proof_; }

  // proof is the outer node of a certificate that refutes one less than bound.
  void raise(std::uint32_t bound, std::string proof) {
    if (bound > bound_) {
      bound_ = bound;
      proof_ = std::move(proof);
    }
    context_.progress().lower_bound = bound_;
  }

  // The proof is gone afterwards.
  Certificate take_certificate(const Graph& graph) {
    if (graph.vertex_count() == 0) proof_.clear();
    proof_.insert(0, fmt::format("mmcc-certificate 1 {} {}\nh {}\n", graph.vertex_count(),
                                 graph.edge_count(), std::int64_t{bound_} - 1));
    return {.lower_bound = bound_, .text = std::move(proof_)};
  }

 private:
  Context& context_;
  bool keeps_proof_;
  std::uint32_t bound_ = 0;
  std::string proof_ = "v 0\nk\nx\n";  // Peeling leaves no vertex fewer than 0 disagreements.
};

}  // namespace mmcc
