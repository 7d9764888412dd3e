#pragma once

#include <robustalign/msa/detail/coding/gene_panel.hpp>

namespace robustalign::detail {

/// What fits a family as a whole.
struct CodeChoice {
  CodonModel model;
  /// The panel's, under that model. Their `ends` say whether the records are bare genes or have untranslated ends.
  std::vector<ByStrand<GeneScores>> scores;
  /// If the given genetic code has stops inside the genes and others have fewer: those, with the model's first.
  std::vector<int> fitting_codes;
};

CodeChoice choose_code(const GenePanel& panel, int given_code, float other_strand);

/// In nats: how much less likely a genetic code is than the given one, before a look at the sequences.
float code_cost(int code, int given_code);

}  // namespace robustalign::detail
