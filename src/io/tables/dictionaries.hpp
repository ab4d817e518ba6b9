// The attributes that NetworkX writes after an edge, as in "{'weight': 2, 'kind': 'x'}".
#pragma once

#include <algorithm>
#include <string_view>

namespace mmcc {

inline bool is_dictionary(std::string_view cell) {
  return cell.starts_with('{') && cell.ends_with('}');
}

// The length of the Python value that starts text, up to a comma or colon outside it.
inline std::size_t python_value_size(std::string_view text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\'' || c == '"') {
      for (++i; i < text.size() && text[i] != c; ++i) i += text[i] == '\\' ? 1 : 0;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (c == ')' || c == ']' || c == '}') {
      --depth;
    } else if (depth == 0 && (c == ',' || c == ':')) {
      return i;
    }
  }
  return text.size();
}

// Takes that value and its comma or colon off text, and returns it without quotes or a NumPy type.
inline std::string_view take_python_value(std::string_view& text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  std::string_view value = text.substr(0, python_value_size(text));
  text.remove_prefix(std::min(value.size() + 1, text.size()));
  while (value.ends_with(' ')) value.remove_suffix(1);
  if (value.starts_with("np.")) {
    value.remove_prefix(value.ends_with(')') ? value.find('(') + 1 : 3);
    value.remove_suffix(value.empty() ? 0 : 1);  // A bracket, or the underscore of np.True_.
  }
  const bool quoted = value.size() >= 2 && (value[0] == '\'' || value[0] == '"');
  return quoted ? value.substr(1, value.size() - 2) : value;
}

// Calls visit(key, value) for each entry of a cell that is_dictionary.
template <typename Visit>
void visit_dictionary(std::string_view cell, Visit visit) {
  for (std::string_view rest = cell.substr(1, cell.size() - 2); !rest.empty();) {
    const std::string_view key = take_python_value(rest);
    visit(key, take_python_value(rest));
  }
}

}  // namespace mmcc
