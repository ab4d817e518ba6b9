// Small files in the layouts of other tools, each with what the program must make of it.
#include <filesystem>

#include "cli/fixture.hpp"

namespace mmcc::test {
namespace {

class OtherTools : public Cli {
 protected:
  Outcome in_files(const std::string& arguments) const {
    return shell(fmt::format("cd '{}/tests/cli/files' && mmcc {}", MMCC_SOURCE_DIR, arguments));
  }
};

struct FileCase {
  const char* arguments;
  int status;
  const char* output;
  std::string_view diagnostic;  // Empty if there must be none.
};

TEST_F(OtherTools, EachGraphIsReadRightOrQuestioned) {
  const std::vector<FileCase> cases{
      {"hash-name-source.csv", 0, "4 vertices, 4 edges",
       "'#rust,anna', the first of 2 such rows, was read as an edge"},
      {"hash-name-source.csv --comments", 0, "3 vertices, 2 edges", ""},
      {"hash-name-source.tsv", 0, "3 vertices, 2 edges",
       ":2: '#cats\\tanna', the first of 2 such rows, was skipped"},
      {"hash-name-source.tsv --no-comments", 0, "5 vertices, 4 edges", ""},
      {"excel-na-source.csv", 0, "3 vertices, 2 edges", "'#N/A,b' was skipped"},
      {"tsv-stray-quote.tsv", 0, "5 vertices, 4 edges", "has a quote"},
      {"label-01.csv", 3, "", ":3: the column 'label'"},
      {"label-01.csv --weight label", 0, "4 vertices, 2 edges", "reduced to signs"},
      {"label-01.csv --ignore-weights", 0, "4 vertices, 3 edges", ""},
      {"type-pm.csv", 3, "", "the column 'type'"},
      {"sign-word.csv", 0, "4 vertices, 3 edges", "the column 'relation'"},
      {"sign-word.csv --weight relation", 0, "4 vertices, 2 edges", "reduced to signs"},
      {"weight-and-sign.csv", 3, "", "the column 'sign'"},
      {"weight-and-sign.csv --weight sign", 0, "4 vertices, 2 edges", "reduced to signs"},
      {"corr-with-na.csv", 3, "", ":4: the column 'rho'"},
      {"sign-attr.graphml", 0, "4 vertices, 2 edges", "reduced to signs"},
      {"sign-attr.edgelist", 0, "4 vertices, 2 edges", "reduced to signs"},
      {"value-attr.graphml", 0, "3 vertices, 1 edges", "reduced to signs"},
      {"capital-weight.edgelist", 0, "3 vertices, 1 edges", "reduced to signs"},
      {"ends-from-to-dates.csv", 3, "", "'person1' and 'person2', or 'from' and 'to'"},
      {"ends-source-table.csv", 3, "", "'id1' and 'id2', or 'source_db' and 'target_db'"},
      {"distance-matrix.tsv", 0, "4 vertices, 5 edges", "zero diagonal"},
      {"distance-matrix.tsv --max-weight 10", 0, "4 vertices, 2 edges", "at most 10"},
      {"distance-mash.tsv --columns 1,2,3", 0, "4 vertices", "holds distances"},
      {"distance-titled.csv --columns source,target,distance --min-weight 0.05", 0, "1 edges",
       "'distance' suggests distances"},
      {"distance-titled.csv --weight distance --max-weight 0.05", 0, "2 edges", "at most 0.05"},
      {"evalue.abc", 0, "4 vertices, 2 edges", "e-values"},
      {"pandas-stack3.csv", 0, "3 vertices, 2 edges", "reduced to signs"},
      {"year-title.csv", 3, "", "a header or an edge"},
      {"year-title.csv --header --weight 2019", 0, "weight '2019'", "reduced to signs"},
      {"igraph-names.graphml", 0, "3 vertices, 2 edges", "--names 'name'"},
      {"igraph-names.graphml --names name", 0, "names 'name'", ""},
      {"pajek-dup-label.net", 0, "3 vertices, 2 edges", "the label 'Ann' is repeated"},
      {"size-line-nm3.txt", 3, "", "the size of the graph"},
      {"tuples-5.txt", 3, "", "brackets"},
      {"multiline-adjlist.txt", 3, "", "adjacency list"},
      {"lgl-weighted.txt", 3, "", "LGL"},
      {"sif-numeric2.txt", 3, "", "SIF"},
      {"sif-numeric2.txt --format sif", 0, "4 vertices, 4 edges", ""},
      {"adj-unlabelled-4.txt", 3, "", "a row of a matrix"},
      {"adj-unlabelled-4.txt --format matrix", 0, "4 vertices, 4 edges", ""},
      {"splink-collide.csv --columns unique_id_l,unique_id_r,match_weight", 0, "3 vertices",
       "'source_dataset_l' and 'source_dataset_r'"},
      {"splink-collide.csv --columns 2+4,3+5", 0, "5 vertices, 3 edges", ""},
      {"commented-header2.tsv", 0, "3 vertices, 1 edges", "reduced to signs"},
      {"na-name.csv", 0, "5 vertices", "'NA' was read as one vertex"},
      {"mm-number-comment.mtx", 0, "4 vertices, 2 edges", ""},
      {"mm-two-comments.mtx", 0, "3 vertices, 2 edges", ""},
      {"blast.m8 --columns 1,2,3 --min-weight 80 --combine max", 0, "3 vertices, 2 edges",
       "reduced to signs"},
      {"splink-3col.csv", 3, "", "which columns are the ends"},
      {"time-first-titled.csv", 3, "", "which columns are the ends"},
      {"graphml-latin2.graphml", 0, "iso-8859-2", ""},
      {"biogrid.tab3.txt --columns 'Official Symbol Interactor A,Official Symbol Interactor B'", 0,
       "3 vertices, 2 edges", ""},
      {"hash-matrix.csv", 0, "3 vertices, 2 edges", ""},
      {"semi-names.tsv --columns 1,2,3", 0, "3 vertices, 2 edges", "reduced to signs"},
      {"r-write-table.txt --columns from,to", 0, "3 vertices, 3 edges", ""},
      {"r-write-table.txt", 0, "3 vertices, 3 edges", ""},
      {"blank-quoted-comma.csv", 0, "3 vertices, 2 edges", ""},
      {"pipe.csv", 3, "", "as its separator"},
      {"pipe.csv --separator pipe", 0, "3 vertices, 2 edges", ""},
      {"phylip-lower.txt --max-weight 0.2", 0, "3 vertices, 1 edges", "at most 0.2"},
      {"phylip-lower.txt", 3, "", "--max-weight"},
      {"konect-comma.edges", 0, "3 vertices, 2 edges", ""},
      {"evalue-underflow.abc", 0, "3 vertices, 2 edges", "e-values"},
      {"edgelist-named.graph", 3, "", "--format edge-list"},
      {"ncol-mixed.ncol", 0, "4 vertices, 3 edges", "reduced to signs"},
      {"pandas-filtered-index.csv", 0, "5 vertices, 4 edges", ""},
      {"adj-header-only.csv --format matrix", 0, "5 vertices, 2 edges", "reduced to signs"},
      {"adj-unlabelled-6.txt --format matrix", 0, "6 vertices, 6 edges", ""},
      {"mitab.txt --columns 1,2", 0, "3 vertices, 2 edges", "has a quote"},
      {"pajek-date.net", 0, "3 vertices, 2 edges", ""},
      {"pajek-partition-first.paj", 0, "3 vertices, 2 edges", ""},
      {"gml-no-id.gml", 0, "3 vertices, 1 edges", "has no label"},
      {"mm-fortran.mtx", 0, "3 vertices, 1 edges", "reduced to signs"},
      {"x.parquet", 3, "", "a Parquet file, which the Python package"},
      {"x.npy", 3, "", "a NumPy array, which the Python package"},
      {"x.npz", 3, "", "SciPy or NumPy, which the Python package"},
      {"x.tar.gz", 0, "member 'e.txt'", ""},
      {"x1.bz2", 0, "3 vertices, 2 edges", ""},
  };
  for (const auto& [arguments, status, output, diagnostic] : cases) {
    const Outcome outcome = in_files(std::string("info ") + arguments);
    EXPECT_EQ(outcome.status, status) << arguments;
    EXPECT_THAT(outcome.out, HasSubstr(output)) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(diagnostic)) << arguments;
    EXPECT_EQ(outcome.err.empty(), diagnostic.empty()) << arguments << outcome.err;
  }
}

TEST_F(OtherTools, EachClusteringIsRead) {
  for (const char* arguments : {
           "six.txt labels-one-column.part",
           "six.txt labels-pajek.clu",
           "six.txt labels-infomap.clu",
           "six.txt labels-splink.csv",
           "six.txt labels-dedupe.csv",
           "six-named.txt labels-rep-member.tsv",
           "six.txt labels-modularity-class.csv --labels-columns 'Id,Modularity Class'",
           "six.txt labels-leiden-column.csv --labels-columns 1,3",
           "six-named.txt six-named-labels.csv --truth labels-rep-member2.tsv --truth-columns 2,1",
       }) {
    const Outcome outcome = in_files(std::string("evaluate ") + arguments);
    EXPECT_THAT(outcome.out, HasSubstr("2 clusters; total disagreement 1;")) << arguments;
    EXPECT_EQ(outcome.err, "") << arguments;
  }
}

TEST_F(OtherTools, ACaptionOrALeadingLabelIsQuestioned) {
  EXPECT_THAT(in_files("evaluate six.txt labels-modularity-class.csv").err,
              HasSubstr("'Label' or in 'Modularity Class'"));
  EXPECT_THAT(in_files("evaluate six.txt labels-leiden-column.csv").err,
              HasSubstr("'Label' or in 'leiden'"));
  EXPECT_THAT(
      in_files("evaluate six-named.txt six-named-labels.csv --truth labels-rep-member2.tsv").err,
      HasSubstr("--truth-columns 2,1"));
}

TEST_F(Cli, TheSummaryAccountsForEveryColumn) {
  write("t.csv", "# a note\nwhen,from,to,score,why\n1,a,b,1,x\n2,b,c,1,y\n");
  EXPECT_THAT(shell("mmcc cluster t.csv").out,
              HasSubstr("\nends 'from' and 'to'; weight 'score'; unused 'when' and 'why'\n"));
  const auto info = report("mmcc info t.csv");
  EXPECT_EQ(info["weight"], "score");
  EXPECT_EQ(info["unused"], nlohmann::json({"when", "why"}));
  EXPECT_EQ(info["comment_lines"], 1);
}

TEST_F(Cli, AFailingOutputLeavesTheOthersAsTheyWere) {
  write("kept.txt", "old");
  const Outcome outcome =
      shell("mmcc generate planted --vertices 40 -o kept.txt --truth-output /dev/full");
  EXPECT_THAT(outcome.err, HasSubstr("/dev/full: cannot write"));
  EXPECT_EQ(shell("cat kept.txt").out, "old");
}

}  // namespace
}  // namespace mmcc::test
