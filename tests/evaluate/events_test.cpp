#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/evaluate/detail/shuffle.hpp>
#include <robustalign/sequence/detail/genetic_code.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/support/error.hpp>

#include "support/hard_families.hpp"
#include "support/harness.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace robustalign::testing {
namespace {

/// Of all pairs of residues with one site, on that site's strand.
double identity_within_sites(const detail::TrueFamily& family) {
  std::map<int, std::string> by_site;
  for (const Sequence& row : family.rows) {
    for (std::size_t column = 0; column < row.residues.size(); ++column) {
      const Sequence letter{"", row.residues.substr(column, 1)};
      if (letter.residues == "-") continue;
      by_site[family.origins[column].site] +=
          (family.origins[column].inverted ? detail::reverse_complement(letter) : letter).residues;
    }
  }
  double same = 1;
  double all = 1;
  for (const auto& [site, letters] : by_site) {
    for (const char letter : letters) {
      same += static_cast<double>(std::ranges::count(letters, letter) - 1);
      all += static_cast<double>(letters.size() - 1);
    }
  }
  return same / all;
}

std::string sequence_of(const detail::TrueFamily& family, int row) {
  return without_gaps(family.rows[row]).residues;
}

void expect_well_formed(const detail::TrueFamily& family) {
  ASSERT_EQ(family.tree.leaves().size(), family.rows.size());
  for (std::size_t row = 0; row < family.rows.size(); ++row) {
    ASSERT_EQ(family.rows[row].residues.size(), family.origins.size());
    EXPECT_NE(family.rows[row].residues.find_first_not_of('-'), std::string::npos);
    EXPECT_EQ(family.tree.nodes[family.leaves[row]].name, family.rows[row].name);
  }
  for (std::size_t column = 0; column < family.origins.size(); ++column)
    ASSERT_TRUE(std::ranges::any_of(family.rows, [&](const Sequence& row) { return row.residues[column] != '-'; }));
}

TEST(Events, EachKeepsTheTruthAloneAndAfterAnother) {
  const std::vector<std::string> names = detail::event_names();
  for (std::size_t k = 0; k < 4 * names.size(); ++k) {
    const std::string& name = names[k % names.size()];
    const bool of_proteins = name == "coding" || name == "other-code" || (name != "inversion" && k % 2 == 0);
    const std::string events = k < names.size() ? name : std::array{"swap,", "exons,", "repeat-gain,"}[k % 3] + name;
    SCOPED_TRACE(events);
    const detail::TrueFamily family =
        hard_family(of_proteins ? Alphabet::protein : Alphabet::nucleotide, events,
                    {.rows = 2 + static_cast<int>(k % 5), .length = 90, .distance = 2, .seed = k});
    expect_well_formed(family);
    EXPECT_TRUE(family.events.back().text.starts_with(name + ":"));
    // A wrong site would pair residues that agree only by chance.
    EXPECT_GT(identity_within_sites(family), 0.8);
  }
}

TEST(Events, AnyLengthFitsAShortFamily) {
  for (const std::string& name : detail::event_names()) {
    if (name == "coding" || name == "other-code") continue;
    for (const char* number : {":1", ":5", ":100"}) {
      SCOPED_TRACE(name + number);
      expect_well_formed(hard_family(Alphabet::nucleotide, name + number, {.rows = 3, .length = 3, .distance = 1}));
    }
  }
}

TEST(Events, RearrangeJustTheRowsOfTheirBranch) {
  const FamilyShape shape{.rows = 8, .length = 100};
  const detail::TrueFamily before = hard_family(Alphabet::nucleotide, "none", shape);
  for (const std::string kind : {"swap:30", "rotation:30", "inversion:30", "repeat-gain:30"}) {
    const detail::TrueFamily after = hard_family(Alphabet::nucleotide, kind, shape);
    for (int row = 0; row < shape.rows; ++row) {
      const bool is_on_branch = std::ranges::count(after.events[0].rows, row) > 0;
      EXPECT_EQ(sequence_of(after, row) != sequence_of(before, row), is_on_branch) << kind;
      if (kind != "rotation:30") continue;
      EXPECT_NE((sequence_of(before, row) + sequence_of(before, row)).find(sequence_of(after, row)), std::string::npos);
    }
    // No homology is lost, though the rows alone no longer show all of it.
    if (kind != "swap:30") continue;
    EXPECT_EQ(detail::true_pairs_of(after.rows, detail::homology_classes(after.origins)),
              detail::true_pairs_of(before.rows, {}));
  }
}

TEST(Events, AnAlignmentIsScoredAgainstTheSites) {
  const detail::TrueFamily family = hard_family(Alphabet::protein, "swap:50", {.length = 100, .distance = 0.001});
  const std::string a = sequence_of(family, 0);
  const std::string b = sequence_of(family, 1);
  const std::string gaps(50, '-');
  const auto scored = [&](const std::string& row_a, const std::string& row_b) {
    const MultipleAlignment test{{"s1", row_a}, {"s2", row_b}};
    return detail::score_columns(family.rows, test, detail::residue_columns(test),
                                 detail::homology_classes(family.origins));
  };
  for (const Accuracy& either_domain : {scored(a + gaps, gaps + b), scored(gaps + a, b + gaps)}) {
    EXPECT_EQ(either_domain.sp, 0.5);
    EXPECT_EQ(either_domain.precision, 1);
  }
  EXPECT_EQ(scored(a, b).precision, 0);
}

TEST(Events, NoResidueOfADonorIsUsedTwice) {
  detail::Random random(1, 1);
  const std::vector<Sequence> donors{{"x", random_residues(random, 150, kAminoAcids)},
                                     {"y", random_residues(random, 60, kAminoAcids)}};
  const detail::TrueFamily family = hard_family(Alphabet::protein, "unrelated:60,exons:60", {}, donors);
  std::set<std::string> words;
  int from_donors = 0;
  for (const int row : {0, 1}) {
    const std::string letters = sequence_of(family, row);
    for (std::size_t k = 0; k + 8 <= letters.size(); ++k) {
      EXPECT_TRUE(words.insert(letters.substr(k, 8)).second);
      from_donors += (donors[0].residues + donors[1].residues).find(letters.substr(k, 8)) != std::string::npos ? 1 : 0;
    }
  }
  EXPECT_GT(from_donors, 140);
}

TEST(Events, GenesTranslateToTheirProteins) {
  const detail::TrueFamily proteins = hard_family(Alphabet::protein, "none");
  for (const auto& [event, number] : {std::pair("coding:70", 1), std::pair("other-code:6", 6)}) {
    const detail::Codes gene =
        detail::encode(without_gaps(hard_family(Alphabet::protein, event).rows[1]), Alphabet::nucleotide);
    const detail::GeneticCode code(number);
    std::string translation;
    for (std::size_t k = 0; k < gene.size(); k += 3) translation += code.translate(std::span(gene).subspan(k, 3));
    EXPECT_EQ(translation, sequence_of(proteins, 1));
  }
  const detail::TrueFamily shifted = hard_family(Alphabet::protein, "frameshift");
  EXPECT_NE(sequence_of(shifted, shifted.events.back().rows[0]).size() % 3, 0);
}

TEST(Events, WhatCannotHappenIsRefused) {
  for (const char* events : {"", "swap,", "swop", "swap:0", "swap:1:2", "swap:real", "exons:real", "inversion",
                             "coding:100", "coding,coding", "frameshift:3", "other-code:7", "coding,tag:collagen"})
    EXPECT_THROW(hard_family(Alphabet::protein, events), OptionError) << events;
  EXPECT_THROW(hard_family(Alphabet::protein, "copies:10000000"), LimitError);
}

TEST(Shuffle, KeepsTheNeighboursAndReachesEachSuchSequenceEvenly) {
  detail::Random random(1, 1);
  std::map<std::string, int> counts;
  for (int draw = 0; draw < 3000; ++draw) ++counts[detail::shuffled_keeping_neighbours("ACAGAUA", random)];
  // The three excursions from A may come in any order.
  ASSERT_EQ(counts.size(), 6);
  for (const auto& [letters, count] : counts) {
    EXPECT_TRUE(std::ranges::is_permutation(letters, std::string_view("ACAGAUA")));
    EXPECT_NEAR(count, 500, 70) << letters;
  }
}

}  // namespace
}  // namespace robustalign::testing
