// The inverted index of the sparse join: for each vertex w (a token), the classes whose closed
// neighbourhood holds w.
#pragma once

#include "metric/omissions.hpp"

namespace mmcc {

// Lists are read in blocks of this many, so the last one is followed by a block of padding.
inline constexpr std::size_t kListBlock = 16;
inline constexpr ClassId kNoClass = 0x7fffffff;

// Each list is in increasing order, and may end in any number of kNoClass.
Rows<ClassId> build_token_index(Context& context, const JoinTask& task, ClassRange indexed,
                                const Omissions& omissions);

}  // namespace mmcc
