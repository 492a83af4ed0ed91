#include "dual/dual.hpp"

#include <doctest/doctest.h>

#include <array>
#include <stdexcept>

#include "dual/round.hpp"
#include "support/dispatch.hpp"
#include "test/random_graph.hpp"

using namespace fragtree;

namespace {

constexpr double kReach = 1;

double improve(Dual& dual, int rounds) {
  double best = kInfinity;
  for (int round = 0; round < rounds && best > -kInfinity; ++round) {
    Crew alone;
    setStep(dual, dual.step);
    sweep(dual, 4, {});
    best = std::min(best, priceEdges(dual, kReach, alone, {}));
    if (dual.isPriced) renewWorkingSet(dual, 3, kReach);
  }
  return best;
}

template <class Check>
void forEachDual(Check check) {
  for (const std::string& name : supportedInstructionSets()) {
    useInstructionSet(name);
    for (unsigned seed = 0; seed < 100; ++seed) {
      const Instance graph = test::randomInstance(seed, 12, seed % 3 == 0 ? 30 : 7);
      if (std::optional<Dual> dual = startDual(graph)) check(*dual, test::bruteForce(graph));
    }
  }
}

}  // namespace

TEST_CASE("the dual bound never falls below the optimum, and mostly reaches it") {
  int tight = 0;
  int total = 0;
  forEachDual([&](Dual& dual, double optimum) {
    const double bound = improve(dual, 40);
    CHECK(bound >= optimum);
    tight += bound < optimum + 1e-3 ? 1 : 0;
    ++total;
  });
  CHECK(tight > 0.8 * total);
}

TEST_CASE("deleting by slack and compacting keep an optimum above the cutoff") {
  forEachDual([](Dual& dual, double optimum) {
    for (int round = 0; round < 3; ++round) {
      improve(dual, 2);
      deleteEdges(dual, slackRule(dual, optimum - 1e-6));
      dual = restrictDual(dual, Buffer<std::uint8_t>(dual.graph.edgeCount(), 0));
    }
    CHECK(test::bruteForce(dual.graph) == doctest::Approx(optimum));
  });
}

TEST_CASE("the two branches on a vertex cover their parent") {
  forEachDual([](Dual& dual, double optimum) {
    improve(dual, 2);
    for (const Index vertex : {1, 5, 9}) {
      const Buffer<std::uint8_t> none(dual.graph.edgeCount(), 0);
      Dual with = branch(dual, std::array{Decision{vertex, true}}, none);
      Dual without = branch(dual, std::array{Decision{vertex, false}}, none);
      CHECK(std::max(improve(with, 10), improve(without, 10)) >= optimum);
    }
  });
}

TEST_CASE("a tree read off the dual is colourful, connected and no heavier than the optimum") {
  forEachDual([](Dual& dual, double optimum) {
    improve(dual, 3);
    const Instance& graph = dual.graph;
    std::vector<Index> holder(graph.colorCount, kNone);
    holder[0] = 0;
    double weight = 0;
    for (const Index edge : readTree(dual, 8, {})) {
      const Index tail =
          std::upper_bound(graph.firstOut.begin(), graph.firstOut.end(), edge) - graph.firstOut.begin() - 1;
      CHECK(holder[graph.color[tail]] == tail);
      CHECK(std::exchange(holder[graph.color[graph.head[edge]]], graph.head[edge]) == kNone);
      weight += graph.weight[edge];
    }
    CHECK(weight <= optimum + 1e-9);
  });
}

TEST_CASE("rounds give the same bounds and trees on any number of threads") {
  const Instance graph = test::randomInstance(1, 600, 40);
  REQUIRE(graph.edgeCount() > 20'000);  // Enough for a pricing to be divided.
  const auto search = [&](Index threads) {
    Crew crew(threads);
    std::vector<std::pair<double, Buffer<Index>>> outcomes;
    std::vector<Round> rounds(1);
    rounds[0].dual = std::make_shared<Dual>(startDual(graph).value_or(Dual{}));
    rounds[0].sweeps = rounds[0].perColor = rounds[0].moves = 4;
    for (Index turn = 0; turn < 8; ++turn) {
      runRounds(rounds, crew, {});
      for (Round& round : rounds) {
        outcomes.emplace_back(round.bound, round.tree);
        round.decisions.clear();
      }
      if (turn != 3) continue;
      rounds.resize(5, Round(rounds[0]));
      for (Index lane = 0; lane < 5; ++lane) rounds[lane].decisions = {{10 + lane, lane % 2 == 0}};
    }
    return outcomes;
  };
  const auto expected = search(1);
  CHECK(search(2) == expected);
  CHECK(search(4) == expected);
}

TEST_CASE("a crew runs each task once, passes on a failure, and works on after it") {
  Crew crew(3);
  std::vector<int> runs(50, 0);
  for (int turn = 0; turn < 200; ++turn) crew.forEach(50, [&](Index task) { ++runs[task]; });
  const auto failAtSeven = [](Index task) {
    if (task == 7) throw std::runtime_error("seven");
  };
  CHECK_THROWS_AS(crew.forEach(20, failAtSeven), std::runtime_error);
  crew.forEach(50, [&](Index task) { ++runs[task]; });
  CHECK(runs == std::vector<int>(50, 201));
}
