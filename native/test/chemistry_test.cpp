#include <doctest/doctest.h>

#include <random>
#include <vector>

#include "chemistry/fragments.hpp"
#include "chemistry/scored_graph.hpp"
#include "chemistry/shortlist.hpp"

using namespace fragtree;
using namespace fragtree::chemistry;

namespace {

constexpr std::array<double, kSlots> kMasses{1.00782503, 12, 14.00307400, 15.99491462, 30.97376200, 31.97207117};
constexpr std::array<Index, kSlots> kBonds{-1, 2, 1, 0, 1, 0};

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

TEST_CASE("the bounds of a scored graph hold for the best edges into its peaks") {
  std::mt19937 random(3);
  Stop stop;
  const std::vector<Index> least(6, 0);
  const std::vector<Index> most{40, 20, 6, 8, 1, 2};
  const auto weights = randomValues(Network::kSize, -0.3, 0.3, random);
  const Shortlist roots = shortlist({std::span(kMasses).first(6), least, most, 300.08, 300.12}, {kBonds, false, 20},
                                    Network(std::span(weights).first<Network::kSize>()), stop);
  REQUIRE(roots.ratings.size() == 20);

  const std::vector<double> low{57.02, 91.03, 120.5, 150.04, 168.05, 282.08};
  std::vector<double> high = low;
  for (double& mass : high) mass += 0.03;
  Fragments all = findFragments({roots.formulas, kMasses, kBonds, low, high, 100'000}, stop);
  REQUIRE(all.complete);
  all.formulas.insert(all.formulas.end(), roots.formulas.begin(), roots.formulas.end());
  const std::size_t count = all.formulas.size() / kSlots;
  all.first.push_back(static_cast<Index>(count));

  const std::size_t peaks = low.size();
  const std::vector<std::uint8_t> water{2, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
  const std::vector<Index> firstFitting{0, 1, 2, 3, 4, 5, 6};
  std::vector<Index> traits(count * kTraits);
  for (Index& trait : traits) trait = static_cast<Index>(random() % 100);
  auto tables = randomValues(kListedStart + 1, -1, 0, random);
  tables.back() = 3;
  ScoredGraph graph({all.formulas, all.first, randomValues(count, -1, 1, random), randomValues(count, 0, 4, random),
                     traits, randomValues(peaks, 0.5, 2, random), randomValues(peaks + 1, 0, 100, random),
                     randomValues((peaks + 1) * peaks, -1, 0, random), water, firstFitting,
                     std::vector<Index>(peaks, 0), randomValues(kErrorKnots, -1, 0, random), tables, tables, 0});

  const Screening screening = graph.screen(stop);
  for (Index root = 0; root < graph.rootCount(); root++) {
    const Subgraph part = graph.extract(std::span(&root, 1), 1'000'000, stop);
    std::vector<double> best(peaks, 0);
    for (std::size_t edge = 0; edge < part.to.size(); edge++) {
      const auto peak = std::ranges::upper_bound(all.first, part.vertices[part.to[edge]]) - all.first.begin() - 1;
      best[peak] = std::max(best[peak], part.weights[edge]);
    }
    double sum = 0;
    for (const double weight : best) sum += weight;
    CHECK(graph.refine(root, -1, stop) == doctest::Approx(sum));
    CHECK(screening.bounds[root] >= sum - 1e-9);
  }
}
