// The bindings that read files, and that apply the library's rules for files to data in memory.
#pragma once

#include "calls.hpp"

namespace mmcc {

void bind_reading(nb::module_& module);

}  // namespace mmcc
