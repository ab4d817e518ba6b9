// Preloaded into mmcc-mpi, this makes the MPI library one that grants no threads.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" int PMPI_Init(int* argc, char*** argv);

extern "C" int MPI_Init_thread(int* argc, char*** argv, int /*required*/, int* provided) {
  *provided = 0;  // MPI_THREAD_SINGLE
  return PMPI_Init(argc, argv);
}
// NOLINTEND(readability-identifier-naming)
