#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/set_words.hpp>
#include <robustalign/report/verdict_report.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

namespace robustalign::report {
namespace {

using Answer = jobs::ResidueQuery::Answer;

/// Such as H64.
std::string residue_name(const PairView& view, bool of_a, int position) {
  return (of_a ? view.a : view.b).residues[position] + view.number(of_a, position);
}

/// With the authors' number, if the chain has those.
JsonObject residue_json(const Sequence& sequence, const Chain* chain, int position) {
  JsonObject json{{"position", position + 1}, {"residue", sequence.residues.substr(position, 1)}};
  if (chain != nullptr && !chain->numbers.empty()) json.add("number", detail::number_of(chain, position));
  return json;
}

std::string answer_text(const PairView& view, const Answer& answer, const MaximalSet& set) {
  std::string text = fmt::format("{} of {} corresponds to\n", residue_name(view, true, answer.i),
                                 detail::printable(detail::identifier(view.a)));
  double others = 1 - answer.none;
  for (const Answer::Partner& partner : answer.partners) {
    others -= partner.probability;
    text += fmt::format("  {:<14}{:.2f}  {}\n", residue_name(view, false, partner.j), partner.probability,
                        partner.in_core ? "in the core"
                        : std::ranges::binary_search(set.undecided(), ResiduePair{answer.i, partner.j})
                            ? "not proved to be in the core"
                            : "not in the core");
  }
  if (others >= 0.005) text += fmt::format("  {:<14}{:.2f}\n", "another one", others);
  return text + fmt::format("  {:<14}{:.2f}\n", "none", answer.none);
}

Json answer_json(const PairView& view, const Answer& answer) {
  JsonList partners;
  for (const auto [j, probability, in_core] : answer.partners) {
    partners.add(
        residue_json(view.b, view.chains[1], j).add("probability", Json::decimal(probability)).add("core", in_core));
  }
  return residue_json(view.a, view.chains[0], answer.i)
      .add("partners", partners)
      .add("none", Json::decimal(answer.none));
}

std::string answer_rows(const PairView& view, const Answer& answer) {
  const std::string head = fmt::format("{}\t{}\t{}", view.tsv_names(), answer.i + 1, view.a.residues[answer.i]);
  std::string text;
  for (const auto [j, probability, in_core] : answer.partners)
    text += fmt::format("{}\t{}\t{}\t{:.6g}\t{}\n", head, j + 1, view.b.residues[j], probability, in_core);
  return text + fmt::format("{}\tNA\tNA\t{:.6g}\tfalse\n", head, answer.none);
}

}  // namespace

std::string residue_answers(const PairView& view, const MaximalSet& set, std::span<const Answer> answers) {
  if (view.format == Format::json) {
    const auto entry = [&](const Answer& answer) { return answer_json(view, answer); };
    return maximal_set_json(view, set).add("residues", JsonList::of(answers, entry)).line();
  }
  std::string text = view.format == Format::text ? opening_text(view, &set.core()) + '\n' : "";
  for (const Answer& answer : answers)
    text += view.format == Format::text ? answer_text(view, answer, set) : answer_rows(view, answer);
  if (view.format == Format::tsv) return text;
  return text + "\nThe numbers are probabilities. The core is the pairs that stay matched " +
         (doubts_more_than_distance(set) ? "under every scoring.\n\n" : "at every distance.\n\n");
}

}  // namespace robustalign::report
