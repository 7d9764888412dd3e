#include "alignments.hpp"

namespace robustalign::python {

nb::dict alignment_fields(const report::PairView& view, const Alignment& alignment,
                          const std::vector<WeightedPair>* weights) {
  const GappedRows rows = view.rows(alignment);
  const ResiduePair start = view.start(alignment);
  nb::dict fields;
  fields["a"] = rows.a;
  fields["b"] = rows.b;
  fields["pairs"] = bytes_of(alignment);
  fields["start"] = std::pair(start.i, start.j);
  fields["identity"] = identity(rows, view.alphabet());
  fields["cigar"] = cigar(rows);
  if (weights != nullptr) fields["confidence"] = bytes_of(view.column_weights(alignment, *weights));
  return fields;
}

nb::dict AlignmentIterator::next() {
  if (place_ == AlignmentList::end()) throw nb::stop_iteration();
  nb::dict fields = describe_(*place_);
  ++place_;
  return fields;
}

}  // namespace robustalign::python
