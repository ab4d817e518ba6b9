// The flags that say how a graph or a clustering is read.
#pragma once

#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "io/tables/table_sample.hpp"
#include "mmcc/io.hpp"

namespace mmcc::cli {

inline CLI::Option* add_columns(CLI::App& app, const std::string& flag,
                                std::vector<std::string>& columns, const std::string& help) {
  return app.add_option(flag, columns, help + ", by title or position from 1")
      ->delimiter(',')
      ->allow_extra_args(false);
}

// --NAME and --no-NAME.
inline void add_switch(CLI::App& app, const std::string& name, std::optional<bool>& choice,
                       const std::string& if_on, const std::string& if_off) {
  CLI::Option* on = app.add_flag_callback(
      "--" + name, [&choice] { choice = true; }, if_on);
  app.add_flag_callback(
         "--no-" + name, [&choice] { choice = false; }, if_off)
      ->excludes(on);
}

inline void add_reading(CLI::App& app, ReadOptions& read) {
  const auto add_name = [&app](const std::string& flag, std::string& name,
                               const std::string& help) {
    app.add_option(flag, name, help)->type_name("NAME")->check([](const std::string& text) {
      return text.empty() ? "the name is empty" : "";
    });
  };
  app.add_option(
         "--format", read.format,
         "edge-list, matrix, ncol, sif, phylip, konect, mtx, metis, dimacs, pace, pajek, gml, "
         "graphml, gexf or json (default: detect)")
      ->type_name("NAME");
  add_name("--member", read.member, "The file to read in a zip or tar archive");
  add_columns(app, "--columns", read.columns, "A table's source, target and perhaps weight")
      ->type_name("S,T[,W]");
  app.add_option_function<std::string>(
         "--separator",
         [&read](const std::string& name) { read.separator = parse_separator(name); },
         "A table's separator: tab, blanks or a punctuation mark (default: detect)")
      ->type_name("MARK");
  add_switch(app, "header", read.header, "A table's first row is not an edge",
             "A table's first row is an edge");
  add_switch(app, "comments", read.comments, "Rows that start with # or % are comments",
             "Rows that start with # or % are edges");
  add_name("--names", read.names, "The node attribute that names the vertices, or id");
  add_name("--weight", read.weight, "The column or edge attribute that is the weight");
  app.add_flag("--ignore-weights", read.ignore_weights, "Every listed pair is positive");
  add_value(app, "--min-weight", read.min_weight,
            "A pair is positive from this weight on (default: above 0)");
  add_value(app, "--max-weight", read.max_weight,
            "A pair is positive up to this weight, as for distances");
  add_value(app, "--combine", read.combine, "How a pair's records make one weight (default mean)");
}

// PREFIX-format and PREFIX-columns, for the file of groups that another flag names.
inline void add_group_layout(CLI::App& app, const std::string& prefix, CLI::Option* file,
                             std::string& format, std::vector<std::string>& columns) {
  app.add_option(prefix + "-format", format, "That file's layout (default: detected)")
      ->type_name("labels|lines|circles|columns|by-id|by-order")
      ->needs(file);
  add_columns(app, prefix + "-columns", columns, "Its vertex and cluster columns")
      ->type_name("V,C")
      ->needs(file);
}

}  // namespace mmcc::cli
