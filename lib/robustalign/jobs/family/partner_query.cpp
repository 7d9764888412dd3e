#include <robustalign/jobs/family/partner_query.hpp>

#include <robustalign/pairwise/detail/chain_finder.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

/// A row has the numbers of its own structure, or else of one that --coordinates gives it, and never of another row's.
class Numbering {
 public:
  // The chains of codons are no proteins.
  Numbering(const PartnerQuery::OwnChains& own, const MsaOptions& options)
      : own_(own),
        are_proteins_(options.alphabet == Alphabet::protein),
        further_(std::span(options.chains).first(are_proteins_ ? options.chains.size() - own.size() : 0)) {}

  std::optional<Chain> of(std::size_t record, const Sequence& sequence) const {
    return are_proteins_ && own_.contains(record) ? own_.at(record) : further_.find(sequence);
  }

 private:
  const PartnerQuery::OwnChains& own_;
  bool are_proteins_;
  detail::ChainFinder further_;
};

const Chain* address_of(const std::optional<Chain>& chain) {
  return chain ? &*chain : nullptr;
}

RowResidue residue_in(const PlacedRow& row, const Chain* chain, int column) {
  RowResidue residue{row.record, std::string(detail::identifier(row.sequence))};
  const auto found = std::ranges::lower_bound(row.columns, column);
  if (found == row.columns.end() || *found != column) return residue;
  residue.position = static_cast<int>(found - row.columns.begin());
  residue.letter = row.sequence.residues[residue.position];
  residue.number = detail::number_of(chain, residue.position);
  residue.probability = row.with_query[residue.position];
  return residue;
}

}  // namespace

void PartnerQuery::declare(Options& options) {
  const auto parse = [this](std::string_view typed) {
    const std::size_t colon = typed.rfind(':');
    name_ = colon == std::string_view::npos ? "" : typed.substr(0, colon);
    list_ = ResidueList(typed.substr(colon + 1));
  };
  options.push_back({"residue", "[NAME:]LIST",
                     "In place of the alignment: the partners in every row of these residues of one row, such as 75 or "
                     "MYG_HORSE:H64,90-95 [the first row]",
                     parse});
}

std::size_t PartnerQuery::record_among(std::span<const Sequence> records, const OwnChains& own,
                                       const MsaOptions& options) const {
  const auto named = std::ranges::count(records, name_, detail::identifier);
  if (!name_.empty() && named != 1) {
    std::vector<std::string> names;
    for (const Sequence& record : records) names.emplace_back(detail::identifier(record));
    throw OptionError(
        named > 1 ? fmt::format("--residue names {}, and {} rows have that name", detail::quote(name_), named)
                  : fmt::format("--residue names {}, and no row has that name; the nearest is {}", detail::quote(name_),
                                detail::quote(detail::nearest_name(name_.substr(0, 100), names))));
  }
  const std::size_t record =
      name_.empty() ? 0 : std::ranges::find(records, name_, detail::identifier) - records.begin();
  // A row that may be turned is checked once it is aligned.
  if (!options.both_strands && !options.circular)
    list_.positions_in(records[record], address_of(Numbering(own, options).of(record, records[record])));
  return record;
}

std::vector<PartnersInFamily> PartnerQuery::answers(const FamilyAlignment& alignment, const OwnChains& own,
                                                    const MsaOptions& options) const {
  const Numbering numbering(own, options);
  const PlacedRow& query = alignment.rows.at(options.query.value());
  const std::optional<Chain> of_query = numbering.of(query.record, query.sequence);
  std::vector<PartnersInFamily> all;
  for (const int position : list_.positions_in(query.sequence, address_of(of_query)))
    all.push_back({residue_in(query, address_of(of_query), query.columns[position]), query.columns[position]});
  for (const PlacedRow& row : alignment.rows) {
    if (&row == &query) continue;
    const std::optional<Chain> chain = numbering.of(row.record, row.sequence);
    for (PartnersInFamily& each : all) each.partners.push_back(residue_in(row, address_of(chain), each.column));
  }
  return all;
}

}  // namespace robustalign::jobs
