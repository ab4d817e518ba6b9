// The mmcc program.
#include "cli/program.hpp"

int main(int argc, char** argv) { return mmcc::cli::run_program(argc, argv); }
