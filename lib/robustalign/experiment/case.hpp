#pragma once

#include <robustalign/evaluate/detail/true_family.hpp>

#include <array>
#include <functional>
#include <optional>

namespace robustalign::experiment {

/// For each residue of each sequence, its column from 0; or -1 if a filter took it out.
using Placement = std::vector<std::vector<int>>;

/// What a method is run on: a pair or a family.
struct Case {
  std::string name;
  std::vector<Sequence> sequences;
  /// Empty if there is none.
  MultipleAlignment reference;
  /// Between a simulated pair, in PAM.
  std::optional<double> distance;
  /// Of a simulated family, with its rows' names.
  std::optional<Tree> tree;
  /// After events: by column of the reference.
  std::vector<detail::Origin> origins;

  // These are set for one run.
  /// By the method's outside program, for an engine to assess.
  MultipleAlignment aligned;
  /// Of the tree that the config's program makes from some of the rows, if that is to be measured.
  std::function<double(const MultipleAlignment&)> tree_error;
  /// Takes the method's alignment, if the settings are to be compared.
  std::function<void(const Placement&)> keep_placement;
  /// Takes its rows, if a measure may be a function.
  std::function<void(const MultipleAlignment&)> keep_rows;
};

/// What filters and groups can ask of a case, in the order of property_names(). NaN is unknown.
using Properties = std::array<double, 5>;
const std::vector<std::string>& property_names();
Properties properties_of(const Case& given);

}  // namespace robustalign::experiment
