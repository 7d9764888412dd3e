#pragma once

#include <robustalign/model/rate_model.hpp>
#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/tree.hpp>
#include <robustalign/support/limits.hpp>

// A family whose whole homology is known. An alignment can show only the part of it that lies in one order and on one
// strand. So each column also names its *site*, and the residues of all columns of one site are homologous.
namespace robustalign::detail {

/// Where the residues of one column come from.
struct Origin {
  static constexpr int kNoEvent = -1;

  int site = 0;
  /// Whether the column holds the site's other strand.
  bool inverted = false;
  /// The event that made the column, as an index into TrueFamily::events.
  int event = kNoEvent;
};

/// An event that has taken place.
struct PastEvent {
  /// As it would be typed to have the same length and source, such as "swap:80".
  std::string text;
  /// The rows on its branch, from 0.
  std::vector<int> rows;
};

struct TrueFamily {
  MultipleAlignment rows;
  /// Branch lengths are in PAM.
  Tree tree;
  /// By row: its node of the tree.
  std::vector<int> leaves;
  /// By column.
  std::vector<Origin> origins;
  std::vector<PastEvent> events;
};

/// By column: a number that two columns share if their residues are homologous on the given strands.
std::vector<int> homology_classes(std::span<const Origin> origins);

/// `rows` are those of the tree's leaves, from left to right.
TrueFamily true_family(MultipleAlignment rows, Tree tree);
/// For an alignment with no tree: UPGMA makes one from the identities, and the model turns those into distances.
TrueFamily true_family(MultipleAlignment rows, const RateModel& model, const Limits& limits);

}  // namespace robustalign::detail
