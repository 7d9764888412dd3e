#include <robustalign/sequence/detail/chain_atoms.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

template <class Value>
std::vector<Value> moved_to(const std::vector<Value>& values, std::size_t length, const Alignment& pairs) {
  if (values.empty()) return {};
  std::vector<Value> moved(length);
  for (const auto [i, j] : pairs) moved[i] = values.at(j);
  return moved;
}

}  // namespace

Chain laid_on(const Chain& chain, Sequence sequence, const Alignment& pairs) {
  const std::size_t length = sequence.residues.size();
  Chain laid{std::move(sequence), moved_to(chain.trace, length, pairs), moved_to(chain.numbers, length, pairs)};
  if (chain.atoms)
    laid.atoms =
        std::make_shared<const ChainAtoms>(ChainAtoms{chain.atoms->id, moved_to(chain.atoms->residues, length, pairs)});
  return laid;
}

bool has_coordinates(const Chain* chain) {
  return chain != nullptr &&
         std::ranges::any_of(chain->trace, [](const std::optional<Point3>& point) { return point.has_value(); });
}

bool is_renumbered(const Chain* chain) {
  for (std::size_t k = 0; chain != nullptr && k < chain->numbers.size(); ++k) {
    if (chain->numbers[k] != std::to_string(k + 1)) return true;
  }
  return false;
}

std::string number_of(const Chain* chain, int position) {
  if (chain == nullptr || position < 0 || position >= std::ssize(chain->numbers)) return std::to_string(position + 1);
  return chain->numbers[position].empty() ? '#' + std::to_string(position + 1) : chain->numbers[position];
}

}  // namespace robustalign::detail
