#include <limits>

#include "binding/call.hpp"
#include "chemistry/fragments.hpp"
#include "chemistry/scored_graph.hpp"
#include "chemistry/shortlist.hpp"
#include "graph/graph_view.hpp"

namespace fragtree::binding {
namespace {

using namespace chemistry;

constexpr Index kMostRows = 10'000'001;
constexpr double kHeaviestElement = 300;

bool isWithin(auto values, double least, double most) {
  return std::ranges::all_of(values, [&](double value) { return value >= least && value <= most; });
}

// Takes arguments 0 to 5.
MassQuery massQuery(const Call& call, std::size_t mostElements, Index mostAtoms) {
  const MassQuery query{call.doubles(0), call.indices(1), call.indices(2),
                        call.number(3),  call.number(4),  call.integer(5, 0, kMostElements)};
  const std::size_t size = query.masses.size();
  if (size == 0 || size > mostElements || query.masses[0] < 1 ||
      !isWithin(query.masses, query.masses[0], kHeaviestElement)) {
    call.refuse(0, "masses of elements, the lightest first");
  }
  if (query.least.size() != size || !isWithin(query.least, 0, mostAtoms)) call.refuse(1, "a count per element");
  if (query.most.size() != size || !isWithin(query.most, 0, mostAtoms)) call.refuse(2, "a count per element");
  if (query.low > query.high || query.high > kLargestMass) call.refuse(4, "the upper end of a window of masses");
  return query;
}

std::span<const Index, kSlots> bonds(const Call& call, std::size_t position) {
  const auto values = call.indices(position);
  if (values.size() != kSlots || !isWithin(values, -2, 6)) call.refuse(position, "a number of bonds per slot");
  return values.first<kSlots>();
}

Network network(const Call& call, std::size_t position) {
  const auto weights = call.doubles(position);
  if (weights.size() != Network::kSize) call.refuse(position, "the weights of a network");
  return Network(weights.first<Network::kSize>());
}

std::span<const std::uint8_t> formulas(const Call& call, std::size_t position) {
  const auto rows = call.bytes(position);
  if (rows.size() % kSlots != 0) call.refuse(position, "whole formulas");
  return rows;
}

Napi::Value decomposeMass(const Call& call) {
  Stop stop;
  const MassQuery query = massQuery(call, kMostElements, static_cast<Index>(kLargestMass));
  return call.array(decompose(query, call.integer(6, 1, kMostRows), stop));
}

Napi::Value shortlistFormulas(const Call& call) {
  const ShortlistRules rules{bonds(call, 6), call.integer(7, 0, 1) == 1, call.integer(8, 1, kMostRows)};
  Stop stop = call.stop(10);
  const Shortlist list = shortlist(massQuery(call, kSlots, kMostAtoms), rules, network(call, 9), stop);
  auto result = Napi::Object::New(call.env());
  result["formulas"] = call.array(list.formulas);
  result["ratings"] = call.array(list.ratings);
  result["complete"] = list.complete;
  return result;
}

Napi::Value rate(const Call& call) {
  return call.array(rateFormulas(formulas(call, 0), bonds(call, 1), network(call, 2)));
}

Napi::Value fragments(const Call& call) {
  const auto masses = call.doubles(1);
  if (masses.size() != kSlots || !isWithin(masses, 0, kHeaviestElement) || !isWithin(masses.first(1), 1.001, 1.01)) {
    call.refuse(1, "a mass per slot, hydrogen first");
  }
  const FragmentQuery query{formulas(call, 0), masses.first<kSlots>(), bonds(call, 2),
                            call.doubles(3),   call.doubles(4),        call.integer(5, 0, kMostRows)};
  if (!isWithin(query.low, 0, kLargestMass)) call.refuse(3, "masses");
  if (query.high.size() != query.low.size() || !isWithin(query.high, 0, kLargestMass)) call.refuse(4, "as many masses");
  Stop stop = call.stop(6);
  const Fragments found = findFragments(query, stop);
  if (!found.complete) return call.env().Undefined();
  auto result = Napi::Object::New(call.env());
  result["formulas"] = call.array(found.formulas);
  result["first"] = call.array(found.first);
  return result;
}

Napi::Value createScoredGraph(const Call& call) {
  const GraphInput input{formulas(call, 0), call.indices(1),  call.doubles(2),  call.doubles(3),   call.indices(4),
                         call.doubles(5),   call.doubles(6),  call.doubles(7),  formulas(call, 8), call.indices(9),
                         call.indices(10),  call.doubles(11), call.doubles(12), call.doubles(13),  call.number(14)};
  return call.handle(std::make_shared<ScoredGraph>(input));
}

Napi::Value screen(const Call& call) {
  Stop stop = call.stop(1);
  const Screening screening = call.object<ScoredGraph>(0)->screen(stop);
  auto result = Napi::Object::New(call.env());
  result["bounds"] = call.array(screening.bounds);
  result["choices"] = call.array(screening.choices);
  result["directScores"] = call.array(screening.directScores);
  result["differenceScores"] = call.array(screening.differenceScores);
  return result;
}

Napi::Value refine(const Call& call) {
  const auto graph = call.object<ScoredGraph>(0);
  Stop stop = call.stop(3);
  return call.result(graph->refine(call.integer(1, 0, graph->rootCount() - 1), call.number(2), stop));
}

Napi::Value extract(const Call& call) {
  Stop stop = call.stop(3);
  const Subgraph graph = call.object<ScoredGraph>(0)->extract(call.indices(1), call.integer(2, 0, kMostEdges), stop);
  if (!graph.complete) return call.env().Undefined();
  auto result = Napi::Object::New(call.env());
  result["vertices"] = call.array(graph.vertices);
  result["from"] = call.array(graph.from);
  result["to"] = call.array(graph.to);
  result["weights"] = call.array(graph.weights);
  return result;
}

const Area area{{"decomposeMass", decomposeMass},
                {"shortlistFormulas", shortlistFormulas},
                {"rateFormulas", rate},
                {"findFragments", fragments},
                {"createScoredGraph", createScoredGraph},
                {"screenRoots", screen},
                {"refineRoot", refine},
                {"extractSubgraph", extract}};

}  // namespace
}  // namespace fragtree::binding
