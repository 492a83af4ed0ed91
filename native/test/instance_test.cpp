#include <doctest/doctest.h>

#include <stdexcept>

#include "test/random_graph.hpp"

using namespace fragtree;

TEST_CASE("a loaded instance is sorted, and has no edge that a tree cannot use") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Instance graph = test::randomInstance(seed, 12, 6);
    CHECK((graph.ordered || seed % 2 == 1));
    for (Index tail = 0; tail < graph.vertexCount(); ++tail) {
      Index previous = tail;
      for (Index edge = graph.firstOut[tail]; edge < graph.firstOut[tail + 1]; ++edge) {
        CHECK(std::exchange(previous, graph.head[edge]) < graph.head[edge]);
        CHECK(graph.color[tail] != graph.color[graph.head[edge]]);
      }
    }
  }
}

TEST_CASE("pruning on load keeps the optimum, and bounds it") {
  Index pruned = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const Instance graph = test::randomInstance(seed, 12, 10);
    std::vector<Index> tails;
    for (Index tail = 0; tail < graph.vertexCount(); ++tail) tails.resize(graph.firstOut[tail + 1], tail);
    const Loaded loaded = load({graph.color, tails, graph.head, graph.weight, 0}, true, {}).value();
    const double optimum = test::bruteForce(graph);
    CHECK(test::bruteForce(loaded.instance) == doctest::Approx(optimum));
    CHECK(loaded.bound >= optimum);
    pruned += graph.edgeCount() - loaded.instance.edgeCount();
  }
  CHECK(pruned > 0);
}

TEST_CASE("loading refuses a cycle and a vertex out of range") {
  const std::vector<Index> colors{0, 1, 2};
  const std::vector<Index> from{1, 2};
  const std::vector<double> weights{1, 1};
  CHECK_THROWS_AS(loadInstance({colors, from, std::vector<Index>{2, 1}, weights, 0}), std::invalid_argument);
  CHECK_THROWS_AS(loadInstance({colors, from, std::vector<Index>{2, 3}, weights, 0}), std::invalid_argument);
}
