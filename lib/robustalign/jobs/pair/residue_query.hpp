#pragma once

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/jobs/options/option.hpp>
#include <robustalign/jobs/options/residue_list.hpp>

namespace robustalign::jobs {

/// Residues of the first sequence that the user asks about.
class ResidueQuery {
 public:
  void declare(Options& options);
  bool empty() const { return list_.empty(); }

  struct Answer {
    struct Partner {
      int j;
      double probability;
      bool in_core;
    };
    int i;
    /// The likeliest first. The core's partner is among them, however unlikely.
    std::vector<Partner> partners;
    /// The probability that it has no partner.
    double none;
  };
  const ResidueList& list() const { return list_; }
  static std::vector<Answer> answers(std::span<const int> positions, const Posterior& posterior, const Alignment& core);

 private:
  ResidueList list_;
};

}  // namespace robustalign::jobs
