// How much work each stage of the default method may do.
#pragma once

#include <array>

#include "mmcc/bound.hpp"
#include "search/norms/improve.hpp"
#include "search/waves.hpp"

namespace mmcc {

// Work is in neighbours looked at; a core does a few hundred million a second.
struct EffortStage {
  Effort effort;
  std::uint32_t waves;
  WaveShape first_wave;
  WaveShape later_waves;
  RunBudget runs;
  std::uint32_t mend_levels;
  std::uint64_t mend_work;
  std::uint64_t mend_work_per_edge;
  // Of the exact search, in its own units, of which a core does one or two billion a second.
  std::uint64_t exact_work_per_wave;
  std::uint64_t exact_work_if_flat;
  norms::Budget total_budget;  // For lowering the total under the maximum, after the last stage.
  norms::Budget norm_budget;   // For any other objective than that maximum.
};

inline constexpr std::array kEffortStages{
    EffortStage{.effort = Effort::kFast,
                .waves = 1,
                .first_wave = {.fresh_runs = 1, .warm_runs = 1},
                .later_waves = {},
                .runs = {.work = 3'000'000, .min_passes = 20, .max_work = 50'000'000},
                .mend_levels = 3,
                .mend_work = 5'000'000,
                .mend_work_per_edge = 20,
                .exact_work_per_wave = 0,
                .exact_work_if_flat = 0,
                .total_budget = {},
                .norm_budget = {.work = 30'000'000, .runs = 4, .passes = 40, .passes_if_large = 3}},
    EffortStage{
        .effort = Effort::kDefault,
        .waves = 2,
        .first_wave = {.fresh_runs = 2, .warm_runs = 2},
        .later_waves = {.fresh_runs = 1, .warm_runs = 3},
        .runs = {.work = 16'000'000, .min_passes = 70, .max_work = 200'000'000},
        .mend_levels = 4,
        .mend_work = 50'000'000,
        .mend_work_per_edge = 50,
        .exact_work_per_wave = 400'000'000,
        .exact_work_if_flat = 150'000'000,
        .total_budget = {.work = 30'000'000, .runs = 4, .passes = 100, .passes_if_large = 0},
        .norm_budget = {.work = 500'000'000, .runs = 128, .passes = 100, .passes_if_large = 6}},
    EffortStage{
        .effort = Effort::kHigh,
        .waves = 8,
        .first_wave = {.fresh_runs = 4, .warm_runs = 4},
        .later_waves = {.fresh_runs = 3, .warm_runs = 5},
        .runs = {.work = 50'000'000, .min_passes = 130, .max_work = 800'000'000},
        .mend_levels = 8,
        .mend_work = 2'000'000'000,
        .mend_work_per_edge = 1000,
        .exact_work_per_wave = 3'500'000'000,
        .exact_work_if_flat = 5'000'000'000,
        .total_budget = {.work = 1'000'000'000, .runs = 32, .passes = 200, .passes_if_large = 0},
        .norm_budget =
            {.work = 10'000'000'000, .runs = 1024, .passes = 400, .passes_if_large = 300}},
    // This one is repeated.
    EffortStage{.effort = Effort::kExact,
                .waves = 4,
                .first_wave = {.fresh_runs = 4, .warm_runs = 4},
                .later_waves = {.fresh_runs = 3, .warm_runs = 5},
                .runs = {.work = 50'000'000, .min_passes = 130, .max_work = 800'000'000},
                .mend_levels = 8,
                .mend_work = 2'000'000'000,
                .mend_work_per_edge = 1000,
                .exact_work_per_wave = 50'000'000'000,
                .exact_work_if_flat = 20'000'000'000,
                .total_budget = {},
                .norm_budget = {}},
};

}  // namespace mmcc
