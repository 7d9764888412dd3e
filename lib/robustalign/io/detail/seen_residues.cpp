#include <robustalign/io/detail/seen_residues.hpp>

#include <robustalign/pairwise/detail/chain_finder.hpp>
#include <robustalign/sequence/detail/points.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

bool follow_each_other(const SeenResidue& first, const SeenResidue& second) {
  constexpr float kLongestSugarStep = 9;  // Å between two C1' atoms
  if (!first.centre || !second.centre || first.kind != second.kind) return false;
  return first.kind == Alphabet::protein
             ? are_bonded(*first.centre, *second.centre)
             : squared_distance(*first.centre, *second.centre) < kLongestSugarStep * kLongestSugarStep;
}

/// ColabFold and ESMFold write no header. But pLDDT is mostly high, and is highest inside a protein, where true
/// B-factors are lowest. `full` is the value of the greatest confidence.
bool look_like_plddt(std::span<SeenResidue* const> residues, float full) {
  const auto is_high = [&](const SeenResidue* residue) { return residue->b_factor >= kLeastPlddt / 100 * full; };
  const auto high = std::ranges::count_if(residues, is_high);
  if (high == 0 || 2 * high >= std::ssize(residues)) return high > 0;
  constexpr float kAround = 10;  // Å
  constexpr std::size_t kMostLookedAt = 500;
  std::array<double, 2> neighbours{};
  std::array<double, 2> counts{};
  for (std::size_t k = 0; k < residues.size(); k += 1 + residues.size() / kMostLookedAt) {
    const std::size_t side = is_high(residues[k]) ? 1 : 0;
    ++counts[side];
    neighbours[side] += static_cast<double>(std::ranges::count_if(residues, [&](const SeenResidue* other) {
      return squared_distance(*other->centre, *residues[k]->centre) < kAround * kAround;
    }));
  }
  constexpr double kClearlyMore = 1.2;
  return neighbours[1] * counts[0] > kClearlyMore * neighbours[0] * counts[1];
}

bool fits(std::span<const SeenResidue> residues, std::string_view declared, std::int64_t first) {
  if (first < 0 || first + std::ssize(residues) > std::ssize(declared)) return false;
  return std::ranges::equal(residues, declared.substr(first, residues.size()),
                            [](const SeenResidue& seen, char letter) {
                              return seen.letter == to_upper(letter) || seen.letter == 'X' || letter == 'X';
                            });
}

/// Each unbroken run of residues goes where the file or its numbers put it, or else to the first place where it fits.
/// Nothing if one fits nowhere. In the pairs, i is a declared residue.
std::optional<Alignment> placed_by_runs(std::span<const SeenResidue> residues, std::string_view declared) {
  Alignment pairs;
  for (std::size_t first = 0, end = 1; first < residues.size(); first = end++) {
    while (end < residues.size() && follow_each_other(residues[end - 1], residues[end])) ++end;
    const std::span<const SeenResidue> run = residues.subspan(first, end - first);
    const int earliest = pairs.empty() ? 0 : pairs.back().i + 1;
    const std::int64_t before = first > 0 ? residues[first - 1].plain_number().value_or(0) : 0;
    std::int64_t at = run[0].position.value_or(earliest + run[0].plain_number().value_or(0) - before - 1);
    if (at < earliest || !fits(run, declared, at)) {
      for (at = earliest; at < std::ssize(declared) && !fits(run, declared, at);) ++at;
      if (at >= std::ssize(declared)) return std::nullopt;
    }
    for (std::size_t k = first; k < end; ++k) pairs.push_back({static_cast<int>(at++), static_cast<int>(k)});
  }
  return pairs;
}

/// Residues with no atoms get the numbers that are left for them, where those are just enough.
void number_unseen(std::vector<std::string>& numbers) {
  const auto plain = [&](std::size_t k) { return SeenResidue{.number = numbers[k]}.plain_number(); };
  for (std::size_t first = 0, end = 0; first < numbers.size(); first = ++end) {
    while (end < numbers.size() && numbers[end].empty()) ++end;
    const auto count = static_cast<std::int64_t>(end - first);
    const bool has_before = first > 0 && plain(first - 1);
    const bool has_after = end < numbers.size() && plain(end);
    if (!has_before && !has_after) continue;
    std::int64_t next = has_before ? plain(first - 1).value() + 1 : plain(end).value() - count;
    if (has_after && next + count != plain(end)) continue;
    for (std::size_t k = first; k < end; ++k) numbers[k] = std::to_string(next++);
  }
}

}  // namespace

std::optional<std::int64_t> SeenResidue::plain_number() const {
  constexpr std::size_t kMostDigits = 9;
  const std::string_view digits = std::string_view(number).substr(0, number.find_first_not_of("-0123456789"));
  return digits.size() <= kMostDigits ? to_integer(digits) : std::nullopt;
}

void drop_ligands(std::vector<SeenResidue>& residues) {
  std::erase_if(residues, [](const SeenResidue& residue) { return !residue.kind; });
  std::vector<SeenResidue> kept;
  for (std::size_t k = 0; k < residues.size(); ++k) {
    if (!residues[k].content.is_hetero || residues[k].is_modified ||
        (!kept.empty() && follow_each_other(kept.back(), residues[k])) ||
        (k + 1 < residues.size() && follow_each_other(residues[k], residues[k + 1])))
      kept.push_back(std::move(residues[k]));
  }
  residues = std::move(kept);
}

std::size_t mark_doubtful_residues(std::span<std::vector<SeenResidue>* const> chains, Method method) {
  std::vector<SeenResidue*> residues;
  float greatest = 0;
  for (std::vector<SeenResidue>* chain : chains) {
    for (SeenResidue& residue : *chain) {
      if (residue.kind != Alphabet::protein || !residue.centre) continue;
      greatest = std::max(greatest, residues.emplace_back(&residue)->b_factor);
    }
  }
  // ESMFold's are from 0 to 1.
  const float full = greatest <= 1 ? 1 : 100;
  if (method == Method::experiment || greatest <= 0 || greatest > 100 ||
      (method == Method::unknown && !look_like_plddt(residues, full)))
    return 0;
  for (SeenResidue* residue : residues) residue->is_doubtful = residue->b_factor < kLeastPlddt / 100 * full;
  return std::ranges::count(residues, true, &SeenResidue::is_doubtful);
}

Chain chain_of(const std::string& id, std::vector<SeenResidue> residues, const std::string& declared) {
  Chain chain;
  ChainAtoms atoms{id};
  const std::optional<Alignment> by_runs = placed_by_runs(residues, declared);
  for (SeenResidue& residue : residues) {
    chain.sequence.residues += residue.letter;
    chain.trace.push_back(residue.kind == Alphabet::protein && !residue.is_doubtful ? residue.centre : std::nullopt);
    chain.numbers.push_back(residue.number);
    atoms.residues.push_back(std::move(residue.content));
  }
  if (std::ranges::none_of(residues, [](const SeenResidue& each) { return each.kind == Alphabet::protein; }))
    chain.trace.clear();
  chain.atoms = std::make_shared<const ChainAtoms>(std::move(atoms));
  if (declared.empty()) return chain;
  chain = laid_on(chain, {"", declared}, by_runs ? *by_runs : as_versions({"", declared}, chain.sequence));
  number_unseen(chain.numbers);
  return chain;
}

}  // namespace robustalign::detail
