#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <random>
#include <utility>
#include <vector>

#include "chemistry/fragments.hpp"
#include "chemistry/scored_graph.hpp"
#include "chemistry/set_network.hpp"
#include "chemistry/shortlist.hpp"
#include "chemistry/sieve.hpp"

using namespace fragtree;
using namespace fragtree::chemistry;

namespace {

constexpr std::array<double, kSlots> kMasses{1.00782503,  12,          14.003074,   15.99491462, 30.973762,
                                             31.97207117, 18.99840316, 34.96885268, 78.9183376,  126.9044719};
constexpr std::array<Index, kSlots> kBonds{-1, 2, 1, 0, 1, 0, -1, -1, -1, -1};
constexpr double kInfinity = std::numeric_limits<double>::infinity();

int countByBruteForce(const MassQuery& query, int element, double mass) {
  if (element < 0) return mass >= query.low ? 1 : 0;
  int found = 0;
  for (Index count = query.least[element]; count <= query.most[element]; count++) {
    const double total = mass + count * query.masses[element];
    if (total <= query.high) found += countByBruteForce(query, element - 1, total);
  }
  return found;
}

std::vector<double> randomValues(std::size_t count, double least, double most, std::mt19937& random) {
  std::vector<double> values(count);
  for (double& value : values) value = std::uniform_real_distribution(least, most)(random);
  return values;
}

// The best tree of a graph whose edges run from heavier peaks to lighter ones: tries every choice of a vertex per peak.
double optimumByBruteForce(const Subgraph& graph, std::span<const Index> first, Index peak, std::vector<char>& taken) {
  if (peak < 0) return 0;
  double best = optimumByBruteForce(graph, first, peak - 1, taken);
  for (std::size_t place = 1; place < graph.vertices.size(); place++) {
    if (graph.vertices[place] < first[peak] || graph.vertices[place] >= first[peak + 1]) continue;
    double edge = -kInfinity;
    for (std::size_t at = 0; at < graph.to.size(); at++) {
      if (graph.to[at] == static_cast<Index>(place) && taken[graph.from[at]] != 0)
        edge = std::max(edge, graph.weights[at]);
    }
    taken[place] = 1;
    best = std::max(best, edge + optimumByBruteForce(graph, first, peak - 1, taken));
    taken[place] = 0;
  }
  return best;
}

double optimumOf(const Subgraph& graph, std::span<const Index> first) {
  std::vector<char> taken(graph.vertices.size() + 1, 0);
  taken[0] = 1;
  return optimumByBruteForce(graph, first, static_cast<Index>(first.size()) - 3, taken);
}

}  // namespace

TEST_CASE("packed formulas compare and subtract as their counts do") {
  std::mt19937 random(1);
  for (int round = 0; round < 5000; round++) {
    Counts whole{};
    Counts part{};
    bool contained = true;
    unsigned elements = 0;
    for (int slot = 0; slot < kSlots; slot++) {
      whole[slot] = random() % 256;
      part[slot] = random() % 16 == 0 ? random() % 256 : whole[slot] / (1 + random() % 2);
      contained = contained && part[slot] <= whole[slot];
      elements |= static_cast<unsigned>(part[slot] != whole[slot]) << slot;
    }
    REQUIRE(Formula::of(whole).contains(Formula::of(part)) == contained);
    if (contained) CHECK((Formula::of(whole) - Formula::of(part)).elements() == elements);
  }
}

TEST_CASE("a decomposition has as many formulas as brute force finds") {
  std::mt19937 random(2);
  for (int round = 0; round < 200; round++) {
    const std::size_t size = 1 + random() % 5;
    std::vector<Index> least(size);
    std::vector<Index> most(size);
    for (std::size_t element = 0; element < size; element++) {
      least[element] = random() % 4 == 0 ? 1 : 0;
      most[element] = static_cast<Index>(random() % 30);
    }
    const double low = randomValues(1, 0, 150, random)[0];
    const MassQuery query{std::span(kMasses).subspan(random() % 2, size), least, most, low,
                          low + 0.01 * (1 << random() % 9)};
    Stop stop;
    CHECK(decompose(query, 1'000'000, stop).size() == size * countByBruteForce(query, static_cast<int>(size) - 1, 0));
  }
}

TEST_CASE("a short sieve keeps the start of the full one") {
  std::mt19937 random(4);
  constexpr std::size_t kClasses = 8;
  auto tables = randomValues(kClassRows * kClasses, 0, 1, random);
  for (std::size_t at = 0; at < kFirstBoundRow * kClasses; at++) tables[at] = std::pow(tables[at], 8);
  std::fill(tables.begin() + kFirstBoundRow * kClasses, tables.end(), 1.0);
  const auto shares = randomValues(kClasses, 0, 1, random);
  const std::vector<double> others(std::size_t{kSlots - kFirstOtherSlot} * (kMostAtoms + 1), 1);
  const std::vector<Index> least(10, 0);
  const std::vector<Index> most{80, 40, 12, 20, 2, 3, 9, 3, 2, 1};
  const MassQuery query{std::span(kMasses).first(10), least, most, 420.1, 420.12, 3};
  Stop stop;
  const Shortlist all = sieve(query, {kBonds, false, 0, 1'000'000, 0}, {tables, shares, others}, stop);
  const Shortlist few = sieve(query, {kBonds, false, 0, 30, 0}, {tables, shares, others}, stop);
  REQUIRE(all.ratings.size() > 300);
  CHECK(std::ranges::equal(few.formulas, std::span(all.formulas).first(std::size_t{30} * kSlots)));
}

TEST_CASE("every bound of a scored graph holds for the best tree, and narrowing keeps that tree") {
  std::mt19937 random(3);
  Stop stop;
  const std::vector<Index> least(6, 0);
  const std::vector<Index> most{40, 20, 6, 8, 1, 2};
  const auto weights = randomValues(kNetworkSize, -0.3, 0.3, random);
  const Shortlist roots = shortlist({std::span(kMasses).first(6), least, most, 300.08, 300.12},
                                    {kBonds, false, 0, 40, -kInfinity}, std::span(weights).first<kNetworkSize>(), stop);
  REQUIRE(roots.ratings.size() == 40);

  const std::vector<double> low{57.02, 91.03, 120.5, 150.04, 168.05, 282.08};
  std::vector<double> high = low;
  for (double& mass : high) mass += 0.03;
  Fragments all = findFragments({roots.formulas, kMasses, kBonds, low, high, 100'000}, stop);
  REQUIRE(all.complete);
  const std::size_t fragments = all.formulas.size() / kSlots;
  all.formulas.insert(all.formulas.end(), roots.formulas.begin(), roots.formulas.end());
  all.first.push_back(static_cast<Index>(all.formulas.size() / kSlots));
  std::vector<double> peakMasses = low;
  peakMasses.push_back(300.1);
  const Ions ions{all.formulas, all.first, peakMasses, kMasses, kBonds};

  const std::size_t peaks = low.size();
  const std::vector<std::uint8_t> water{2, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
  const std::vector<double> waterMass{2 * kMasses[kH] + kMasses[kO]};
  const FragmentScores scored =
      scoreFragments(ions, {randomValues(fragments, -30, 10, random), randomValues(peaks, 0, 3000, random),
                            randomValues(peaks * kErrorKnots, 1, 5, random), water, waterMass,
                            randomValues(kFragmentListStart + 1, 0, 0.5, random)});
  auto tables = randomValues(kListedStart + 1, -1, 0, random);
  tables.back() = 3;
  const std::vector<Index> colors{0, 1, 2, 3, 4, 5};
  ScoredGraph graph(
      {ions, colors, scored.errors, scored.scores, randomValues(peaks, 0.5, 2, random), std::vector<double>(peaks, 1),
       randomValues(peaks + 1, 0, 3000, random), randomValues((peaks + 1) * peaks, -2, 0, random), water, waterMass,
       randomValues(kErrorKnots, -1, 0, random), tables, tables, std::vector<double>(kElementSets, 0), 0});

  const Buffer<double> screened = graph.screen(roots.formulas, stop);
  int greedyMisses = 0;
  for (Index root = 0; root < graph.rootCount(); root++) {
    const double optimum = optimumOf(graph.extract(std::span(&root, 1), 1'000'000, stop), all.first);
    const Choices choices = graph.choose(root);
    const auto bounds = std::span(screened).subspan(static_cast<std::size_t>(root) * kScreenValues);
    CHECK(bounds[0] >= choices.bound - 1e-9);
    CHECK(bounds[1] >= choices.differences - 1e-9);
    const double refined = graph.refine(root, -kInfinity, stop);
    CHECK(choices.bound >= refined - 1e-9);
    CHECK(refined >= optimum - 1e-9);
    const Narrowed narrowed = graph.narrow(root, optimum - 0.1, 1'000'000, stop);
    CHECK(std::max(narrowed.weight, optimumOf(narrowed.graph, all.first)) == doctest::Approx(optimum));
    CHECK(std::max(narrowed.weight, narrowed.bound) >= optimum - 1e-9);
    greedyMisses += static_cast<int>(graph.narrow(root, -kInfinity, 0, stop).weight < optimum - 1e-9);
  }
  CHECK(greedyMisses > 0);
}

TEST_CASE("the gradient of a network for sets is that of its output") {
  std::mt19937 random(5);
  const SetShape shape{3, 4, 16, 32, 16};
  auto weights = randomValues(shape.weightCount(), -0.5, 0.5, random);
  for (const std::size_t rows : {0, 1, 6}) {
    const auto inputs = randomValues(3 + 4 * rows, -1, 1, random);
    std::vector<double> gradient(weights.size(), 0);
    addSetGradient(shape, weights, inputs, 1, gradient);
    const double output = judgeSet(shape, weights, inputs);
    for (std::size_t at = 0; at < weights.size(); at += 13) {
      constexpr double kStep = 1e-7;
      const double weight = std::exchange(weights[at], weights[at] + kStep);
      CHECK(std::abs((judgeSet(shape, weights, inputs) - output) / kStep - gradient[at]) < 1e-4);
      weights[at] = weight;
    }
  }
}
