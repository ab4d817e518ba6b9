// The commands. Each returns its exit status.
#pragma once

namespace mmcc::cli {

class Job;

int run_bound(Job& job);
int run_cluster(Job& job);
int run_doctor(Job& job);
int run_evaluate(Job& job);
int run_frontier(Job& job);
int run_generate(Job& job);
int run_info(Job& job);
int run_metric(Job& job);
int run_sweep(Job& job);
int run_verify(Job& job);

}  // namespace mmcc::cli
