// The product's generator of events, for the fitting scripts. They call it through ctypes.
#include <robustalign/evaluate/detail/events.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

namespace robustalign::tools {

/// `lines` has the two rows of an alignment and then any donors. The two are `distance` PAM apart; at 0 their identity
/// tells. Returns the two rows after the events, or "!" and a message. The text lasts until the next call.
extern "C" const char* rows_after_events(const char* lines, bool is_protein, const char* events, double distance,
                                         std::uint64_t seed) {
  static const detail::ByAlphabet<RateModel> models{RateModel::builtin("lg"), RateModel::builtin("k80")};
  static std::string result;
  const RateModel model = models[is_protein ? Alphabet::protein : Alphabet::nucleotide];
  std::vector<Sequence> records;
  for (const std::string_view line : detail::split(lines, '\n')) records.push_back({"", std::string(line)});
  try {
    const MultipleAlignment rows{records.at(0), records.at(1)};
    const detail::TrueFamily family = detail::with_events(
        distance > 0 ? detail::true_family(rows, balanced_tree(2, Pam{distance}))
                     : detail::true_family(rows, model, {}),
        detail::parse_events(events), {model, std::span(records).subspan(2)}, detail::Random(seed, 0));
    result = family.rows[0].residues + '\n' + family.rows[1].residues;
  } catch (const Error& wrong) {
    result = std::string("!") + wrong.what();
  }
  return result.c_str();
}

}  // namespace robustalign::tools
