// Text layouts whose rows would pass for edges.
#pragma once

#include "io/tables/table_sample.hpp"

namespace mmcc {

// For a table without a header or stated columns. Throws ParseError, and names the layout.
void refuse_lookalikes(const TextFile& file, HeadRows rows);

// The output of "mash dist": two names, a distance, a p-value and a fraction such as 700/1000.
bool is_mash_table(HeadRows rows);

}  // namespace mmcc
