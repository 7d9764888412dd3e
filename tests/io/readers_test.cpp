#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/io/detail/newick.hpp>
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/io/write.hpp>

#include "support/harness.hpp"

namespace robustalign::testing {
namespace {

using detail::TextFile;

struct BadFile {
  const char* text;
  const char* cause;
};

template <class Parse>
void expect_causes(Parse parse, std::initializer_list<BadFile> files) {
  for (const auto [text, cause] : files) {
    const std::string message = message_of<InputError>([&, typed = text] { parse(TextFile("f", typed)); });
    EXPECT_TRUE(contains(message, cause)) << text << "\ngave: " << message;
  }
}

TEST(SequenceReader, ReadsEachFormatAlike) {
  for (const char* text : {
           ">a\nMKV\n>b\nMW",
           ";note\n>a\n  1 MK V 3\n\n>b\nM-W*\n",
           ">a\nMKV>b\nMW\n",
           "\">a\"\t\t\nMKV\t\t\n>b\nMW\n",
           "@a\nMKV\n+\n@@@\n@b\nM\nW\n+b\n!\n!\n",
           "LOCUS       a   3 aa\nORIGIN\n        1 MKV\n//\nLOCUS       b   2 aa\nORIGIN      \n        1 MW\n//\n",
           ("ID   a   Reviewed;   3 AA.\nSQ   SEQUENCE   3 AA;\n     MKV\n//"
            "ID   b; SV 1; 2 BP.\nSQ   Sequence 2 BP;\n     MW      2\n//\n"),
           "CLUSTAL W\n\na  MK 2\nb  M- 1\n   * \n\na  V\nb  W\n",
           "# STOCKHOLM 1.0\n#=GF ID x\na MK\nb M.\n#=GC RF xx\n\na V\nb W\n//\n",
           "PileUp\n MSF: 3 Type: P ..\n Name: a Len: 3\n Name: b Len: 3\n//\n  1  3\na MKV\nb M~W\n",
           " 2 3\na MK\nb M-\n\nV\nW\n",
       }) {
    EXPECT_EQ(detail::parse_sequences({"f", text}).sequences, (std::vector<Sequence>{{"a", "MKV"}, {"b", "MW"}}))
        << text;
  }
}

TEST(SequenceReader, NamesTheLineAndTheCause) {
  expect_causes(detail::parse_sequences,
                {{">a\nMKV\nMK%W\n", "f, line 3: '%'"},
                 {">a\nMK\n>e\n>b\nMW\n", "line 3: record 'e' is empty"},
                 {" \n", "empty"},
                 {"My sequences\n>a\nMK\n", "line 1"},
                 {"Proteins\n>a\nMK\n", "before the first header"},
                 {"HEADER    OXYGEN TRANSPORT\n", "PDB"},
                 {"{\\rtf1 >a}", "rich-text"},
                 {"@a\nMKV\n+\n!!\n", "3 residues and 2 qualities"},
                 {"LOCUS       a   9 aa\nORIGIN\n 1 MKV\n//\n", "says 9"},
                 {"LOCUS       a   3 aa\nORIGIN\n 1 MKV\n", "cut short"},
                 {"# STOCKHOLM 1.0\na MK\n", "cut short"},
                 {"CLUSTAL W\n\na MK\nb MK\n\na VW\n", "cut short: row 'b' has 2 columns"},
                 {"# STOCKHOLM 1.0\na MK\nb MK\n\na VW\n//\n", "cut short: row 'b' has 2 columns"},
                 {" MSF: 3 ..\n Name: a Len: 3\n Name: b Len: 3\n//\na MKV\nb M\n", "cut short"},
                 {"CLUSTAL W\na MK\nb MK\na VW\nb VW\n", "line 4: all names come again"},
                 {"# STOCKHOLM 1.0\na MK\nb MK\n#=GC RF xx\na VW\nb VW\n//\n", "line 5: all names come again"},
                 {"2 3\na MKV\n", "header says 2"}});
  expect_causes(detail::parse_alignment,
                {{">a\nMKV\n>b\nMK\n", "line 3: this is no alignment"},
                 {"# STOCKHOLM 1.0\na MK\n//\n# STOCKHOLM 1.0\nb MK\n//\n", "second alignment"},
                 {"CLUSTAL W\n\na MK\nCLUSTAL W\n\nb MK\n", "second alignment"}});
}

TEST(AlignmentWriters, AreReadBackWithDistinctNames) {
  const std::string long_row(130, 'k');
  const MultipleAlignment rows{
      {"#x <b>", "M-" + long_row}, {"#x again", "-W" + long_row}, {"", "MW" + long_row}, {"12", "MW" + long_row}};
  for (const std::string& text :
       {to_clustal(rows, Alphabet::protein), to_msf(rows, Alphabet::protein), to_phylip(rows), to_stockholm(rows)}) {
    const MultipleAlignment read = detail::parse_alignment({"f", text});
    const bool described = text.starts_with("# STOCKHOLM");
    EXPECT_EQ(read, (MultipleAlignment{{described ? "_#x <b>" : "_#x", rows[0].residues},
                                       {described ? "_#x_2 again" : "_#x_2", rows[1].residues},
                                       {"unnamed", rows[2].residues},
                                       {"12", rows[3].residues}}))
        << text;
  }
}

TEST(Newick, KeepsNamesAndLengths) {
  const std::string text = "(('it''s (odd)':1.5,b_c:0.002)inner:3,d:0);\n";
  EXPECT_EQ(to_newick(detail::parse_tree({"f", text})), text);
  EXPECT_EQ(to_newick(detail::parse_tree({"f", "[&R] (\n a : 1 [x],\n b:2e1 ):0.0"})), "(a:1,b:20);\n");
  EXPECT_EQ(to_newick(detail::parse_tree({"f", "(a[it's [nested]]:1,b:[c]2);"})), "(a:1,b:2);\n");
  const std::string deep = std::string(100'000, '(') + "a" + std::string(100'000, ')');
  EXPECT_EQ(detail::parse_tree({"f", to_newick(detail::parse_tree({"f", deep}))}).nodes.size(), 100'001);
  expect_causes(detail::parse_tree, {{"(a,\nb", "line 2: the tree is cut short"},
                                     {"(a:x,b);", "'x' is no branch length"},
                                     {"(a,);", "no name"},
                                     {"(a[[x],b);", "comment in [ ] is not closed"},
                                     {"(a,b);(a,b);", "second tree"},
                                     {"(a:1,5,b:2,5);", "decimal comma"},
                                     {">a\nMK", "begins with '('"}});
}

TEST(ScoreTable, IsReadAsSpreadsheetsSaveIt) {
  for (const char* text :
       {"# in 1/2 Bit Units\n A C G T\nA 1.5 -1 -1 -1\nC -1 1.5 -1 -1\nG -1 -1 1.5 -1\nT -1 -1 -1 1.5\n",
        "\"# scale = ln(2)/2\",,,,\n,A,C,G,U\nA,1.5,-1,-1,-1\nC,-1,1.5,-1,-1\nG,-1,-1,1.5,-1\nU,-1,-1,-1,1.5\n,,,,\n",
        "# scale = 0.34657359028\n;t;g;c;a\na;-1;-1;-1;1,5\nc;-1;-1;1,5;-1\ng;-1;1,5;-1;-1\nt;1,5;−1;-1;-1\n"}) {
    const ScoreMatrix matrix = detail::parse_score_matrix({"f", text});
    EXPECT_EQ(matrix.score('T', 'U'), 1.5);
    EXPECT_EQ(matrix.score('A', 'G'), -1);
    EXPECT_NEAR(matrix.units_per_nat(), 2 / std::numbers::ln2, 1e-9);
  }
  expect_causes(detail::parse_score_matrix, {{"A C G T\nA 1 0 0\n", "line 2: row A has 3 scores"},
                                             {"A C G T\nA 1 0 0 0\n", "cut short"},
                                             {"A C G T\nA 1 0 0 2\nC 0 1 0 0\nG 0 0 1 0\nT 0 0 0 1\n", "not symmetric"},
                                             {"A C G T\nA 1 0 0 x\n", "'x' is not a number"},
                                             {">a\nMKV\n", "row of letters"}});
}

TEST(PamlFile, GivesTheBuiltInModel) {
  EXPECT_EQ(read_rate_model(source_path("matrices/lg.dat")).transitions(Pam{100}),
            RateModel::builtin("lg").transitions(Pam{100}));
  EXPECT_EQ(detail::parse_rate_model({"f", "1\n2 1\n1 2 1\n.25 .25 .25 .25\n\nnotes 1 2 3"}).transitions(Pam{9}),
            RateModel::builtin("k80").transitions(Pam{9}));
  expect_causes(detail::parse_rate_model, {{"1\n2 x\n", "line 2"}, {"1 1 1 1 1 1 .5 .5 .5 .5", "sum to 1"}});
}

TEST(BasePairFiles, AreReadAndChecked) {
  const Sequence rna{"x", "GGGAAACCC"};
  const auto parse = [&](const TextFile& file) { return detail::parse_base_pairs(file, rna); };
  for (const char* text : {"1 9 0.25\n", "i,j,p\n9,1,0.25\n", "name\ti\tj\tp\ty\ny\t2\t8\t0.5\te\nx\t1\t9\t0.25\te\n",
                           "%!PS\n% i j sqrt(p) ubox\n/sequence { (\\\nGGGAA\\\nACCC\\\n) } def\n/ubox {\n1 9 0.5 "
                           "ubox\n2 8 0.95 lbox\nshowpage\n"}) {
    const std::vector<WeightedPair> pairs = parse({"f", text});
    ASSERT_EQ(pairs.size(), 1) << text;
    EXPECT_EQ(weight_of(pairs, {0, 8}), 0.25);
  }
  expect_causes(parse, {{"0 8 0.5\n", "from 1 to 9"},
                        {"1 9 50\n", "between 0 and 1"},
                        {"1 9 .1\n1 9 .1\n", "line 2"},
                        {"1 9 .7\n1 8 .7\n", "more than 1"},
                        {"%!PS\n/sequence { (GGGAAACCC) } def\n1 9 0.5 ubox\n", "cut short"},
                        {"%!PS\n/sequence { (GGG) } def\nshowpage", "another sequence"}});
}

TEST(EnergyFileData, LoadsInBothSpellingsAndNamesTheLineOfDamage) {
  SKIP_WITHOUT_DATA();
  const std::string original(TextFile::read(data_path("rna/rna_turner2004.par")).text());
  const auto changed = [&](const std::string& from, const std::string& to, bool all = false) {
    std::string text = original;
    for (std::size_t at = text.find(from); at != std::string::npos; at = all ? text.find(from) : std::string::npos)
      text.replace(at, from.size(), to);
    return text;
  };
  const auto energy = [](const std::string& text) {
    return fold({"", "GGGAGCAAAGCAAUCC"}, detail::parse_energies({"f", text})).free_energy;
  };
  EXPECT_EQ(energy(changed("interior", "internal", true)), energy(original));
  EXPECT_EQ(energy(changed(" 0 ", " NST ", true)), energy(original));
  // A hairpin of 4 costs 560, so one of 5 gets 560 + 107.856 ln(5 / 4).
  EXPECT_EQ(energy(changed("540   560   570", "540 560 x")), energy(changed("540   560   570", "540 560 584")));
  EXPECT_NE(energy(changed("540   560   570", "540 560 x")), energy(original));
  expect_causes(detail::parse_energies, {{changed("-140", "*").c_str(), "line 5: '*' gives no energy"}});
  expect_causes(detail::parse_energies, {{changed("-140", "-1i40").c_str(), "line 5: '-1i40'"},
                                         {changed("-140", "").c_str(), "line 3: section stack has 48"},
                                         {original.substr(0, 50'000).c_str(), "cut short"},
                                         {changed("# bulge\n", "# bulgy\n").c_str(), "no section bulge"}});
}

}  // namespace
}  // namespace robustalign::testing
