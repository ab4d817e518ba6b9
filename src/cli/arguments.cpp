#include "cli/arguments.hpp"

#include "cli/commands.hpp"
#include "cli/flags.hpp"
#include "cli/objective_flags.hpp"
#include "cli/reading_flags.hpp"
#include "core/memory_size.hpp"

namespace mmcc::cli {
namespace {

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", "mmcc " MMCC_VERSION);
    app_.footer("Example: mmcc cluster graph.csv -o labels.csv\nEach command has its own --help.");
    app_.require_subcommand(0, 1);
    add_cluster();
    add_evaluate();
    add_frontier();
    add_bound();
    add_verify();
    add_sweep();
    add_metric();
    add_info();
    add_generate();
    add_threads(add_command(app_, "doctor", "Show build, CPU and GPU facts, and test the GPU",
                            run_doctor, "mmcc doctor"));
    for (const char* name : {"bound", "verify", "sweep", "metric"}) {
      refuse_other_objectives(*app_.get_subcommand(name),
                              "is defined only for the maximum disagreement, without weights");
    }
  }

  std::optional<Arguments> parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return std::nullopt;
    } catch (const CLI::ParseError& error) {
      throw UsageError(fmt::format("{} (see --help)", error.what()));
    }
    if (arguments_.command == nullptr) throw UsageError("name a command (see mmcc --help)");
    return arguments_;
  }

 private:
  using Command = int (*)(Job&);

  CLI::App& add_command(CLI::App& parent, const std::string& name, const std::string& purpose,
                        Command command, const std::string& example) {
    CLI::App& app = *parent.add_subcommand(name, purpose);
    app.footer("Example: " + example);
    app.add_flag("--json", arguments_.json, "Print one JSON object in place of the summary");
    app.parse_complete_callback([this, command] { arguments_.command = command; });
    return app;
  }

  CLI::App& add_graph_command(const std::string& name, const std::string& purpose, Command command,
                              const std::string& example) {
    CLI::App& app = add_command(app_, name, purpose, command, example);
    add_path(app, "GRAPH", arguments_.graph, "The graph file, or - for standard input")->required();
    add_reading(app, arguments_.read);
    add_threads(app);
    return app;
  }

  static CLI::Option* add_path(CLI::App& app, const std::string& name, std::string& target,
                               const std::string& help) {
    return app.add_option(name, target, help)
        ->type_name("FILE")
        ->check([](const std::string& path) { return path.empty() ? "the path is empty" : ""; });
  }

  CLI::Option* add_output(CLI::App& app, const std::string& what) {
    return add_path(app, "-o,--output", arguments_.output,
                    "Write " + what + " here; - is standard output");
  }

  void add_labels_format(CLI::App& app, CLI::Option* file) {
    add_group_layout(app, "--labels", file, arguments_.labels_format, arguments_.labels_columns);
  }

  void add_threads(CLI::App& app) {
    add_value(app, "--threads", arguments_.run.threads, "Threads to use; 0 is every core");
  }

  void add_backend(CLI::App& app) {
    add_value(app, "--backend", arguments_.run.backend, "Where the work runs (default auto)");
    add_value(app, "--gpu-route", arguments_.run.gpu_route,
              "How a GPU counts common neighbours (default auto)");
    add_memory_limit(app);
  }

  void add_memory_limit(CLI::App& app) {
    app.add_option_function<std::string>(
           "--memory-limit",
           [this](const std::string& text) {
             arguments_.run.memory_limit = parse_memory_size(text);
           },
           "The most memory to use, such as 500M (default: what is free)")
        ->type_name("SIZE");
  }

  void add_cluster() {
    CLI::App& app = add_graph_command("cluster", "Cluster a graph", run_cluster,
                                      "mmcc cluster graph.csv -o labels.csv");
    ClusterOptions& options = arguments_.cluster;
    CLI::Option* output = add_output(app, "the labels");
    app.add_option("--output-format", arguments_.output_format,
                   "A row for each vertex, or a line for each cluster")
        ->type_name("labels|lines")
        ->needs(output);
    add_norm(app, options.norm, "Minimise this norm of the disagreements (default max)");
    add_value(app, "--cap", options.cap, "Allow no vertex more than this")->type_name("K");
    add_weighting(app, arguments_.read.weighting);
    add_value(app, "--method", options.method,
              "The algorithm (default best, or metric if a radius is given)");
    add_value(app, "--r1", options.r1,
              "Radius of the balls that score a centre (default 0.7; lp: 0.2)");
    add_value(app, "--r2", options.r2, "Radius of the ball that is cut out (default 0.7; lp: 0.4)");
    add_value(app, "--samples", options.samples,
              "sampled: how many neighbours each vertex samples");
    add_value(app, "--epsilon", options.epsilon, "sampled: run the paper's Theorem 2 as written");
    add_value(app, "--trials", options.trials, "pivot: keep the best of this many (default 1)");
    add_gap(app, options.gap);
    add_limits(app, options);
    add_certificate(app, options.certificate);
    add_value(app, "--seed", options.seed, "Seed of the random choices (default 1)");
    add_labels_format(app,
                      add_path(app, "--start", arguments_.labels, "A clustering to improve on"));
    add_backend(app);
  }

  void add_frontier() {
    CLI::App& app = add_graph_command("frontier", "Trade the worst vertex against the total",
                                      run_frontier, "mmcc frontier graph.csv -o frontier.csv");
    FrontierOptions& options = arguments_.frontier;
    add_output(app, "the points as CSV");
    add_weighting(app, arguments_.read.weighting);
    add_value(app, "--effort", options.effort, "How much work to do")
        ->type_name("fast|default|high");
    add_time_limit(app, options.time_limit);
    add_value(app, "--seed", options.seed, "Seed of the random choices (default 1)");
    add_backend(app);
    refuse_other_objectives(app, "finds the least total for each of its own caps");
  }

  void add_info() {
    CLI::App& app = add_graph_command("info", "Show what was read, merged and dropped", run_info,
                                      "mmcc info graph.csv");
    add_weighting(app, arguments_.read.weighting);
    refuse_other_objectives(app, "only reads the graph");
  }

  static void add_time_limit(CLI::App& app, std::optional<double>& seconds) {
    add_value(app, "--time-limit", seconds,
              "Stop after this many seconds of work, with the best so far");
  }

  template <typename Options>
  static void add_limits(CLI::App& app, Options& options) {
    add_value(app, "--effort", options.effort,
              "How much work to do; exact goes on until the optimum is proven");
    add_time_limit(app, options.time_limit);
  }

  void add_certificate(CLI::App& app, bool& wanted) {
    add_path(app, "--certificate", arguments_.certificate_output,
             "Write the proof of the lower bound here, for mmcc verify")
        ->each([&wanted](const std::string&) { wanted = true; });
  }

  void add_bound() {
    CLI::App& app = add_graph_command("bound", "Prove a lower bound on the optimum", run_bound,
                                      "mmcc bound graph.csv --effort high");
    add_limits(app, arguments_.bound);
    add_certificate(app, arguments_.bound.certificate);
    app.add_flag("--lp", arguments_.bound.lp, "Also solve the linear relaxation (small graphs)");
    add_gap(app, arguments_.bound.gap);
    add_memory_limit(app);
  }

  void add_verify() {
    CLI::App& app = add_graph_command("verify", "Check the proof of a lower bound", run_verify,
                                      "mmcc verify graph.csv proof.cert");
    add_path(app, "CERTIFICATE", arguments_.certificate,
             "What --certificate wrote, or - for standard input")
        ->required();
  }

  static void add_gap(CLI::App& app, std::optional<double>& gap) {
    add_value(app, "--gap", gap, "lp: solve to within this much (default 0.01)");
  }

  void add_sweep() {
    CLI::App& app = add_graph_command("sweep", "Round the metric over a grid of radii", run_sweep,
                                      "mmcc sweep graph.csv --step 0.1 -o sweep.csv");
    add_output(app, "the grid as CSV");
    add_value(app, "--method", arguments_.sweep.method, "Whose metric to round")
        ->type_name("metric|lp");
    add_gap(app, arguments_.sweep.gap);
    add_value(app, "--step", arguments_.sweep.step, "Spacing of the radii (default 0.05)");
    add_value(app, "--max-radius", arguments_.sweep.max_radius,
              "The largest radius (default 0.95)");
    app.add_flag("--single", arguments_.sweep.single, "Only r1 = r2, not every r1 <= r2");
    add_backend(app);
  }

  void add_evaluate() {
    CLI::App& app = add_graph_command("evaluate", "Count the disagreements of a clustering",
                                      run_evaluate, "mmcc evaluate graph.csv labels.csv");
    add_labels_format(app,
                      add_path(app, "LABELS", arguments_.labels, "The clustering")->required());
    CLI::Option* truth =
        add_path(app, "--truth", arguments_.truth, "Known communities to compare with");
    add_group_layout(app, "--truth", truth, arguments_.truth_format, arguments_.truth_columns);
    add_value(app, "--top", arguments_.top, "How many of the worst vertices to list");
    add_norm(app, arguments_.cluster.norm, "Report this norm as the objective (default max)");
    add_weighting(app, arguments_.read.weighting);
    refuse_other_objectives(app, "only measures a clustering");
  }

  void add_metric() {
    CLI::App& app = add_graph_command("metric", "Find the pairs within a radius", run_metric,
                                      "mmcc metric graph.csv --radius 0.5 -o pairs.csv");
    add_output(app, "the pairs");
    add_value(app, "--radius", arguments_.radius, "The largest distance (default 0.7)");
    app.add_flag("--fractional-cost", arguments_.fractional_cost,
                 "Also compute the metric's fractional cost");
    add_backend(app);
  }

  template <typename Options>
  CLI::App& add_generator(CLI::App& parent, const std::string& name, const std::string& purpose,
                          Options& options, const std::string& example) {
    CLI::App& app = add_command(parent, name, purpose, run_generate, example);
    add_output(app, "the graph (.gr, .csv or a plain edge list)")->required();
    add_value(app, "--seed", options.seed, "Seed of the random choices");
    app.final_callback([this, &options] { arguments_.generator = options; });
    return app;
  }

  void add_generate() {
    CLI::App& app = *app_.add_subcommand("generate", "Write a seeded random graph");
    app.footer("Example: mmcc generate planted --vertices 100000 -o planted.gr");
    app.require_subcommand(1);

    CLI::App& planted =
        add_generator(app, "planted", "Cliques with missing and random edges", planted_,
                      "mmcc generate planted --vertices 100000 -o planted.gr");
    add_value(planted, "--vertices", planted_.vertices, "Number of vertices");
    add_value(planted, "--clique-size", planted_.clique_size, "Vertices in a clique");
    add_value(planted, "--keep", planted_.keep, "Probability that a clique's edge is there");
    add_value(planted, "--noise", planted_.noise, "Random edges for each vertex");

    CLI::App& rmat = add_generator(app, "rmat", "Skewed degrees, by R-MAT", rmat_,
                                   "mmcc generate rmat --scale 16 -o rmat.gr");
    add_value(rmat, "--scale", rmat_.scale, "There are 2^N vertices");
    add_value(rmat, "--edge-factor", rmat_.edge_factor, "Edges drawn for each vertex");

    CLI::App& dense = add_generator(app, "dense", "A few large cliques with flipped pairs", dense_,
                                    "mmcc generate dense --vertices 2000 --flip 0.05 -o dense.gr");
    add_value(dense, "--vertices", dense_.vertices, "Number of vertices");
    add_value(dense, "--cliques", dense_.cliques, "Number of cliques");
    CLI::Option* flip =
        add_value(dense, "--flip", dense_.flip, "Probability that a pair is flipped");
    add_value(dense, "--flips", dense_.flips, "Flip exactly this many pairs")->excludes(flip);
    for (CLI::App* kind : {&planted, &dense})
      add_path(*kind, "--truth-output", arguments_.truth_output,
               "Write the cliques here, as labels");
  }

  CLI::App app_{
      "Min-max correlation clustering: partition a graph of \"alike\" edges so that the "
      "worst-served vertex has few disagreements.",
      "mmcc"};
  Arguments arguments_;
  PlantedOptions planted_;
  RmatOptions rmat_;
  DenseOptions dense_;
};

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  return Parser().parse(argc, argv);
}

}  // namespace mmcc::cli
