// The attributes of a file's edges. Which is the weight is known only once all have been seen.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/records/account.hpp"
#include "io/records/format.hpp"

namespace mmcc {

struct Attribute {
  std::string name;
  std::string text;
  const char* place;
  bool is_weight = false;  // By the format's own convention.
};

class EdgeAttributes {
 public:
  explicit EdgeAttributes(const ReadJob& job) : job_(job) {}

  // For the next edge. Throws ParseError if its weight is no number, or is given in two ways.
  void add_edge(std::span<const Attribute> attributes);

  // Gives the builder's records, which are those edges, their weights, and accounts for the rest.
  // The weight is the one that the user names, or the format's own, or one with a usual title.
  void settle(ParsedGraph& parsed) const;

 private:
  struct Entry {
    std::size_t edge;
    CellValue value;
    const char* place;
  };
  struct Column {
    std::string name;
    std::vector<Entry> entries{};
  };

  const Column* choose_weight() const;
  void use_weights(const Column& column, ParsedGraph& parsed) const;

  const ReadJob& job_;
  std::size_t edges_ = 0;
  Column own_weight_;
  std::vector<Column> columns_;
  std::map<std::string, std::size_t, std::less<>> column_of_;
};

}  // namespace mmcc
