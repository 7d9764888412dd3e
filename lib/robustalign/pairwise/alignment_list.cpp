#include <robustalign/pairwise/alignment_list.hpp>

#include <robustalign/pairwise/detail/path_set.hpp>

namespace robustalign {

AlignmentList::Iterator AlignmentList::begin() const {
  Iterator iterator;
  iterator.list_ = this;
  iterator.start_class();
  return iterator;
}

std::vector<Alignment> AlignmentList::first(std::size_t count) const {
  std::vector<Alignment> alignments;
  for (Iterator next = begin(); alignments.size() < count && next != end(); ++next) alignments.push_back(*next);
  return alignments;
}

AlignmentList::Iterator& AlignmentList::Iterator::operator++() {
  const detail::LabelGraph& labels = list_->paths_->labels;
  while (!choices_.empty() && ++choices_.back().arc == labels.arcs_of(choices_.back().label).size()) {
    choices_.pop_back();
  }
  if (choices_.empty()) {
    ++class_index_;
    start_class();
  } else {
    descend();
  }
  return *this;
}

void AlignmentList::Iterator::start_class() {
  if (class_index_ == list_->roots_.size()) return;
  choices_.push_back({list_->roots_[class_index_], 0, 0});
  descend();
}

/// Takes the last choice, and the first arc at every label after it.
void AlignmentList::Iterator::descend() {
  const detail::PathSet& paths = *list_->paths_;
  alignment_.resize(choices_.back().pairs_before);
  while (true) {
    const detail::LabelGraph::Arc arc = paths.labels.arcs_of(choices_.back().label)[choices_.back().arc];
    const std::span<const ResiduePair> pairs = paths.graph.pairs_of(paths.graph.edges[arc.edge]);
    alignment_.insert(alignment_.end(), pairs.begin(), pairs.end());
    if (arc.next == 0) return;
    choices_.push_back({arc.next, 0, alignment_.size()});
  }
}

}  // namespace robustalign
