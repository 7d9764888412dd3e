#pragma once

#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/pairwise/detail/completions.hpp>

namespace robustalign::detail {

/// A member that may be a near relative of another.
struct NearMember {
  int member = 0;
  /// A guess, from 0 to 1.
  double identity = 0;
};

/// Finds the member that shares the most k-mers with a sequence, the rare ones above all, among all that were added.
class WordIndex {
 public:
  explicit WordIndex(const Family& family);

  void add(int member);
  /// Member 0, if no member shares a k-mer.
  NearMember nearest(int member) const;

 private:
  std::size_t bucket_of(std::uint32_t word) const;

  struct Holder {
    int member;
    int next;
  };
  struct Bucket {
    int first = -1;
    int size = 0;
  };
  const Family& family_;
  int word_length_;
  std::vector<Bucket> buckets_;
  std::vector<Holder> holders_;
};

/// Finds the members with the most letters in common with a sequence that is roughly aligned already. That tells
/// distant relatives apart where k-mers cannot.
class ColumnIndex {
 public:
  /// It looks only at the columns that a tenth of the backbone fills. Numbers of columns must not change afterwards.
  ColumnIndex(const Family& family, const Columns& columns);

  /// Members are added in order, from 0.
  void add(int member, std::span<const int> columns);
  /// Up to `count`, the nearest first. A residue whose column is not known has -1.
  std::vector<NearMember> nearest(int member, std::span<const int> columns, std::size_t count) const;

 private:
  std::vector<Code> spread(int member, std::span<const int> columns, Code gap) const;

  const Family& family_;
  /// By column: its place in a row of `letters_`, or -1.
  std::vector<int> places_;
  std::size_t stride_ = 0;
  std::vector<Code> letters_;
  int size_ = 0;
};

/// Finds the members of the backbone with the best local alignment. It is slow, and for when both indexes have failed.
class ScoreSearch {
 public:
  explicit ScoreSearch(const Family& family);

  /// Up to `count`, the nearest first; none for long sequences, whose k-mers say as much.
  std::vector<NearMember> nearest(int member, std::size_t count) const;

 private:
  const Family& family_;
  FixedScores<std::int32_t> scores_;
};

}  // namespace robustalign::detail
