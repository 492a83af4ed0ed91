#include <doctest/doctest.h>

#include <array>

#include "reduce/reducer.hpp"
#include "support/dispatch.hpp"
#include "test/random_graph.hpp"

using namespace fragtree;
using reduce::Outcome;
using reduce::Reducer;

namespace {

constexpr std::array kTables{"forest-bound",  "strong-forest-bound", "child-bound",
                             "anchor-bounds", "color-anchor-bounds", "slide-bounds"};
constexpr std::array kRules{"unreachable-rule",     "upper-bound-rule",       "plain-slide-rule",  "slide-rule",
                            "dominating-path-rule", "subtree-advantage-rule", "implied-edge-rule", "combine-colors"};

// Runs every rule in a seeded order, each on fresh tables.
Instance reduced(const Instance& input, unsigned seed, const Stop& ruleStop = {}) {
  Reducer reducer(std::make_shared<Instance>(input));
  auto rules = kRules;
  std::shuffle(rules.begin(), rules.end(), std::mt19937(seed));
  for (const char* rule : rules) {
    for (const char* table : kTables) reducer.run(table, {});
    reducer.run(rule, ruleStop);
  }
  return reducer.graph();
}

}  // namespace

TEST_CASE("reductions keep the optimum, in any order") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    const Instance graph = test::randomInstance(seed, 1 + static_cast<Index>(seed % 11), 7);
    CHECK(test::bruteForce(reduced(graph, seed)) == doctest::Approx(test::bruteForce(graph)).epsilon(1e-12));
  }
}

TEST_CASE("reductions delete the same edges under each instruction set") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    const Instance graph = test::randomInstance(seed, 57 + static_cast<Index>(seed), 3 + 3 * static_cast<Index>(seed));
    const Instance expected = reduced(graph, seed);
    for (const std::string& name : supportedInstructionSets()) {
      useInstructionSet(name);
      CHECK(reduced(graph, seed).inputEdge == expected.inputEdge);
    }
  }
}

TEST_CASE("a stopped kernel leaves no table to read, and a graph that can be reduced further") {
  const Instance graph = test::randomInstance(2, 400, 40);
  const Stop over(0, nullptr);
  Reducer reducer(std::make_shared<Instance>(graph));
  CHECK(reducer.run("anchor-bounds", over) == Outcome::stopped);
  CHECK_THROWS_AS(reducer.run("subtree-advantage-rule", {}), std::logic_error);
  CHECK(reduced(reduced(graph, 1, over), 1).edgeCount() < graph.edgeCount());
}
