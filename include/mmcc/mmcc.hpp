// The whole public interface.
#pragma once

#include "mmcc/bound.hpp"
#include "mmcc/certificate.hpp"
#include "mmcc/cluster.hpp"
#include "mmcc/error.hpp"
#include "mmcc/evaluate.hpp"
#include "mmcc/frontier.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/io.hpp"
#include "mmcc/metric.hpp"
#include "mmcc/objective.hpp"
#include "mmcc/radius.hpp"
#include "mmcc/run.hpp"
#include "mmcc/sweep.hpp"
#include "mmcc/truth.hpp"
