// Node-link JSON, as NetworkX, D3, graphology, vis.js and Cytoscape.js write it: a list "nodes" and
// a list "links" or "edges". It is streamed, so no tree of the document is built.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "io/common/printable.hpp"
#include "io/formats/declared.hpp"
#include "io/formats/node_table.hpp"
#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace mmcc {
namespace {

// Shows how far the parser has read, which its events do not say.
class TrackedCursor {
 public:
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  explicit TrackedCursor(const char** at) : at_(at) {}

  reference operator*() const { return **at_; }
  TrackedCursor& operator++() {
    ++*at_;
    return *this;
  }
  bool operator==(const TrackedCursor& other) const { return *at_ == *other.at_; }

 private:
  const char** at_;
};

class NodeLinkReader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit NodeLinkReader(const ReadJob& job) : job_(job), table_(job), at_(job.file.begin()) {}

  ParsedGraph read() {
    const char* end = job_.file.end();
    nlohmann::json::sax_parse(TrackedCursor(&at_), TrackedCursor(&end), this);
    if (!has_nodes_ || !has_links_) {
      job_.file.fail("node-link JSON needs a list 'nodes', and a list 'links' or 'edges'");
    }
    return table_.build();
  }

  bool null() override { return value({}); }
  bool boolean(bool truth) override { return value(truth ? "true" : "false"); }
  bool number_integer(number_integer_t number) override { return value(std::to_string(number)); }
  bool number_unsigned(number_unsigned_t number) override { return value(std::to_string(number)); }
  bool number_float(number_float_t /*number*/, const string_t& text) override {
    return value(text);
  }
  bool string(string_t& text) override { return value(text); }
  bool binary(binary_t& /*bytes*/) override { return true; }
  bool key(string_t& name) override {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return enter(object_part()); }
  bool start_array(std::size_t /*size*/) override { return enter(array_part()); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::detail::exception& /*error*/) override {
    throw ParseError(place(), at_ == job_.file.end()
                                  ? "the JSON is cut short"
                                  : "the JSON is damaged here, after " + excerpt(token));
  }

 private:
  // A kTuple is a list as the value of an attribute, which is how NetworkX writes a tuple as an id.
  enum class Part { kDocument, kList, kItem, kFields, kTuple, kIgnored };

  // The parser has read one byte past a number.
  const char* place() const { return std::max(at_ - 1, job_.file.begin()); }
  Part parent() const { return path_.empty() ? Part::kIgnored : path_.back(); }
  bool in_item() const { return parent() == Part::kItem || parent() == Part::kFields; }

  Part object_part() {
    if (path_.empty() || (parent() == Part::kDocument && key_ == "elements"))
      return Part::kDocument;
    if (parent() == Part::kList) {
      fields_.clear();
      item_place_ = place();
      return Part::kItem;
    }
    if (parent() == Part::kItem && (key_ == "data" || key_ == "attributes")) return Part::kFields;
    if (in_item()) value({});
    return Part::kIgnored;
  }

  Part array_part() {
    if (parent() == Part::kList) throw ParseError(place(), "expected an object; got a list");
    if (parent() == Part::kDocument && is_one_of(key_, {"nodes", "links", "edges"})) {
      lists_nodes_ = is_one_of(key_, {"nodes"});
      if (std::exchange(lists_nodes_ ? has_nodes_ : has_links_, true)) {
        throw ParseError(place(), "a second list of that kind starts here; keep only one");
      }
      return Part::kList;
    }
    if (!in_item() && parent() != Part::kTuple) return Part::kIgnored;
    value("(");
    return Part::kTuple;
  }

  bool enter(Part part) {
    path_.push_back(part);
    check_nesting(path_.size(), place());
    return true;
  }

  bool leave() {
    if (parent() == Part::kTuple) fields_.back().text += ')';
    if (parent() == Part::kItem && lists_nodes_) add_node();
    if (parent() == Part::kItem && !lists_nodes_) add_link();
    path_.pop_back();
    return true;
  }

  bool value(std::string_view text) {
    if (parent() == Part::kList)
      throw ParseError(place(), "expected an object; got " + excerpt(text));
    if (in_item()) fields_.push_back({key_, std::string(text), place(), key_ == "weight"});
    if (parent() == Part::kTuple) {
      std::string& tuple = fields_.back().text;
      tuple.append(tuple.ends_with('(') ? "" : ", ").append(text);
    }
    return true;
  }

  // Removes the first of those fields that the item has.
  std::optional<std::string> take(std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      const auto found = std::ranges::find(fields_, name, &Attribute::name);
      if (found == fields_.end()) continue;
      std::string text = std::move(found->text);
      fields_.erase(found);
      return text;
    }
    return std::nullopt;
  }

  // In D3's older form, a node has only a name, and a link gives the positions of its ends.
  void add_node() {
    const std::optional<std::string> id = take({"id", "key"});
    const auto name = std::ranges::find(fields_, "name", &Attribute::name);
    const Vertex node = table_.add_node(id.value_or(std::to_string(nodes_)), item_place_,
                                        id || name == fields_.end() ? nullptr : &*name);
    for (const Attribute& field : fields_) table_.describe_node(node, field.name, field.text);
    ++nodes_;
  }

  void add_link() {
    const std::string source = take({"source", "from"}).value_or("");
    const std::string target = take({"target", "to"}).value_or("");
    table_.add_edge(source, target, fields_, item_place_);
  }

  const ReadJob& job_;
  NodeTable table_;
  const char* at_;
  std::vector<Part> path_;
  std::string key_;
  std::vector<Attribute> fields_;
  const char* item_place_ = nullptr;
  std::size_t nodes_ = 0;
  bool lists_nodes_ = false;
  bool has_nodes_ = false;
  bool has_links_ = false;
};

}  // namespace

bool is_node_link(const TextFile& file) {
  const std::string_view text = file.text();
  const std::size_t brace = text.find_first_not_of(" \t\r\n");
  if (brace == std::string_view::npos || text[brace] != '{') return false;
  const std::size_t quote = text.find_first_not_of(" \t\r\n", brace + 1);
  if (quote == std::string_view::npos) file.want_more();
  if (quote == std::string_view::npos || text[quote] != '"') return false;
  file.want_all();
  return text.find("\"nodes\"") != std::string_view::npos;
}

ParsedGraph read_node_link(const ReadJob& job) { return NodeLinkReader(job).read(); }

}  // namespace mmcc
