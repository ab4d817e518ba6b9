// The formats whose vertices are 1 to N: Matrix Market, METIS, DIMACS and PACE.
#include "cases.hpp"

namespace mmcc::test {
namespace {

std::string market(std::string_view rest) { return "%%MatrixMarket matrix " + std::string(rest); }

TEST(MatrixMarket, ReadsEveryLayout) {
  expect_graphs(
      "mtx",
      {{market("coordinate pattern symmetric\n%\n\n4 4 2\n2 1\n3 1"), "1|2|3|4| 0-1 0-2"},
       {market("Coordinate REAL general\n3 3 4\n1 2 .5\n2 1 -1\n2 3 1E-9\n1 3 0\n"), "1|2|3| 1-2"},
       {market("coordinate integer skew-symmetric\n2 2 1\n2 1 5\n"), "1|2|"},
       {market("coordinate pattern general\n3 3 2\n1 2 -1\n2 3 1\n"), "1|2|3| 1-2"},
       {market("array real general\n3 3\n0\n1\n0\n0\n0\n-1\n0\n0\n0\n"), "1|2|3| 0-1"},
       {market("array integer symmetric\n3 3\n1 0 1\n1 1\n1\n"), "1|2|3| 0-2 1-2"},
       {market("array integer skew-symmetric\n3 3\n1\n2\n3\n"), "1|2|3|"},
       {market("array real general\n0 0\n"), ""}});
}

TEST(MatrixMarket, KeepsZerosThatTheThresholdMakesPositive) {
  EXPECT_EQ(describe(parse_with(market("array real symmetric\n2 2\n1 0 1\n"), {.min_weight = -1})),
            "1|2| 0-1");
}

TEST(MatrixMarket, ReadsBrokenHeadersThatTheEntriesBearOut) {
  const std::string path = "1|2|3|4| 0-1 1-2";
  expect_graphs("mtx",
                {{"%MatrixMarket matrix coordinate pattern symmetric \n% 4 4 2\n2 1\n3 2\n", path},
                 {market("coordinate real general\n%4 4 2\n2 1 1\n3 2 1\n"), path},
                 {market("coordinate real general\n% 9 9 9\n4 4 2\n2 1 1\n3 2 1\n"), path},
                 {"% 2 4 4\n2 1\n3 2\n", path},
                 {"4 4 2\n2 1\n3 2\n", path},
                 {"4 2\n2 1\n3 2\n", path}},
                "g.mtx");
  EXPECT_EQ(describe(parse_with("2 1\n3 2\n1 1\n", {.header = false}, "g.mtx")), "1|2|3| 0-1 1-2");
}

TEST(MatrixMarket, RefusesWithLineAndCause) {
  expect_refusals("g.mtx",
                  {{market("coordinate complex general\n1 1 0\n"), "1: a complex"},
                   {market("coordinate real general\n2 3 0\n"), "2: the matrix is 2 by 3"},
                   {market("coordinate real general\n2 2 2\n1 2 1\n"), "2: 2 entries are declared"},
                   {market("coordinate real general\n2 2 2\n1 2 1\n2 1"), "4: expected a number"},
                   {market("coordinate real general\n2 2 1\n1 2 nan\n"), "3: expected a number"},
                   {market("coordinate real general\n2 2 1\n0 1 1\n"), "3: expected a vertex"},
                   {market("coordinate real general\n2000000000 2000000000 0\n"), "limit"},
                   {market("array real general\n2 2\n1 2 3\n"), "4 entries are declared"},
                   {market("array real general\n1 1\n1 2 3\n"), "lists 3"},
                   {market("coordinate pattern general\n% 3 3 9\n2 1\n3 1\n"), "9 entries"},
                   {"2 1\n3 1\n3 2\n", "--header"},
                   {"", "size line"}});
}

TEST(Metis, ReadsEveryFmtAndNcon) {
  const std::string path = "1|2|3|4| 0-1 1-3";
  expect_graphs("metis", {{"% note\n4 2\n2\n1 4 \n% note\n\n2\n\n\n", path},
                          {"4 4 0\r\r\n2\r\r\n1 4\r\r\n\r\r\n2\r\r\n", path},
                          {"4 2\r2\r1 4\r\r2\r", path},
                          {"4 2 1\n2 5\n1 5 4 1\n\n2 1\n", path},
                          {"4 2 010\n9 2\n9 1 4\n9\n9 2\n", path},
                          {"4 2 100\n9 2\n9 1 4\n9\n9 2\n", path},
                          {"2 1 111 2\n7 8 9 2 3\n7 8 9 1 3\n", "1|2| 0-1"},
                          {"4 1\r2\r1\r\r\r", "1|2|3|4| 0-1"},
                          {"2 1 001\n2 -1\n1 -1\n", "1|2|"}});
  expect_graphs("metis", {{"3 3\n2 3\n1 3\n1 2\n", "1|2|3| 0-1 0-2 1-2"}}, "g.graph");
}

TEST(Metis, RefusesWithLineAndCause) {
  expect_refusals("g.graph", {{"9 1\n2\n1\n", "1: 9 vertices are declared"},
                              {"2 1\n2\n1\n1\n", "4: 2 vertices are declared"},
                              {"3 3\n2\n1\n\n", "3 edges are declared"},
                              {"3 1\n2\n\n1\n", "both ends"},
                              {"2 1 1\n2\n1 1\n", "2: expected a number"},
                              {"2 1\n1\n0\n", "3: expected a vertex"},
                              {"2 1 2\n", "METIS header"},
                              {"2000000000 1\n", "limit"}});
}

TEST(Dimacs, ReadsEdgesArcsAndHabitsOfCounting) {
  const std::string path = "1|2|3|4| 0-1 1-2";
  expect_graphs("dimacs", {{"c---\np edge 4 2\nn 1 7\ne 1 2\nc\ne 3 2\n", path},
                           {"p col 4 4\ne 1 2\ne 2 3\n", path},
                           {"p edges 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", path},
                           {"p sp 4 3\na 1 2 7\na 2 3 1\na 3 4 -1\n", path}});
}

TEST(Dimacs, RefusesWithLineAndCause) {
  expect_refusals("g", {{"p edge 3 3\ne 1 2\n", "1: 3 edges are declared"},
                        {"p edge 3 4\ne 1 2\ne 2 1\n", "lists 2"},
                        {"p sp 3 2\na 1 2 1\n", "lists 1"},
                        {"p edge 3 2\ne 1 2\n2 3\n", "3: expected 'e VERTEX"},
                        {"p cnf 2 1\n1 2 0\n", "plain graph"},
                        {"e 1 2\ne 2 3\n", "1: expected 'p edge"}});
}

TEST(Pace, KeepsDeclaredOrderAndIsolatedVertices) {
  expect_graphs("pace",
                {{"c \"free text\np cep 4 3\r\n4 2\nc \"more\n2 04\n1 2", "1|2|3|4| 0-1 1-3"},
                 {"p cep 0 0\n", ""},
                 {"p tw 2 0", "1|2|"},
                 {"p ocr 1 2 1\n1 3\n", "1|2|3| 0-2"}});
}

TEST(Pace, RefusesWithLineAndCause) {
  expect_refusals("g.gr", {{"c\np cep 3 2\n1 2\n", "2: 2 edges are declared, but the file lists 1"},
                           {"p cep 3 1\n1 2\n2 3\n", "lists 2"},
                           {"p cep 3 999999999999999\n1 2\n", "lists 1"},
                           {"p cep 3 1\n1 4\n", "2: expected a vertex from 1 to 3; got '4'"},
                           {"p cep 3 1\n0 1\n", "got '0'"},
                           {"p cep 3 1\n1 x\n", "got 'x'"},
                           {"p cep 3 1\n1 2 3\n", "2: expected two vertices"},
                           {"p cep 3\n", "1: expected 'p cep VERTICES EDGES"},
                           {"p cep 2000000000 0\n", "limit"},
                           {"c\n1 2\n", "2: expected 'p cep VERTICES EDGES"}});
}

}  // namespace
}  // namespace mmcc::test
