// Every row and column of a table is used or reported, and doubt is raised only where there is
// some.
#include "io/fixtures.hpp"

namespace mmcc::test {
namespace {

std::string many(std::string_view row) {
  std::string rows;
  for (int i = 0; i < 100; ++i) rows += row;
  return rows;
}

TEST(Account, RowsThatStartLikeComments) {
  expect_readings({
      {"from,to\n#a,b\n%c,#a\n", "#a|b|%c| 0-1 0-2",
       "g:2: '#a,b', the first of 2 such rows, was read"},
      {"from,to\na,b\n# see below, too\n#\n#note\nb,c\n", "a|b|c| 0-1 1-2"},
      {"from,to\na,b\n#\"open\nb,c\n", "a|b|c| 0-1 1-2"},
      {"from to\n1 2\n#some remark\n2 3\n", "1|2|3| 0-1 1-2"},
      {"from,to\n1,2\n#2,9\n2,3\n", "1|2|3| 0-1 1-2", "g:3: '#2,9' was skipped"},
      {"from,to,w\na,b,1\n#b,x,1\nb,c,-1\n", "a|b|c| 0-1", "g:3: '#b,x,1' was skipped"},
      {"from,to\na,b\n#b,x\n", "a|b|#b|x| 0-1 2-3", "", {.comments = false}},
      {"#x\tb\na\tb\n", "a|b| 0-1", "g:1: '#x\\tb' was skipped"},
      {"#x\t#y\n", "give --no-comments"},
      {"from,to\na,#REF!\n", "g:2: the name '#REF!' is a spreadsheet's error"},
  });
}

TEST(Account, Quotes) {
  expect_readings({
      {"from\tto\n\"a\tb\nb\tc\n", "\"a|b|c| 0-1 1-2", "g:2: "},
      {"from\tto\tnote\na\tb\t\"two\nlines\"\nb\tc\t\n", "a|b|c| 0-1 1-2"},
      {"from,to,note\na,b,\"open\nb,c,5\"\n", "a|b| 0-1", "g:2: 'a,b,\"open' opens a quote"},
  });
}

TEST(Account, ColumnsThatMayBeSigns) {
  expect_readings({
      {"from,to,is_match\n" + many("a,b,True\n") + "b,c,False\n", "g:102: the column 'is_match'"},
      {"from,to,is_match\na,b,True\nb,c,FALSE\n", "a|b|c| 0-1", "", {.weight = "IS_MATCH"}},
      {"from,to,x\n" + many("a,b,NA\n") + many("b,c,-1\n"), "g:102: the column 'x'"},
      {"from,to,sign\na,b,+\nb,c,-\n", "a|b|c| 0-1"},
      {"from,to,type\na,b,0\nb,c,2\n", "a|b|c| 0-1 1-2", "the column 'type'"},
      {"from,to,type,time\na,b,x,0\nb,c,y,-1\n", "a|b|c| 0-1 1-2"},
      {"from,to,weight,sign\na,b,2,1\nb,c,-2,-1\n", "a|b|c| 0-1"},
      {"from,to,score,label\na,b,2,1\nb,c,2,0\n", "a|b|c| 0-1 1-2", "the column 'label'"},
      {"a b {'weight': 2, 'sign': -1}\n", "g:1: the attribute 'sign'"},
      {many("a b {}\n") + "b c {'sign': -1}\n", "g:101: the attribute 'sign'"},
      {"a b {'note': \"x, 'weight': -1\", 'p': 0}\n", "a|b|", "", {.weight = "p"}},
      {"a b {'p': 1}\n", "no edge has the attribute 'q'", "", {.weight = "q"}},
      {"from,to,p\na,b,1\n", "the titles are 'from', 'to' and 'p'", "", {.weight = "q"}},
      {"from,to,p\na,b,1\n", "both an end and the weight", "", {.weight = "to"}},
  });
}

TEST(Account, WhichColumnsAreTheEnds) {
  expect_readings({
      {"source,target,source_name,target_name\n1,2,a,b\n2,3,b,c\n", "1|2|3| 0-1 1-2"},
      {"source,target,from,to\na,b,1/2/01,1/2/02\na,c,1/2/03,1/2/04\n", "a|b|c| 0-1 0-2"},
      {"source,target,id1,id2\na,b,1,2\na,c,3,4\n", "a|b|c| 0-1 0-2", "give --columns 3,4"},
      {"who,firm,from,to\na,b,2001-02-03,NA\n", "'who' and 'firm', or 'from' and 'to'"},
      {"p,l,r\n0.5,1,2\n0.7,2,3\n", "which columns are the ends"},
      {"score,who,whom\n1,a,b\n-1,b,c\n", "a|b|c| 0-1"},
      {"u,v,2020\n1,2,0.5\n2,3,0.1\n", "a header or an edge"},
      {"from to\n1 a b\n2 b c\n", "a|b|c| 0-1 1-2"},
      {"from,to\n1,2,0.5\n2,3,0.1\n", "has 3 columns"},
      {"# u v time\n1 2 0\n", "1|2| 0-1"},
      {"# the first edges\n1 2 -1\n", "1|2|"},
      {"New York|Boston\nBoston|Rome\n", "as its separator"},
      {"sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n", "sp|P1|A|sp|P2|B|sp|P3|C| 0-1 1-2"},
      {"sep=|\na b|c\nc|d\n", "a b|c|d| 0-1 1-2"},
      {"t,i,u,j\nx,1,y,1\n", "x:1|y:1| 0-1", "", {.columns = {"t+i", "u+j"}}},
  });
}

TEST(Account, NamesThatDifferOnlyInForm) {
  expect_readings({
      {"Zoë b\nzoë b\n", "Zoë|b|zoë| 0-1 1-2", "'Zoë' and 'zoë' differ only in case"},
      {"Zo\u00eb b\nZoe\u0308 b\n", "Zo\u00eb|b|Zoe\u0308| 0-1 1-2", "Unicode form"},
      {"12 3\n１２ 3\n", "12|3|１２| 0-1 1-2", "Unicode form"},
      {"Zoe B\nZoë B\n", "Zoe|B|Zoë| 0-1 1-2"},
  });
}

TEST(Distances, AreNoticedAndReadWithAMaximum) {
  const ReadOptions near{.max_weight = 0.2};
  expect_readings({
      {"a a 0\na b 0.1\nb c 0.9\n", "a|b|c| 0-1 1-2", "look like distances"},
      {"a a 0\na b 0\nb c 0.9\n", "a|b|c| 0-1", "", near},
      {"from,to,p_value\na,b,0.01\n", "a|b| 0-1", "--weight 'p_value' and --max-weight"},
      {",a,b,c\na,0,0,0\nb,0.1,0,0\nc,0.3,0.3,0\n", "a|b|c| 0-1", "", near},
      {",a,b,c\na,0,0,1\nb,0,0,1\nc,1,1,0\n", "a|b|c| 0-1", "", near},
      {",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", "a|b|c| 0-1 0-2 1-2"},
      {"a b 0.1\na b 0.9\nb c 0.9\n", "a|b|c| 0-1", "", {.min_weight = 0.4, .max_weight = 0.6}},
      {"a b 1\n", "above the maximum", "", {.min_weight = 2, .max_weight = 1}},
      {"a b\n", "--max-weight was given, but no weights", "", near},
  });
}

TEST(Matrices, MayLackTheirLabelsIfTheUserSaysSo) {
  const ReadOptions matrix{.format = "matrix"};
  expect_readings({
      {"0,1,0\n1,0,0\n0,0,0\n", "1|2|3| 0-1", "", matrix},
      {"0,1,2\n0,1,0\n1,0,0\n0,0,0\n", "0|1|2| 0-1", "", matrix},
      {"a 0 1 0\nb 1 0 0\nc 0 0 0\n", "a|b|c| 0-1", "", matrix},
      {"0,1,2\n1,0,1\n2,1,0\n", "1|2| 0-1", "", matrix},
      {"#query\ta\tb\tc\na\t1\t1\t0\nb\t1\t1\t0\nc\t0\t0\t1\n", "a|b|c| 0-1"},
      {"0,1,0\n1,0,x\n0,0,0\n", "g:2: expected a number", "", matrix},
  });
}

}  // namespace
}  // namespace mmcc::test
