#include "io/labels/name_field.hpp"

#include "io/common/printable.hpp"
#include "io/text/csv.hpp"

namespace mmcc {
namespace {

bool needs_apostrophe(std::string_view name) {
  const std::size_t first = name.find_first_not_of('\'');
  if (first == std::string_view::npos) return false;
  const bool negative_number = name.size() > 1 && name[0] == '-' &&
                               name.find_first_not_of("0123456789", 1) == std::string_view::npos;
  return std::string_view("=+-@\t\r").find(name[first]) != std::string_view::npos &&
         !negative_number;
}

}  // namespace

void append_name(std::string& row, std::string_view name, const OutputFile& destination) {
  std::string changed;
  if (destination.is_terminal()) name = changed = printable(name);
  if (needs_apostrophe(name)) name = changed = '\'' + std::string(name);
  const std::size_t start = row.size();
  append_csv_field(row, name);
  // A spreadsheet may also split at these, and run what follows.
  if (row[start] != '"' && name.find_first_of("\t;") != std::string_view::npos) {
    row.insert(start, 1, '"');
    row += '"';
  }
}

std::string_view unescaped_name(std::string_view field) {
  return field.starts_with('\'') && needs_apostrophe(field.substr(1)) ? field.substr(1) : field;
}

}  // namespace mmcc
