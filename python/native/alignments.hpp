#pragma once

#include "result.hpp"

#include <robustalign/pairwise/alignment_list.hpp>

namespace robustalign::python {

/// The arguments of Python's Alignment. `weights` gives its confidences, unless it is null.
nb::dict alignment_fields(const report::PairView& view, const Alignment& alignment,
                          const std::vector<WeightedPair>* weights);

/// Gives the fields of one alignment after another, and holds on to what they come from.
class AlignmentIterator {
 public:
  using Describe = std::function<nb::dict(const Alignment&)>;

  AlignmentIterator(AlignmentList list, Describe describe)
      : list_(std::make_shared<const AlignmentList>(std::move(list))),
        place_(list_->begin()),
        describe_(std::move(describe)) {}

  nb::dict next();

 private:
  std::shared_ptr<const AlignmentList> list_;
  AlignmentList::Iterator place_;
  Describe describe_;
};

}  // namespace robustalign::python
