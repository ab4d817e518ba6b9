// The mmcc-mpi program.
#include <cstdio>

#include "cli/mpi/mpi_ranks.hpp"
#include "cli/program.hpp"

int main(int argc, char** argv) {
  mmcc::MpiRanks ranks;
  // The parser prints the help and the version itself.
  if (ranks.rank() != 0 && std::freopen("/dev/null", "w", stdout) == nullptr) std::fclose(stdout);
  const int status = mmcc::cli::run_program(argc, argv, &ranks);
  std::fflush(stdout);
  return status;
}
