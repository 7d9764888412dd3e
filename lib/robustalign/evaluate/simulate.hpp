#pragma once

#include <robustalign/model/rate_model.hpp>
#include <robustalign/sequence/tree.hpp>
#include <robustalign/support/limits.hpp>

#include <cstdint>

namespace robustalign {

/// Evolution as in ROSE (Stoye, Evers and Meyer 1998), with the cores and extensions of the Probalign paper.
struct SimulationOptions {
  /// Of the root.
  int length = 100;
  /// Events for each residue and PAM.
  double insertion_rate = 0.0005;
  double deletion_rate = 0.0005;
  /// Lengths are geometric, with this mean.
  double indel_length = 3;
  /// The root is cut into stretches of 1 to 30 residues, and each is a core with this chance. A core
  /// changes at half the rate, and has no insertions or deletions.
  double core_share = 0;
  /// The chance that an end of a leaf gets a random extension, of 1 to twice this many residues.
  double extension_chance = 0;
  int extension_length = 50;
  std::uint64_t seed = 1;
  Limits limits = {};
};

/// The true alignment of the leaves, from left to right. Branch lengths are in PAM. If there are
/// cores, only they are in upper case.
MultipleAlignment simulate_family(const Tree& tree, const RateModel& model, const SimulationOptions& options = {});

/// Leaves s1, s2, ..., all equally far from the root, and `diameter` apart at the most.
Tree balanced_tree(int leaves, Pam diameter);

}  // namespace robustalign
