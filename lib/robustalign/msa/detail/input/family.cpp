#include <robustalign/msa/detail/input/family.hpp>

#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>

namespace robustalign::detail {

std::vector<int> first_numbers(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

bool is_loose(const MultipleAlignment& block) {
  return block.size() == 1 && block[0].residues.find('-') == std::string::npos;
}

Family::Family(std::span<const MultipleAlignment> blocks, Alphabet of_letters) : alphabet(of_letters) {
  for (const MultipleAlignment& block : blocks) {
    if (block.empty()) continue;
    const int number = static_cast<int>(block_widths.size());
    const int width = block_widths.emplace_back(static_cast<int>(block[0].residues.size()));
    for (const Sequence& row : block) {
      Member member{.sequence = without_gaps(row), .record = size()};
      if (member.sequence.residues.empty() || std::ssize(row.residues) != width) {
        throw InputError(
            fmt::format("record {} is empty, or not as long as the other rows of its alignment", quote(row.name)));
      }
      member.sequence.residues.shrink_to_fit();
      member.codes = encode(member.sequence, alphabet);
      if (!is_loose(block)) member.block = number;
      for (int column = 0; column < width && member.block != Member::kLoose; ++column) {
        if (row.residues[column] != '-') member.given_columns.push_back(column);
      }
      member_of.push_back(size());
      block_of.push_back(number);
      members.push_back(std::move(member));
    }
  }
  if (members.empty()) throw InputError("there are no sequences to align");
  backbone = size();
}

int Family::remembered() const {
  int count = 0;
  for (int residues = 0;
       count < std::min(size(), tuning::kMostRemembered) && residues < tuning::kMostRememberedResidues; ++count)
    residues += members[count].length();
  return std::max(count, backbone);
}

void Family::loosen() {
  for (Member& member : members) {
    if (member.block == Member::kLoose) member.given_columns = first_numbers(member.length());
    member.block = Member::kLoose;
    block_of[member.record] = member.record;
  }
  block_widths.assign(members.size(), 0);
}

void Family::merge_copies(std::uint64_t seed) {
  std::vector<std::uint64_t> hashes(members.size(), seed);
  for (int x = 0; x < size(); ++x) {
    for (const Code code : members[x].codes) hashes[x] = Random::mix(hashes[x] + code + 1);
  }
  // Among equal sequences the rows of blocks come first, so that a loose one takes such a row.
  using Key = std::tuple<std::uint64_t, const Codes&, bool, int, const std::vector<int>&>;
  const auto key = [&](int x) {
    const Member& member = members[x];
    return Key(hashes[x], member.codes, member.block == Member::kLoose, member.block, member.given_columns);
  };
  std::vector<int> order = first_numbers(size());
  std::ranges::stable_sort(order, [&](int x, int y) { return key(x) < key(y); });

  std::vector<Member> distinct;
  for (const int x : order) {
    Member& member = members[x];
    const bool is_copy = !distinct.empty() && distinct.back().codes == member.codes &&
                         (member.given_columns.empty() || (distinct.back().block == member.block &&
                                                           distinct.back().given_columns == member.given_columns));
    member_of[member.record] = static_cast<int>(distinct.size()) - (is_copy ? 1 : 0);
    if (is_copy) {
      ++distinct.back().copies;
    } else {
      distinct.push_back(std::move(member));
    }
  }
  members = std::move(distinct);
  backbone = size();
}

void Family::reorder(std::span<const int> order) {
  std::vector<int> new_number(members.size());
  std::vector<Member> ordered;
  for (const int x : order) {
    new_number[x] = static_cast<int>(ordered.size());
    ordered.push_back(std::move(members[x]));
  }
  members = std::move(ordered);
  for (int& member : member_of) member = new_number[member];
}

}  // namespace robustalign::detail
