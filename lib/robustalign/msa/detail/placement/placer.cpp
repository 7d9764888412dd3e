#include <robustalign/msa/detail/placement/placer.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/msa/detail/backbone/kinship.hpp>
#include <robustalign/msa/detail/placement/column_order.hpp>
#include <robustalign/msa/detail/placement/search.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// Of the backbone, and of the other rows of blocks, which follow their block's frame. Loose members have none yet.
Columns known_columns(Profile& backbone, const Family& family) {
  Columns columns(family.members.size());
  for (Profile::Row& row : backbone.rows) columns[row.sequence] = std::move(row.columns);
  std::vector<const std::vector<int>*> frame_of(family.block_widths.size());
  for (const Profile::Row& frame : backbone.frames) frame_of[family.members[frame.sequence].block] = &frame.columns;
  for (int x = family.backbone; x < family.size(); ++x) {
    const Member& member = family.members[x];
    if (member.block == Member::kLoose) continue;
    for (const int column : member.given_columns) columns[x].push_back((*frame_of[member.block])[column]);
  }
  return columns;
}

/// P(related) / distance^2, with floors that keep it above 0 and finite.
double weight_by_identity(const Comparison& comparison) {
  const double distance = 1.05 - comparison.identity;
  return (comparison.log_odds ? 1e-3 + logistic(*comparison.log_odds) : 1) / (distance * distance);
}

/// Below 40% the identity says little. The log odds per matched pair still tell a member of one's own clade from the
/// many of another, which must not outvote it.
double weight_by_odds(const Comparison& comparison) {
  if (!comparison.log_odds) return 1;
  double pairs = 1;
  for (const Match match : comparison.matches) pairs += match.probability;
  const double nats = 0.05 + std::clamp(*comparison.log_odds / pairs, 0.0, 1.0);
  return nats * nats;
}

class Growth {
 public:
  Growth(Profile backbone, const Family& family, const Comparisons& model, const MsaOptions& options,
         const GrowthOptions& growth)
      : family_(family),
        model_(model),
        options_(options),
        growth_(growth),
        columns_(known_columns(backbone, family)),
        frames_(std::move(backbone.frames)),
        order_(backbone.width),
        by_words_(family),
        by_columns_(family, columns_),
        by_scores_(family),
        remembered_(Comparisons::remembered(family)),
        first_loose_(family.backbone) {
    while (first_loose_ < family.size() && is_settled(first_loose_)) ++first_loose_;
    for (int x = 0; x < family.backbone; ++x) enrol(x);
    for (int first = family.backbone, end = 0; first < family.size(); first = end) place(first, end = batch_end(first));
  }

  Profile take() {
    Profile whole{{}, order_.width(), std::move(frames_)};
    for (int x = 0; x < family_.size(); ++x) whole.rows.push_back({x, std::move(columns_[x])});
    whole.move_columns(order_.places());
    return whole;
  }

 private:
  bool is_settled(int x) const { return family_.members[x].block != Member::kLoose; }

  double near_identity() const { return family_.alphabet == Alphabet::protein ? 0.35 : 0.75; }

  void enrol(int x) {
    order_.fill(columns_[x]);
    by_words_.add(x);
    if (x < remembered_) by_columns_.add(x, columns_[x]);
  }

  /// The members of a batch do not see each other, so it is small beside those placed. It does not depend on the
  /// threads.
  int batch_end(int first) const {
    constexpr int kMostResidues = 400'000;
    const int most = std::min(family_.size(), first + std::clamp(first / 16, 2, 256));
    int end = first + 1;
    for (int residues = 0; end < most && residues < kMostResidues && is_settled(end) == is_settled(first); ++end)
      residues += family_.members[end].length();
    return end;
  }

  /// Members [0, first) have their columns and are in the indexes; afterwards [0, end) are. A batch reads only that
  /// state until all its seats are chosen, so the order in which threads take its members cannot matter.
  void place(int first, int end) {
    const bool settled = is_settled(first);
    std::vector<std::vector<Neighbour>> neighbours(settled && !growth_.with_rows_of_blocks ? 0 : end - first);
    std::vector<std::vector<ColumnOrder::Seat>> seats(settled ? 0 : end - first);
    parallel_for(neighbours.size(), options_.threads, [&](std::size_t k) {
      const int x = first + static_cast<int>(k);
      std::vector<WeightedPair> votes;
      neighbours[k] = neighbours_of(x, votes);
      if (!settled) seats[k] = order_.seats_for(expected_accuracy_alignment(votes), family_.members[x].length());
    });
    if (!settled) std::ranges::move(order_.seat(seats), columns_.begin() + first);
    // The indexes take one thread, beside the others' work.
    parallel_for(1 + (growth_.placed ? neighbours.size() : 0), options_.threads, [&](std::size_t job) {
      if (job > 0) return growth_.placed(first + static_cast<int>(job) - 1, neighbours[job - 1], columns_);
      for (int x = first; x < end; ++x) enrol(x);
    });
    if (options_.progress)
      options_.progress("placing sequences", end - family_.backbone, family_.size() - family_.backbone);
  }

  /// The nearest by k-mers, and then the nearest by columns until nearly every residue has support enough. With P the
  /// posterior probabilities of x's residue i with the residues j of a neighbour, it sums over the neighbours:
  ///
  ///   votes(i, place) = weight * P(i, j), for the j in the column at that place
  ///   support(i)      = weight_by_identity * sum over j of P(i, j)^2
  std::vector<Neighbour> neighbours_of(int x, std::vector<WeightedPair>& votes) const {
    // The first to be placed are the most unlike the backbone, and the later ones rest on them.
    const bool carefully = x >= first_loose_ && x < first_loose_ + family_.backbone;
    const std::size_t most = carefully ? 10 : 6;
    constexpr double kClearly = 15;  // nats
    const PreparedSequence own = model_.prepared(x);
    std::vector<Neighbour> neighbours;
    std::vector<float> support(family_.members[x].codes.size());
    std::vector<Candidate> waiting{by_words_.nearest(x)};
    while (!waiting.empty()) {
      const Neighbour& neighbour = neighbours.emplace_back(heard(x, own, waiting.front(), carefully));
      waiting.erase(waiting.begin());
      std::vector<WeightedPair> more = as_weighted_pairs(neighbour.matches);
      const double closeness = weight_by_identity(neighbour);
      for (WeightedPair& pair : more) {
        support[pair.i] += static_cast<float>(closeness * pair.weight * pair.weight);
        pair.j = order_.place_of(columns_[neighbour.member][pair.j]);
      }
      add_times(votes, neighbour.weight, std::move(more));
      // In so large a family the later members are many and have near relatives, so fewer neighbours will do.
      constexpr int kLate = 2048;
      const bool has_plenty = x >= kLate && neighbours.size() >= 4 && neighbours[3].identity > near_identity();
      if (neighbours.size() == most || has_plenty || is_enough(x, support)) break;
      // The first may have been a chance hit, or a fragment, so the choice is made again. If two are no clear
      // relatives, their columns lead only to more of their like.
      const auto clear = std::ranges::count_if(
          neighbours, [&](const Neighbour& each) { return each.log_odds.value_or(kClearly) >= kClearly; });
      if (neighbours.size() == 2 && clear == 0) {
        if (std::vector<Candidate> by_score = by_scores_.nearest(x, most); !by_score.empty())
          waiting = std::move(by_score);
      } else if (neighbours.size() <= 2 || (clear == 1 && neighbour.log_odds >= kClearly)) {
        waiting = by_columns_.nearest(x, likeliest_columns(x, votes), most);
      }
      std::erase_if(
          waiting, [&](Candidate next) { return std::ranges::count(neighbours, next.member, &Neighbour::member) > 0; });
    }
    return neighbours;
  }

  Neighbour heard(int x, const PreparedSequence& own, Candidate candidate, bool carefully) const {
    Neighbour neighbour{carefully ? model_.compare(x, candidate.member)
                                  : model_.compare_near(x, own, candidate.member, candidate.identity),
                        candidate.member};
    neighbour.weight = weight_by_identity(neighbour) * weight_by_odds(neighbour);
    if (const std::optional<std::uint64_t> seed = growth_.sample_seed)
      neighbour.matches = model_.samples(x, neighbour.member, 1, Random(*seed + x, neighbour.member)())[0];
    return neighbour;
  }

  /// Whether the shortfalls of support add up to under 20 residues, and under 4% of the length.
  bool is_enough(int x, std::span<const float> support) const {
    // One sure neighbour of this weight will do: 87% identical for proteins, and 95% for bases.
    const float enough = family_.alphabet == Alphabet::protein ? 30 : 100;
    const Codes& codes = family_.members[x].codes;
    double lacking = 0;
    for (std::size_t k = 0; k < codes.size(); ++k)
      lacking += codes[k] == unknown_code(family_.alphabet) ? 0 : std::max(0.0F, 1 - support[k] / enough);
    return lacking < std::min(20.0, 0.04 * static_cast<double>(codes.size()));
  }

  /// -1 for a residue with no votes.
  std::vector<int> likeliest_columns(int x, std::span<const WeightedPair> votes) const {
    std::vector<int> columns(family_.members[x].codes.size(), -1);
    std::vector<double> greatest(columns.size());
    for (const auto [i, place, weight] : votes) {
      if (weight <= greatest[i]) continue;
      greatest[i] = weight;
      columns[i] = order_.column_at(place);
    }
    return columns;
  }

  const Family& family_;
  const Comparisons& model_;
  const MsaOptions& options_;
  const GrowthOptions& growth_;
  Columns columns_;
  std::vector<Profile::Row> frames_;
  ColumnOrder order_;
  WordIndex by_words_;
  ColumnIndex by_columns_;
  ScoreSearch by_scores_;
  int remembered_;
  /// Of those that are not in the backbone.
  int first_loose_;
};

}  // namespace

Profile grown(Profile backbone, const Family& family, const Comparisons& model, const MsaOptions& options,
              const GrowthOptions& growth) {
  if (family.backbone == family.size()) return backbone;
  return Growth(std::move(backbone), family, model, options, growth).take();
}

}  // namespace robustalign::detail
