#include "io/records/numbered_names.hpp"

#include <mutex>
#include <utility>

namespace mmcc {

struct VertexNames::Numbers {
  explicit Numbers(NumberedNames all) : ids(std::move(all)) {}

  NumberedNames ids;
  mutable std::once_flag once;
  mutable VertexNames spelled;
};

void VertexNames::drop_numbers() { *this = VertexNames(spelled()); }

const VertexNames& VertexNames::spelled() const {
  std::call_once(numbers_->once, [this] { numbers_->spelled = numbers_->ids.spell_out(); });
  return numbers_->spelled;
}

VertexNames NumberedNames::spell_out() const {
  VertexNames names;
  for (Vertex u = 0; u < size(); ++u) names.push_back(Spelling((*this)[u]).view());
  return names;
}

VertexNames NameAccess::adopt(NumberedNames numbers) {
  VertexNames names;
  names.number_count_ = numbers.size();
  names.numbers_ = std::make_shared<const VertexNames::Numbers>(std::move(numbers));
  return names;
}

Spelling NameAccess::spell(const VertexNames& names, Vertex u) {
  return names.numbers_ ? Spelling(names.numbers_->ids[u]) : Spelling(names[u]);
}

}  // namespace mmcc
