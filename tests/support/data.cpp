#include "support/data.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace mmcc::test {

std::filesystem::path data_dir() {
  const char* chosen = std::getenv("MMCC_DATA_DIR");
  return chosen != nullptr ? chosen : MMCC_SOURCE_DIR "/../shared/data";
}

std::vector<TableRow> read_table(const std::string& name) {
  std::ifstream file(data_dir() / name);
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
  if (rows.empty()) throw std::runtime_error("no rows in " + name);
  return rows;
}

}  // namespace mmcc::test
