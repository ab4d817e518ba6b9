// Warnings about names that were taken as written, but may have meant something else.
#pragma once

#include "core/context.hpp"
#include "io/records/name_index.hpp"

namespace mmcc {

// Such as "NA", which would join every row that lacks a name.
void warn_of_missing_names(Context& context, const NameIndex& index);

// Two names that differ only in case or Unicode form.
void warn_of_twin_names(Context& context, const NameIndex& index);

}  // namespace mmcc
