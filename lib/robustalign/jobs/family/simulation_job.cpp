#include <robustalign/jobs/family/simulation_job.hpp>

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/io/detail/newick.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {

void SimulationJob::declare(Options& options) {
  const std::size_t first = options.size();
  options.push_back(text("tree", "FILE",
                         "In Newick format, with branch lengths in PAM; or the tree itself, such as '(a:90,b:90);'",
                         tree_text_));
  options.push_back(count("sequences", "With no --tree: the leaves of a balanced one [2]", sequences_, {2, 100'000}));
  options.push_back(number("pam", "T",
                           "With no --tree: the distance between the farthest leaves [180; 50 for nucleotides]",
                           given_.pam, {1e-3, 1e4}));
  options.push_back(count("length", "Of the root [100]", plain_.length, {1, 1e7}));
  options.push_back(
      number("insertion-rate", "X", "Insertions for each residue and PAM [0.0005]", plain_.insertion_rate, {0, 1}));
  options.push_back(number("deletion-rate", "X", "The same for deletions; the Probalign paper has 0.000125 [0.0005]",
                           plain_.deletion_rate, {0, 1}));
  options.push_back(number("indel-length", "X", "Their mean length [3]", plain_.indel_length, {1, 1e4}));
  options.push_back(number("cores", "P",
                           "The share of the root in cores, which change at half the rate, have no gaps, and alone are "
                           "upper case; the paper has 0.25 [0]",
                           plain_.core_share, {0, 1}));
  options.push_back(number("extensions", "P",
                           "The chance of a random extension at each end of each sequence; the paper has 0.25 [0]",
                           plain_.extension_chance, {0, 1}));
  options.push_back(count("extension-length", "Their mean length [50]", plain_.extension_length, {1, 1e6}));
  for (Option& option : std::span(options).subspan(first)) {
    option.apply = [this, name = option.name, apply = option.apply](std::string_view typed) {
      apply(typed);
      evolution_option_ = name;
    };
  }
  given_.declare_model(options);
  options.push_back({"events", "EVENTS",
                     "What then happens on a branch, in order, such as exons:40,swap. Each is NAME[:NUMBER][:SOURCE], "
                     "with a name from " +
                         detail::join(detail::event_names(), ", "),
                     [this](std::string_view typed) { events_ = detail::parse_events(typed); }});
  options.push_back(
      text("donors", "FILE", "Sequences from which events take their new stretches [random ones]", donors_path_));
  options.push_back(
      text("alignment", "FILE", "Apply the events to this alignment, and evolve no family", alignment_path_));
  declare_limits(options, plain_.limits);
}

void SimulationJob::prepare_alignment(const std::string& path, const Notes& notes) {
  if (evolution_option_) throw OptionError("give either --alignment or --" + *evolution_option_);
  MultipleAlignment rows = read_alignment(path);
  model_ = resolve(given_, unaligned_sequences(rows), notes).family.value().model;
  given_family_ = detail::true_family(std::move(rows), *model_, plain_.limits);
}

void SimulationJob::prepare(const Notes& notes) {
  alignment_path_ ? prepare_alignment(*alignment_path_, notes) : prepare_tree(notes);
  if (!donors_path_) return;
  donors_ = read_sequences(*donors_path_).sequences;
  if (events_.empty()) return notes(no_effect("--donors", "without --events"));
  const Alphabet of_donors = guess_alphabet(donors_);
  has_donors_for_genes_ = of_donors != model_.value().alphabet();
  if (has_donors_for_genes_ && of_donors != alphabet()) {
    throw InputError(fmt::format("the donors have the {} alphabet, and the family the {} one",
                                 detail::name_of(of_donors), detail::name_of(alphabet())));
  }
}

void SimulationJob::prepare_tree(const Notes& notes) {
  if (tree_text_ && (sequences_ || given_.pam)) throw OptionError("give either --tree, or --sequences and --pam");
  const ResolvedScoring resolved = resolve(given_, {}, notes);
  model_ = resolved.family.value().model;
  if (!tree_text_) {
    tree_ = balanced_tree(sequences_.value_or(2), Pam{resolved.distance});
    return;
  }
  tree_ = tree_text_->starts_with('(') ? detail::parse_tree({"--tree", *tree_text_}) : read_tree(*tree_text_);
  if (std::ranges::max(tree_.nodes, {}, &Tree::Node::length).length < 1) {
    notes("no branch of the tree is as long as 1 PAM; lengths in substitutions per site need multiplying by about 100");
  }
}

detail::TrueFamily SimulationJob::run(std::uint64_t seed) const {
  SimulationOptions options = plain_;
  options.seed = seed;
  // Evolution draws from stream 0 of the seed, so events leave the family under them as it is without.
  return detail::with_events(
      given_family_ ? *given_family_ : detail::true_family(simulate_family(tree_, model_.value(), options), tree_),
      events_, {model_.value(), donors_, plain_.limits, has_donors_for_genes_}, detail::Random(seed, 1));
}

std::optional<double> SimulationJob::distance() const {
  return tree_.nodes.size() == 3 ? std::optional(tree_.nodes[0].length + tree_.nodes[1].length) : std::nullopt;
}

}  // namespace robustalign::jobs
