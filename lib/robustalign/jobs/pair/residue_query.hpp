#pragma once

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/jobs/options/option.hpp>

namespace robustalign::jobs {

/// Residues of the first sequence that the user asks about.
class ResidueQuery {
 public:
  void declare(Options& options);
  bool empty() const { return spans_.empty(); }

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
  /// Throws OptionError if `a` lacks a position, or has another letter there than the user typed.
  void check(const Sequence& a) const;
  /// In the order that they were asked for.
  std::vector<Answer> answers(const Posterior& posterior, const Alignment& core) const;

 private:
  /// From 0.
  struct Span {
    int first;
    int last;
    /// 0 if none was typed.
    char letter;
  };
  std::vector<Span> spans_;
};

}  // namespace robustalign::jobs
