// The inverted index of the sparse join: for each vertex w (a token), the classes whose closed
// neighbourhood holds w.
#pragma once

#include "metric/join/prefix_filter.hpp"

namespace mmcc {

// Lists are read in blocks of this many, so the last one is followed by a block of padding.
inline constexpr std::size_t kListBlock = 16;
inline constexpr ClassId kNoClass = 0x7fffffff;

// Each list is in increasing order, and may end in any number of kNoClass. A compact index has
// none of those, and takes longer to build. A rank gets the lists of the tokens that it holds.
Rows<ClassId> build_token_index(Context& context, const JoinTask& task, ClassRange indexed,
                                const PrefixFilter& filter, bool compact = false);

}  // namespace mmcc
