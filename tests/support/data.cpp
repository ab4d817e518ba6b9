#include "support/data.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace mmcc::test {
namespace {

std::vector<TableRow> all_rows(const std::string& table) {
  std::ifstream file(MMCC_SOURCE_DIR "/tests/reference/" + table);
  std::string line;
  std::getline(file, line);
  std::vector<std::string> columns;
  std::istringstream header(line);
  for (std::string cell; std::getline(header, cell, '\t');) columns.push_back(cell);

  std::vector<TableRow> rows;
  while (std::getline(file, line)) {
    std::istringstream cells(line);
    TableRow& row = rows.emplace_back();
    for (const std::string& column : columns) std::getline(cells, row[column], '\t');
  }
  if (rows.empty()) throw std::runtime_error("no rows in " + table);
  return rows;
}

const std::vector<TableRow>& sources() {
  static const std::vector<TableRow> rows = all_rows("sources.tsv");
  return rows;
}

const TableRow& source_of(const std::string& name) {
  for (const TableRow& source : sources()) {
    if (source.at("name") == name) return source;
  }
  throw std::invalid_argument(name + " is not in sources.tsv");
}

std::string comparable(std::string file_name) {
  for (char& c : file_name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (file_name.ends_with(".gz")) file_name.erase(file_name.rfind('.'));
  return file_name;
}

// Sorted, so that the choice between two copies does not depend on the file system.
std::vector<std::filesystem::path> list_data() {
  const char* chosen = std::getenv("MMCC_DATA_DIR");
  const std::filesystem::path folder =
      chosen != nullptr ? chosen : MMCC_SOURCE_DIR "/../shared/data";
  using Options = std::filesystem::directory_options;
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(
           folder, Options::follow_directory_symlink | Options::skip_permission_denied, ignored)) {
    if (entry.is_regular_file(ignored)) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

std::vector<std::string> data_names() {
  std::vector<std::string> names;
  for (const TableRow& source : sources()) names.push_back(source.at("name"));
  return names;
}

std::optional<std::filesystem::path> choose_data(const std::string& name,
                                                 const std::vector<std::filesystem::path>& files) {
  std::istringstream file_names(source_of(name).at("file_names"));
  for (std::string file_name; file_names >> file_name;) {
    const std::string wanted = comparable(file_name);
    for (const std::filesystem::path& file : files) {
      if (comparable(file.filename()) == wanted) return file;
    }
  }
  return std::nullopt;
}

std::optional<std::filesystem::path> find_data(const std::string& name) {
  static const std::vector<std::filesystem::path> files = list_data();
  return choose_data(name, files);
}

bool has_paper_graphs() {
  return std::ranges::all_of(sources(), [](const TableRow& source) {
    return source.at("in_paper") != "yes" || find_data(source.at("name")).has_value();
  });
}

std::vector<TableRow> read_table(const std::string& table) {
  std::vector<TableRow> present;
  for (TableRow& row : all_rows(table)) {
    const auto file = find_data(row.at("name"));
    if (!file) continue;
    const TableRow& source = source_of(row.at("name"));
    row.insert(source.begin(), source.end());
    row["file"] = *file;
    present.push_back(row);
  }
  return present;
}

}  // namespace mmcc::test
