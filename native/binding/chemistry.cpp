#include <limits>

#include "binding/call.hpp"
#include "chemistry/fragments.hpp"
#include "chemistry/scored_graph.hpp"
#include "chemistry/set_network.hpp"
#include "chemistry/shortlist.hpp"
#include "chemistry/sieve.hpp"
#include "graph/graph_view.hpp"
#include "support/block.hpp"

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

Bonds bonds(const Call& call, std::size_t position) {
  const auto values = call.indices(position);
  if (values.size() != kSlots || !isWithin(values, -2, 6)) call.refuse(position, "a number of bonds per slot");
  return values.first<kSlots>();
}

std::span<const double, kSlots> slotMasses(const Call& call, std::size_t position) {
  const auto masses = call.doubles(position);
  if (masses.size() != kSlots || !isWithin(masses, 0, kHeaviestElement) || !isWithin(masses.first(1), 1.001, 1.01)) {
    call.refuse(position, "a mass per slot, hydrogen first");
  }
  return masses.first<kSlots>();
}

Network network(const Call& call, std::size_t position) {
  const auto weights = call.doubles(position);
  if (weights.size() != kNetworkSize) call.refuse(position, "the weights of a network");
  return weights.first<kNetworkSize>();
}

std::span<const std::uint8_t> formulas(const Call& call, std::size_t position) {
  const auto rows = call.bytes(position);
  if (rows.size() % kSlots != 0) call.refuse(position, "whole formulas");
  return rows;
}

// Takes arguments 6 to 10.
ShortlistRules shortlistRules(const Call& call) {
  return {bonds(call, 6), call.integer(7, 0, 1) == 1, static_cast<unsigned>(call.integer(8, 0, 1 << kSlots)),
          call.integer(9, 1, kMostRows), call.number(10)};
}

// Takes arguments 0 to 4.
Ions ions(const Call& call) {
  return {formulas(call, 0), call.indices(1), call.doubles(2), slotMasses(call, 3), bonds(call, 4)};
}

Napi::Value toObject(const Call& call, const Shortlist& list) {
  auto result = Napi::Object::New(call.env());
  result["formulas"] = call.array(list.formulas);
  result["ratings"] = call.array(list.ratings);
  result["complete"] = list.complete;
  return result;
}

Napi::Object toObject(const Call& call, const Subgraph& graph) {
  auto result = Napi::Object::New(call.env());
  result["vertices"] = call.array(graph.vertices);
  result["from"] = call.array(graph.from);
  result["to"] = call.array(graph.to);
  result["weights"] = call.array(graph.weights);
  return result;
}

Napi::Value decomposeMass(const Call& call) {
  Stop stop;
  const MassQuery query = massQuery(call, kMostElements, static_cast<Index>(kLargestMass));
  return call.array(decompose(query, call.integer(6, 1, kMostRows), stop));
}

Napi::Value shortlistFormulas(const Call& call) {
  Stop stop = call.stop(12);
  return toObject(call, shortlist(massQuery(call, kSlots, kMostAtoms), shortlistRules(call), network(call, 11), stop));
}

Napi::Value sieveFormulas(const Call& call) {
  const MassQuery query = massQuery(call, kSlots, kMostAtoms);
  if (query.masses.size() < kFirstOtherSlot || !isWithin(query.masses.first(1), 1.001, 1.01)) {
    call.refuse(0, "a mass per slot, hydrogen first");
  }
  const ClassPrior prior{call.doubles(11), call.doubles(12), call.doubles(13)};
  if (prior.shares.empty() || prior.shares.size() % kBlock != 0) call.refuse(12, "a share per class");
  if (prior.tables.size() != kClassRows * prior.shares.size()) call.refuse(11, "the tables of the classes");
  if (prior.otherFactors.size() != std::size_t{kSlots - kFirstOtherSlot} * (kMostAtoms + 1)) {
    call.refuse(13, "a factor per slot and count");
  }
  Stop stop = call.stop(14);
  return toObject(call, sieve(query, shortlistRules(call), prior, stop));
}

Napi::Value rate(const Call& call) {
  return call.array(rateFormulas(formulas(call, 0), bonds(call, 1), network(call, 2)));
}

Napi::Value fragments(const Call& call) {
  const FragmentQuery query{formulas(call, 0), slotMasses(call, 1), bonds(call, 2),
                            call.doubles(3),   call.doubles(4),     call.integer(5, 0, kMostRows)};
  if (!isWithin(query.low, 0, kLargestMass)) call.refuse(3, "masses");
  if (query.high.size() != query.low.size() || !isWithin(query.high, 0, kLargestMass)) call.refuse(4, "as many masses");
  for (std::size_t peak = 0; peak < query.low.size(); peak++) {
    if (query.high[peak] > query.low[peak] + kWidestWindow) call.refuse(4, "the ends of narrow windows");
  }
  Stop stop = call.stop(6);
  const Fragments found = findFragments(query, stop);
  if (!found.complete) return call.env().Undefined();
  auto result = Napi::Object::New(call.env());
  result["formulas"] = call.array(found.formulas);
  result["first"] = call.array(found.first);
  return result;
}

Napi::Value scoreIons(const Call& call) {
  const FragmentScores found = scoreFragments(ions(call), {call.doubles(5), call.doubles(6), call.doubles(7),
                                                           formulas(call, 8), call.doubles(9), call.doubles(10)});
  auto result = Napi::Object::New(call.env());
  result["errors"] = call.array(found.errors);
  result["scores"] = call.array(found.scores);
  return result;
}

Napi::Value createScoredGraph(const Call& call) {
  const GraphInput input{ions(call),       call.indices(18), call.doubles(5),  call.doubles(6),    call.doubles(7),
                         call.doubles(8),  call.doubles(9),  call.doubles(10), formulas(call, 11), call.doubles(12),
                         call.doubles(13), call.doubles(14), call.doubles(15), call.doubles(16),   call.number(17)};
  return call.handle(std::make_shared<ScoredGraph>(input));
}

Napi::Value screen(const Call& call) {
  Stop stop = call.stop(2);
  return call.array(call.object<ScoredGraph>(0)->screen(formulas(call, 1), stop));
}

// Writes into argument 2: this runs for hundreds of roots, and a new typed array costs more than choosing.
Napi::Value choose(const Call& call) {
  const auto graph = call.object<ScoredGraph>(0);
  if (call.doubles(2).size() != 2 + 2 * static_cast<std::size_t>(graph->peaks()))
    call.refuse(2, "room for the choices");
  const Choices& seen = graph->choose(call.integer(1, 0, graph->rootCount() - 1));
  double* target = call.output(2, call.doubles(2).size()).data();
  target[0] = seen.bound;
  target[1] = seen.differences;
  std::ranges::copy(seen.directScores, std::ranges::copy(seen.fragments, target + 2).out);
  return call.env().Undefined();
}

Napi::Value refine(const Call& call) {
  const auto graph = call.object<ScoredGraph>(0);
  Stop stop = call.stop(3);
  return call.result(graph->refine(call.integer(1, 0, graph->rootCount() - 1), call.number(2), stop));
}

Napi::Value narrow(const Call& call) {
  const auto graph = call.object<ScoredGraph>(0);
  Stop stop = call.stop(4);
  const Narrowed narrowed =
      graph->narrow(call.integer(1, 0, graph->rootCount() - 1), call.number(2), call.integer(3, 0, kMostEdges), stop);
  auto result = Napi::Object::New(call.env());
  result["bound"] = narrowed.bound;
  result["tree"] = call.array(narrowed.tree);
  result["weight"] = narrowed.weight;
  result["complete"] = narrowed.graph.complete;
  if (!narrowed.graph.from.empty()) result["graph"] = toObject(call, narrowed.graph);
  return result;
}

Napi::Value extract(const Call& call) {
  Stop stop = call.stop(3);
  const Subgraph graph = call.object<ScoredGraph>(0)->extract(call.indices(1), call.integer(2, 0, kMostEdges), stop);
  return graph.complete ? toObject(call, graph) : call.env().Undefined();
}

struct SetArguments {
  SetShape shape;
  std::span<const double> weights;
  std::span<const double> inputs;
};

// Takes arguments 0 to 7.
SetArguments setArguments(const Call& call) {
  constexpr Index kMostUnits = 256;
  constexpr Index kMostSetRows = 10'000;
  const auto units = [&](std::size_t position) {
    const Index count = call.integer(position, kUnitBlock, kMostUnits);
    if (count % kUnitBlock != 0) call.refuse(position, "whole blocks of units");
    return count;
  };
  const SetShape shape{call.integer(0, 0, kMostUnits), call.integer(1, 1, kMostUnits), units(2), units(3), units(4)};
  const auto weights = call.doubles(5);
  if (weights.empty() || weights.size() % shape.weightCount() != 0) call.refuse(5, "the weights of whole networks");
  const Index inputs = shape.wholeInputs + call.integer(7, 0, kMostSetRows) * shape.rowInputs;
  if (std::ssize(call.doubles(6)) < inputs) call.refuse(6, "the inputs of all rows");
  return {shape, weights, call.doubles(6).first(inputs)};
}

Napi::Value judge(const Call& call) {
  const auto [shape, weights, inputs] = setArguments(call);
  return call.result(judgeSet(shape, weights, inputs));
}

Napi::Value addGradient(const Call& call) {
  const auto [shape, weights, inputs] = setArguments(call);
  addSetGradient(shape, weights, inputs, call.number(8), call.output(9, shape.weightCount()));
  return call.env().Undefined();
}

const Area area{{"decomposeMass", decomposeMass},
                {"shortlistFormulas", shortlistFormulas},
                {"sieveFormulas", sieveFormulas},
                {"rateFormulas", rate},
                {"findFragments", fragments},
                {"scoreFragments", scoreIons},
                {"judgeSet", judge},
                {"addSetGradient", addGradient},
                {"createScoredGraph", createScoredGraph},
                {"screenIons", screen},
                {"chooseFragments", choose},
                {"refineRoot", refine},
                {"narrowRoot", narrow},
                {"extractSubgraph", extract}};

}  // namespace
}  // namespace fragtree::binding
