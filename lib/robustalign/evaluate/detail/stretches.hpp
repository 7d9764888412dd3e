#pragma once

#include <robustalign/model/rate_model.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/random.hpp>

#include <array>
#include <deque>

// The new residues that events bring into a family.
namespace robustalign::detail {

/// From biased on, two stretches of one source look alike though they are independent.
enum class Source { random, real, biased, low_complexity, periodic, coiled_coil, collagen, membrane };
inline constexpr std::array<std::string_view, 8> kSourceNames{"random",   "real",        "biased",   "low-complexity",
                                                              "periodic", "coiled-coil", "collagen", "membrane"};

/// A residue, and the profile that it was drawn from and that holds it as it evolves.
struct NewResidue {
  Code code;
  std::uint8_t profile = 0;
};
using Stretch = std::vector<NewResidue>;

/// Real residues. None is given out twice, since two stretches would then be related after all.
class DonorPool {
 public:
  DonorPool() = default;
  DonorPool(std::span<const Sequence> donors, Alphabet alphabet, Random& random);

  bool empty() const { return pieces_.empty(); }
  /// Up to `length` residues, from one place of the next donor. The pool must not be empty.
  Codes take(std::size_t length, Random& random);

 private:
  std::deque<Codes> pieces_;
};

/// Draws independent stretches that share one style: the same period, and the same frequencies at each place in it.
class StretchMaker {
 public:
  /// Draws the style. Source::real takes from `donors`, which must outlive this, and is random once they run out.
  StretchMaker(Source source, RateModel model, DonorPool& donors, Random& random);

  Stretch draw(int length, Random& random);
  /// After substitutions over `distance` PAM.
  Stretch evolved(Stretch stretch, double distance, Random& random) const;
  std::string letters_of(const Stretch& stretch) const;

 private:
  /// `favoured` names each letter as often as it is wanted; `background` is the share of any letter.
  void add_profile(std::string_view favoured, double background, Random& random);
  std::string some_letters(std::size_t count, Random& random) const;

  Source source_;
  RateModel model_;
  DonorPool& donors_;
  /// The frequencies of the residues, at each place of the period; or in loops and in membrane helices.
  std::vector<std::vector<double>> profiles_;
};

/// An index, in proportion to the weights.
std::size_t weighted_choice(std::span<const double> weights, Random& random);

}  // namespace robustalign::detail
