// The public functions, which bring a certificate to the checker from a file or from memory.
#include "mmcc/certificate.hpp"

#include <fmt/core.h>

#include <utility>

#include "bound/certificate/proof.hpp"
#include "io/text/output_file.hpp"

namespace mmcc {
namespace {

std::uint32_t verify_bytes(Context& context, const Graph& graph, const std::filesystem::path& path,
                           SourcePtr source) {
  context.progress().stage = "verifying";
  try {
    const TextFile file(context, path, std::move(source));
    try {
      return checker::check_proof(context, graph, file);
    } catch (const ParseError& error) {
      file.fail(error.place(), error.what());
    }
  } catch (const InputError& error) {
    throw InvalidCertificate(error.what());
  }
}

}  // namespace

std::uint32_t verify(const Graph& graph, const std::filesystem::path& path, const RunOptions& run) {
  Context context(run);
  context.progress().stage = "reading";
  return verify_bytes(context, graph, path, open_source(context, path));
}

std::uint32_t verify(const Graph& graph, const Certificate& certificate, const RunOptions& run) {
  Context context(run);
  const std::uint32_t proven =
      verify_bytes(context, graph, "certificate", memory_source(certificate.text));
  if (proven < certificate.lower_bound) {
    throw InvalidCertificate(fmt::format("certificate: it claims a bound of {}, but proves only {}",
                                         certificate.lower_bound, proven));
  }
  return proven;
}

void write_certificate(const std::filesystem::path& path, const Certificate& certificate) {
  OutputFile file(path);
  file.write(certificate.text);
  file.commit();
}

}  // namespace mmcc
