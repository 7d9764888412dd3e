// PDB and mmCIF, as programs and people write them.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace robustalign::testing {
namespace {

/// C-alpha atoms on a line, with 3.8 Å for each step of their numbers. A name in lower case is a HETATM.
std::string alpha_lines(std::string_view residues, char chain = 'A', int number = 1, double b_factor = 0) {
  std::string text;
  for (const std::string_view name : detail::words(residues)) {
    std::string upper(name);
    for (char& letter : upper) letter = detail::to_upper(letter);
    text += fmt::format("{:<6}    1  CA  {} {}{:>4}    {:8.3f}   0.000   0.000  1.00{:6.2f}\n",
                        upper == name ? "ATOM" : "HETATM", upper, chain, number, 3.8 * number, b_factor);
    ++number;
  }
  return text;
}

std::vector<Chain> chains_in(const std::string& text) {
  return detail::parse_chains({"f.pdb.gz", text}).chains;
}

/// Each chain's name and letters. A residue with no coordinates is in lower case.
std::string summary_of(const std::string& text) {
  std::vector<std::string> parts;
  for (const Chain& chain : chains_in(text)) {
    std::string letters = chain.sequence.residues;
    for (std::size_t k = 0; k < letters.size(); ++k)
      letters[k] = k < chain.trace.size() && chain.trace[k] ? letters[k] : detail::to_lower(letters[k]);
    parts.push_back(chain.sequence.name + '=' + letters);
  }
  return detail::join(parts, " ");
}

TEST(Pdb, EachChainComesOnce) {
  const std::string two = alpha_lines("MET LYS") + "TER\n" + alpha_lines("TRP GLY", 'B');
  EXPECT_EQ(summary_of(two + "END\n" + two + "END\n"), "f_A=MK f_B=WG");
  EXPECT_EQ(summary_of("MODEL        1\n" + two + "MODEL        2\n" + two), "f_A=MK f_B=WG");
  EXPECT_EQ(summary_of(alpha_lines("MET LYS", ' ') + "TER\n" + alpha_lines("TRP", ' ', 3)), "f_1=MK f_2=W");
  EXPECT_EQ(summary_of(alpha_lines("MET LYS", ' ') + "TER\nEND\n"), "f=MK");
  // TER may also mark a break within a chain, or part two that have one name.
  EXPECT_EQ(summary_of(alpha_lines("MET LYS") + "TER\n" + alpha_lines("TRP", 'A', 9)), "f_A=MKW");
  EXPECT_EQ(summary_of(alpha_lines("MET LYS") + "TER\n" + alpha_lines("TRP GLY")), "f_A=MK f_A2=WG");
}

TEST(Pdb, AChainThatTheHeaderLacksOrNamesOtherwiseKeepsItsAtoms) {
  const std::string declared = "SEQRES   1 A    3  MET LYS TRP\n";
  const std::string own = alpha_lines("MET LYS") + "TER\n";
  EXPECT_EQ(summary_of(declared + own + alpha_lines("TRP GLY", 'B')), "f_A=MKw f_B=WG");
  EXPECT_EQ(summary_of(declared + own + alpha_lines("trp gly", 'B')), "f_A=MKw");
  EXPECT_EQ(summary_of(declared + alpha_lines("MET LYS", 'X')), "f_X=MKw");
}

TEST(Pdb, ModifiedResiduesCountAndLigandsDoNot) {
  EXPECT_EQ(summary_of(alpha_lines("MET sep tpo ASH LYN GLH xyz ALA")), "f_A=MSTDKEXA");
  EXPECT_EQ(summary_of(alpha_lines("MET LYS") + alpha_lines("plm", 'A', 40) + alpha_lines("glu", 'A', 50)), "f_A=MK");
  EXPECT_EQ(summary_of(alpha_lines("MET LYS") + "TER\n" + alpha_lines("sep", 'A', 50)), "f_A=MK");
}

TEST(Pdb, AtomsAndNumbersLieOnTheDeclaredSequence) {
  const std::string declared = "SEQRES   1 A    8  MET GLY SER GLY SER LYS TRP ALA\n";
  // By the letters alone, the second run could be the first GS too.
  const std::string text = declared + alpha_lines("MET", 'A', 101) + alpha_lines("GLY SER", 'A', 104);
  EXPECT_EQ(summary_of(text), "f_A=MgsGSkwa");
  EXPECT_EQ(detail::join(chains_in(text)[0].numbers, " "), "101 102 103 104 105 106 107 108");
  EXPECT_EQ(summary_of(declared + alpha_lines("GLY SER LYS TYR ALA", 'A', -3)), "f_A=mgsGSKWA");

  std::string inserted = alpha_lines("MET GLY SER", 'A', 52);
  inserted.replace(inserted.find("  53 "), 5, "  52A");
  EXPECT_EQ(detail::join(chains_in(inserted)[0].numbers, " "), "52 52A 54");
}

TEST(Pdb, OnlyAPredictionLosesItsDoubtfulResidues) {
  const auto with = [](double first, double others) {
    return alpha_lines("MET", 'A', 1, first) + alpha_lines("LYS TRP GLY", 'A', 2, others);
  };
  EXPECT_EQ(summary_of(with(35, 92)), "f_A=mKWG");
  EXPECT_EQ(summary_of(with(0.35, 0.92)), "f_A=mKWG");
  EXPECT_EQ(summary_of("TITLE     ALPHAFOLD MONOMER V2.0 PREDICTION\n" + with(35, 50)), "f_A=mkwg");
  EXPECT_EQ(summary_of("EXPDTA    X-RAY DIFFRACTION\nREMARK 200 STARTING MODEL: ALPHAFOLD\n" + with(35, 92)),
            "f_A=MKWG");
  EXPECT_EQ(summary_of(with(80, 20)), "f_A=MKWG");
  EXPECT_EQ(summary_of(with(0, 0)), "f_A=MKWG");
}

TEST(Mmcif, TakesAnyCaseAndSeveralBlocks) {
  const std::string atoms =
      "LOOP_\n_ATOM_SITE.group_PDB\n_atom_site.label_atom_id\n_atom_site.label_comp_id\n_atom_site.label_seq_id\n"
      "_atom_site.auth_asym_id\n_atom_site.auth_seq_id\n_atom_site.Cartn_x\n_atom_site.Cartn_y\n_atom_site.Cartn_z\n"
      "_atom_site.B_iso_or_equiv\nATOM CA LYS 2 A 12 0 0 0 40\nHETATM CA MSE 3 A 13 3.8 0 0 60\nHETATM CA PLM . A 404 "
      "30 0 0 9\n";
  const std::string declared =
      "_entity_poly.pdbx_strand_id A\n_entity_poly.pdbx_seq_one_letter_code_can "
      "?\n_entity_poly.pdbx_seq_one_letter_code GK(MSE)W\n";
  EXPECT_EQ(summary_of("DATA_x\n" + atoms + "data_comp_list\n_chem_comp.id PLM\ndata_y\n" + declared + atoms),
            "x_A=KM y_A=gKMw");
  EXPECT_EQ(detail::join(chains_in("data_y\n" + declared + atoms)[0].numbers, " "), "11 12 13 14");
  EXPECT_EQ(summary_of("data_x\n_ma_qa_metric.id 1\n" + atoms), "x_A=km");
}

TEST(Structures, DamageIsNamed) {
  const std::string line = alpha_lines("MET");
  for (const auto& [text, cause] : std::initializer_list<std::pair<std::string, std::string>>{
           {line + line.substr(0, 50), "line 2: this PDB atom has no three numbers"},
           {std::string(line).replace(33, 3, "nan"), "no three numbers"},
           {"data_x\nloop_\n_atom_site.label_atom_id\n_atom_site.label_comp_id\nCA MET CA\n", "damaged or cut short"},
           {"data_x\n_atom_site.label_atom_id CA\n_atom_site.Cartn_x one\n", "no three numbers"}}) {
    try {
      chains_in(text);
      ADD_FAILURE() << text;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace robustalign::testing
