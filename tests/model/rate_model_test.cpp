#include <robustalign/io/read.hpp>
#include <robustalign/model/rate_model.hpp>
#include <robustalign/support/error.hpp>

#include "support/harness.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <cmath>

namespace robustalign::testing {
namespace {

template <class Real>
std::vector<Real> product(const std::vector<Real>& a, const std::vector<Real>& b) {
  const std::size_t size = std::lround(std::sqrt(a.size()));
  std::vector<Real> result(a.size());
  for (std::size_t k = 0; k < a.size(); ++k) {
    for (std::size_t via = 0; via < size; ++via) result[k] += a[k - k % size + via] * b[via * size + k % size];
  }
  return result;
}

double largest_difference(const ScoreMatrix& x, const ScoreMatrix& y) {
  double largest = 0;
  for (const char a : kAminoAcids) {
    for (const char b : kAminoAcids) largest = std::max(largest, std::abs(x.score(a, b) - y.score(a, b)));
  }
  return largest;
}

TEST(RateModel, DayhoffAt250RoundsToPam250) {
  const ScoreMatrix ours = RateModel::builtin("dayhoff").scores(Pam{250});
  const ScoreMatrix ncbi = ScoreMatrix::builtin("PAM250");
  for (const char a : kAminoAcids) {
    for (const char b : kAminoAcids) EXPECT_EQ(std::round(ours.score(a, b)), ncbi.score(a, b)) << a << b;
  }
}

TEST(RateModel, IsAReversibleSemigroupTimedInPam) {
  for (const std::string& name : RateModel::builtin_names()) {
    SCOPED_TRACE(name);
    const RateModel model = RateModel::builtin(name);
    const std::size_t size = model.frequencies().size();
    EXPECT_NEAR(model.expected_identity(Pam{1}), 0.99, 1e-13);
    for (const double s : {0.01, 3.0, 77.7}) {
      const std::vector<double> joined = product(model.transitions(Pam{s}), model.transitions(Pam{20}));
      const std::vector<double> whole = model.transitions(Pam{s + 20});
      for (std::size_t k = 0; k < whole.size(); ++k) {
        EXPECT_NEAR(joined[k], whole[k], 1e-13);
        EXPECT_NEAR(model.frequencies()[k / size] * whole[k],
                    model.frequencies()[k % size] * whole[k % size * size + k / size], 1e-15);
      }
    }
  }
}

TEST(RateModel, EqualsAHighPrecisionExponential) {
  using Precise = boost::multiprecision::cpp_bin_float_50;
  const RateModel model = RateModel::builtin("dayhoff");  // its zero rates make some entries tiny
  for (const double t : {1e-6, 14.0, 250.0}) {
    constexpr int kSquarings = 16;
    std::vector<Precise> scaled(model.rates().begin(), model.rates().end());
    for (Precise& rate : scaled) rate *= std::ldexp(t, -kSquarings);
    std::vector<Precise> exact = scaled;
    std::vector<Precise> term = scaled;
    for (int power = 2; power < 7; ++power) {
      term = product(term, scaled);
      for (std::size_t k = 0; k < term.size(); ++k) exact[k] += term[k] /= power;
    }
    for (std::size_t a = 0; a < 20; ++a) exact[21 * a] += 1;
    for (int k = 0; k < kSquarings; ++k) exact = product(exact, exact);
    const std::vector<double> ours = model.transitions(Pam{t});
    for (std::size_t k = 0; k < ours.size(); ++k) EXPECT_NEAR(ours[k] / exact[k].convert_to<double>(), 1, 1e-10) << t;
  }
}

TEST(RateModel, JukesCantorHasItsClosedForm) {
  const double decay = std::pow(1 - 0.04 / 3, 47);
  const RateModel model = RateModel::builtin("jc69");
  const ScoreMatrix scores = model.scores(Pam{47});
  EXPECT_NEAR(scores.score('T', 'u'), 10 * std::log10(1 + 3 * decay), 1e-12);
  EXPECT_NEAR(scores.score('A', 'C'), 10 * std::log10(1 - decay), 1e-12);
  EXPECT_NEAR(scores.score('R', 'A'), 10 * std::log10(1 + decay), 1e-12);
  EXPECT_EQ(scores.score('N', 'G'), 0);
  const double same = (1 + 3 * decay) / 4;
  EXPECT_NEAR(model.relative_entropy(Pam{47}), same * std::log2(4 * same) + (1 - same) * std::log2(1 - decay), 1e-12);
}

TEST(RateModel, ScoresRareLettersByWeightedOdds) {
  const RateModel model = RateModel::builtin("lg");
  const ScoreMatrix scores = model.scores(Pam{100});
  const auto odds = [&](char letter) { return std::pow(10, scores.score(letter, 'W') / 10); };
  const double n = model.frequencies()[2];
  const double d = model.frequencies()[3];
  EXPECT_NEAR(odds('B'), (n * odds('N') + d * odds('D')) / (n + d), 1e-12);
  EXPECT_EQ(odds('U'), odds('C'));
  EXPECT_EQ(odds('O'), odds('K'));
  EXPECT_EQ(odds('*'), 1);
}

TEST(RateModel, RefusesNumbersThatMakeNoModel) {
  const std::vector<double> equal(4, 0.25);
  EXPECT_THROW(RateModel("split", std::vector<double>{1, 0, 0, 0, 0, 1}, equal), InputError);
  EXPECT_THROW(RateModel("negative", std::vector<double>{1, 1, 1, 1, 1, -1}, equal), InputError);
  EXPECT_THROW(RateModel("skewed", std::vector<double>(6, 1), std::vector<double>{0.9997, 1e-4, 1e-4, 1e-4}),
               InputError);
  EXPECT_THROW(RateModel::builtin("dayhoff").scores(Pam{0}), OptionError);
}

TEST(TableFit, RecoversTheModelOfAnUnroundedTable) {
  const RateModel wag = RateModel::builtin("wag");
  const TableFit fit = fit_rate_model(wag.scores(Pam{140}));
  EXPECT_NEAR(fit.distance.value, 140, 1e-6);
  EXPECT_NEAR(fit.units_per_nat, kDecibansPerNat, 1e-8);
  EXPECT_EQ(fit.repaired_rates, 0);
  EXPECT_LT(largest_difference(fit.model.scores(Pam{30}), wag.scores(Pam{30})), 1e-6);
}

TEST(TableFit, RepairsBlosum62AndRefusesWhatIsFar) {
  const TableFit fit = fit_rate_model(ScoreMatrix::builtin("blosum62"));
  EXPECT_EQ(fit.repaired_rates, 2);
  EXPECT_NEAR(fit.largest_change, 0.03825, 1e-5);  // as NumPy gives it
  EXPECT_TRUE(contains(message_of<InputError>([] { fit_rate_model(ScoreMatrix::builtin("pam250")); }),
                       "no rate model is near"));
}

TEST(TableFit, GonnetAgreesWithDarwinAndClustalW) {
  SKIP_WITHOUT_DATA();
  const RateModel gonnet = RateModel::builtin("gonnet");
  EXPECT_LT(largest_difference(gonnet.scores(Pam{160}), read_score_matrix(data_path("models/clustalw_gonnet160.mat"))),
            0.3);
  EXPECT_LT(
      largest_difference(gonnet.scores(Pam{250}), read_rate_model(data_path("models/gonnet.dat")).scores(Pam{250})),
      0.11);
}

}  // namespace
}  // namespace robustalign::testing
