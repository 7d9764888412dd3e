#include <robustalign/io/detail/newick.hpp>
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/io/write.hpp>

#include <gtest/gtest.h>

#include <random>

namespace robustalign {
namespace {

using Cases = std::initializer_list<std::pair<std::string, std::string>>;

/// As "name=residues name=residues", or the message.
std::string outcome_of(const std::string& text, bool aligned) {
  try {
    const detail::TextFile file("f", text);
    std::string listed;
    for (const Sequence& row : aligned ? detail::parse_alignment(file) : detail::parse_sequences(file).sequences)
      listed += (listed.empty() ? "" : " ") + row.name + '=' + row.residues;
    return listed;
  } catch (const InputError& error) {
    return std::string("refused: ") + error.what();
  }
}

std::string as_windows_saves(const std::string& text) {
  std::string bytes = "\xFF\xFE";
  for (const char c : text) bytes += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c, '\0'};
  return bytes;
}

void expect_read(Cases cases, bool aligned = false) {
  for (const auto& [text, rows] : cases) {
    EXPECT_EQ(outcome_of(text, aligned), rows) << text;
    EXPECT_EQ(outcome_of(as_windows_saves(text), aligned), rows) << text;
  }
}

void expect_refused(Cases cases) {
  for (const auto& [text, cause] : cases) {
    const std::string outcome = outcome_of(text, false);
    EXPECT_TRUE(outcome.starts_with("refused") && outcome.find(cause) != std::string::npos) << text << '\n' << outcome;
  }
}

TEST(Headerless, ReadsOneBareSequence) {
  const std::string line(60, 'K');
  expect_read({{"MKVLW\n", "f=MKVLW"},
               {line + "\n" + line + "\nMW\n", "f=" + line + line + "MW"},
               {" 1 acgtacgtac gtacgtacgt\n21 acg\n", "f=acgtacgtacgtacgtacgtacg"},
               {"MKVLWMKVLW MKVLWMKVLW 20\nMKV 23\n", "f=MKVLWMKVLWMKVLWMKVLWMKV"},
               {"        10         20\nMKVLWMKVLW MKVLWMKVLW\n        30\nMKVLWMKVLW MK\n",
                "f=MKVLWMKVLWMKVLWMKVLWMKVLWMKVLWMK"}});
}

TEST(Headerless, ReadsSeveralRecordsAsSeveral) {
  expect_read({{"human\nMVLSPADKTN\nmouse 2\nMVHLTPEEKS\n", "human=MVLSPADKTN mouse 2=MVHLTPEEKS"},
               {"Globin of a whale\nMVLSPADKTN\nMV\n", "Globin of a whale=MVLSPADKTNMV"},
               {"GGGAAACCC\nGGGGAAAACCCC\n", "f_1=GGGAAACCC f_2=GGGGAAAACCCC"},
               {"GGGAAACCC\nGGGAUACCC\n", "f_1=GGGAAACCC f_2=GGGAUACCC"},
               {"Sequence\nMVLSPADKTN\nMVHLTPEEK\n", "f_1=MVLSPADKTN f_2=MVHLTPEEK"},
               {"MVLSPADKTN\thuman\nMVHLTPEEKS\tmouse\n", "human=MVLSPADKTN mouse=MVHLTPEEKS"},
               {"1\tMVLSPADKTN\n2\tMVHLTPEEKS\n", "1=MVLSPADKTN 2=MVHLTPEEKS"},
               {"Length;Entry;Sequence\n3;\"a;b\";MKV\n2;c;MW\n;;\n", "a;b=MKV c=MW"},
               {"gene,chain\nHBA,MVLSPADKTN\nHBB,MVHLTPEEKS\n", "HBA=MVLSPADKTN HBB=MVHLTPEEKS"},
               {"sep=,\nMy report\nid,sequence\na->b,MKV\n", "a->b=MKV"},
               {"a MKV-\nb MKVL\n\na WW\nb W-\n", "a=MKVWW b=MKVLW"}});
}

TEST(Headerless, SaysWhatItCannotTell) {
  expect_refused({{"GGGGAAAACCCC\nGGGAAACCC\n", "one sequence to a line"},
                  {"HUMAN\nMVLSPADKTN\nMOUSE\nMVHLTPEEKS\n", "could be names"},
                  {"MVLSPADKTN\tMVHLTPEEK\nMVLSPADKTN\tMVHLTPEEK\n", "table"},
                  {"Met Val Leu Ser\n", "three-letter"},
                  {"MetValLeuSer\n", "three-letter"},
                  {"Dear colleague here are\nthe sequences you wanted\n", "neither a sequence"},
                  {"my peptides\nMVLSPADKTN\nMVHLTPEEKSAV\n", "heading"}});
}

TEST(Phylip, IsReadInAllItsForms) {
  const std::string rows = "a=ACGTACGT b=ACGTATGT";
  expect_read({{"2 8\na ACGT\nb ACGT\n\nACGT\nATGT\n", rows},
               {"2 8\na         ACGT\nACGT\nb         ACGT\nATGT\n", rows},
               {"2 8 I\na\nb\n1\nACGT\nACGT\n5\nACGT\nATGT\n", rows},
               {"2 8 G\nG 2 4 4\na\nACGTACGT\nb\n.....T..\n\n(a,b);\n", rows},
               {"2 8\na  ACGT\nb  ACGT\n\na  ACGT\nb  ATGT\n", rows},
               {"2 4\nHomo sapieACGT\nPan_trogloAC?T\n", "Homo sapie=ACGT Pan_troglo=AC?T"},
               {"2 4\nseq 1     ACGT\nseq 2     AC-T\n", "seq 1=ACGT seq 2=AC-T"},
               {"2 4\nHomo sapiens  ACGT\nPan paniscus  AC-T\n", "Homo sapiens=ACGT Pan paniscus=AC-T"},
               {"2 4\na A.GT\nb AC.T\n", "a=A-GT b=AC-T"}},
              true);
  expect_refused({{"1 4\na ACGT\nb ACGT\n", "more follows"},
                  {"1 4\na ACGT\n\nb ACGT\n", "more follows"},
                  {"3 4\na ACGT\nb ACGT\n", "2 rows"},
                  {"2 4\nA AC\nGG\nC TT\nAAA\n", "PHYLIP"}});
}

TEST(Nexus, ReadsDataAndCharactersBlocks) {
  expect_read({{"#NEXUS\n[it's [nested]]begin taxa; dimensions ntax=2; taxlabels a b; end;\n"
                "BEGIN CHARACTERS; DIMENSIONS NCHAR = 6; FORMAT datatype=dna gap=_ matchchar=. missing=0 interleave;\n"
                "MATRIX\n'it''s a' AC[3]G\nb ._.\n\n'it''s a' TAC\nb 0{AG}.\n;\nEND;\nbegin trees; tree t=(a,b); end;",
                "it's a=ACGTAC b=A-G??C"},
               {"#nexus begin data; dimensions ntax=2 nchar=4; format interleave=no; matrix a MK\nVW b\nMK-W; end;",
                "a=MKVW b=MK-W"}},
              true);
  expect_refused({{"#NEXUS begin trees; tree t=(a,b); end;", "no MATRIX"},
                  {"#NEXUS begin data; dimensions ntax=2 nchar=2; matrix a MK; end;", "NTAX"},
                  {"#NEXUS begin data; dimensions nchar=2; format datatype=standard; matrix a 01; end;", "standard"},
                  {"#NEXUS begin data; dimensions nchar=3; matrix a MK", "cut short"}});
}

TEST(FastaKin, AreToldApart) {
  expect_read({{">P1;a\nglobin\nMKV*\n>P1;b\n\nM-\nW*\n", "a=MKV b=M-W"},
               {">P1;a\nMKV\n", "P1;a=MKV"},
               {">a\nMVLS\n>b\nMVaaL-\n", "a=MV--LS b=MVaaL-"},
               {">ss_pred\nCCHH\n>a\nMVkLS\n>b\nMVLaS\n", "a=MVkL-S b=MV-LaS"},
               {">a\nmvLS\n>b\nmaLS\n", "a=mvLS b=maLS"},
               {">a\nACGU\n>b\nACGU((a:1,c:1):1,b:2);\n", "a=ACGU b=ACGU"},
               {">a\nGGAACC\n((..)) ( -1.20)\n((,.)) [ -1.31]\n>b\nAAAAAA\n...... (  0.00)\n", "a=GGAACC b=AAAAAA"},
               {">a\nAAAA\n....\n", "a=AAAA"},
               {">a\nACGU\n....\n>b\nACGU\nACGU\n", "a=ACGU---- b=ACGUACGU"}},
              true);
  expect_refused({{">P1;a\nglobin\nMKV\n", "cut short"},
                  {">a\nGGAACC\n((..)\n", "structure has 5"},
                  {">a\nGGAACC\n((...)\n", "not closed"}});
}

TEST(OtherAlignments, AreRead) {
  expect_read({{"Kalign (2.0) alignment in ClustalW format\n\na  ACGT\nb  AC-T\n", "a=ACGT b=AC-T"},
               {" x MSF: 4 Check: 0 ..\n Name: a Len: 4\n Name: b Len: 2\n//\na ACGT\nb AC\n", "a=ACGT b=AC--"},
               {"GB.SEQ   Genetic Sequence Data Bank\n 1 loci\nLOCUS  A 4 bp\nORIGIN\n 1 acgt\n//\n", "A=acgt"},
               {"####\n# Aligned_sequences: 2\n# 1: a_very_long_name\n# 2: b\n# Length: 4\n\n"
                "a_very_long_n 1 MKVW 4\n                || |\nb             1 MK-W 3\n",
                "a_very_long_name=MKVW b=MK-W"}},
              true);
}

TEST(Structures, GiveTheirChains) {
  const std::string atoms =
      "ATOM      1  N   MET A   1\nATOM      2  CA AMET A   1\nATOM      3  CA BMET A   1\n"
      "HETATM    4  CA  MSE A   2\nATOM      5  CA  LYS A   2A\nHETATM    6 CA    CA A 100\n"
      "ATOM      7  C1'  DG B   1\nENDMDL\nATOM      8  CA  TRP C   1\n";
  expect_read({{atoms, "f_A=MMK f_B=G"},
               {"SEQRES   1 A    3  GLY XYZ ABC\nMODRES 1ABC XYZ A    2  TRP\n" + atoms, "f_A=GWX f_B=G"},
               {"data_1ABC\nloop_\n_entity_poly.entity_id\n_entity_poly.pdbx_seq_one_letter_code_can\n"
                "_entity_poly.pdbx_strand_id\n1\n;MKV\nLW\n;\nA,C\n2 'MW' B\n#\n_struct.title 'it's mine'\n",
                "1ABC_A=MKVLW 1ABC_C=MKVLW 1ABC_B=MW"},
               {"data_x\nloop_\n_atom_site.label_atom_id\n_atom_site.label_comp_id\n_atom_site.label_asym_id\n"
                "_atom_site.label_seq_id\nCA MET A 1\nCB MET A 1\nCA LYS A 2\n\"C1'\" U B 1\n",
                "x_A=MK x_B=U"}});
  expect_refused({{"SEQRES   1 A   14  GLY ALA\n", "SEQRES says 14"}, {"HEADER    NOTHING\n", "no chain"}});
}

TEST(SmallFiles, TakeWhatOtherProgramsAdd) {
  EXPECT_EQ(to_newick(detail::parse_tree({"f", "2 1\n(a:1,b:2);"})), "(a:1,b:2);\n");
  for (const char* const text :
       {"note\tj\ti\tp\na stem\t6\t1\t1\n", "i,j,p,note\n1,6,1,stem\n", ">x\nGAAAAC\n(....)\n"}) {
    const std::vector<WeightedPair> pairs = detail::parse_base_pairs({"f", text}, {"x", "GAAAAC"});
    ASSERT_EQ(pairs.size(), 1) << text;
    EXPECT_EQ(std::tuple(pairs[0].i, pairs[0].j, pairs[0].weight), std::tuple(0, 5, 1.0));
  }
}

TEST(AlignmentWriters, KeepRandomRows) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    MultipleAlignment rows;
    const std::size_t columns = 1 + random() % 130;
    for (const char* const name : {"ACGT", "a_rather_long_name", "it's", "7"}) {
      std::string& row = rows.emplace_back(Sequence{name, "M"}).residues;
      while (row.size() < columns) row += std::string_view("ACGTW-?")[random() % 7];
    }
    for (const std::string& text :
         {to_phylip(rows), to_nexus(rows, Alphabet::protein), to_pir(rows, Alphabet::protein)})
      ASSERT_EQ(detail::parse_alignment({"f", text}), rows) << text;
  }
  const MultipleAlignment rows{{"a", "M-K-"}, {"b", "MV--"}, {"c", "MV-W"}};
  EXPECT_EQ(to_a2m(rows), ">a\nM-k.\n>b\nMV..\n>c\nMV.w\n");
  EXPECT_EQ(to_a3m(rows), ">a\nMK\n>b\nMv-\n>c\nMv-w\n");
}

}  // namespace
}  // namespace robustalign
