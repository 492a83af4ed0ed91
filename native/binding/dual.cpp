#include "dual/dual.hpp"

#include <cmath>
#include <vector>

#include "binding/call.hpp"
#include "dual/round.hpp"

namespace fragtree::binding {
namespace {

constexpr Index kMostThreads = 1024;
constexpr std::size_t kArgumentsPerRound = 10;
constexpr std::size_t kFieldsPerOutcome = 8;

double positive(const Call& call, std::size_t position) {
  const double value = call.number(position);
  if (!(value > 0) || std::isinf(value)) call.refuse(position, "a positive number");
  return value;
}

Napi::Value start(const Call& call) {
  std::optional<Dual> dual =
      startDual(*call.object<Instance>(0), call.stop(1), call.has(3) && call.integer(3, 0, 1) != 0);
  return dual ? call.handle(std::make_shared<Dual>(std::move(*dual))) : call.env().Undefined();
}

Napi::Value edgeCount(const Call& call) { return call.result(call.object<Dual>(0)->graph.edgeCount()); }

Napi::Value shape(const Call& call) {
  const auto dual = call.object<Dual>(0);
  const std::span<double> fields = call.output(1, 3);
  fields[0] = dual->graph.vertexCount();
  fields[1] = dual->graph.colorCount;
  fields[2] = dual->unit;
  return call.env().Undefined();
}

Napi::Value doubtfulVertices(const Call& call) {
  Buffer<double> fields;
  for (const auto [inputVertex, share, load] : doubts(*call.object<Dual>(0), call.integer(1, 1, kMostVertices))) {
    fields.insert(fields.end(), {static_cast<double>(inputVertex), share, load});
  }
  return call.array(fields);
}

Napi::Value vertexProspects(const Call& call) {
  const auto dual = call.object<Dual>(0);
  if (!dual->isPriced) call.refuse(0, "a dual that is priced");
  Buffer<double> fields;
  for (const auto [inputVertex, within, without] : prospects(*dual)) {
    fields.insert(fields.end(), {static_cast<double>(inputVertex), within, without});
  }
  return call.array(fields);
}

Napi::Value instance(const Call& call) { return call.handle(std::make_shared<Instance>(call.object<Dual>(0)->graph)); }

Napi::Value crew(const Call& call) { return call.handle(std::make_shared<Crew>(call.integer(0, 1, kMostThreads))); }

Round roundAt(const Call& call, std::size_t first) {
  Round round;
  round.dual = call.object<Dual>(first);
  if (call.has(first + 1)) {
    for (const Index code : call.indices(first + 1)) round.decisions.push_back({code < 0 ? ~code : code, code >= 0});
  }
  round.cutoff = call.number(first + 2);
  round.deleteUpTo = call.number(first + 3);
  round.compactBelow = call.integer(first + 4, 0, kMostEdges);
  round.step = positive(call, first + 5);
  round.sweeps = call.integer(first + 6, 0, 1'000'000);
  round.reach = positive(call, first + 7);
  round.perColor = call.integer(first + 8, 1, 256);
  round.moves = call.integer(first + 9, kNone, kMostVertices);
  return round;
}

// Takes a crew, a stop, room for the outcomes, and the fields of each round. An outcome is the handle of a new dual or
// 0, six figures, the size of the tree, and its edges.
Napi::Value rounds(const Call& call) {
  const auto threads = call.object<Crew>(0);
  const Stop stop = call.stop(1);
  std::vector<Round> all;
  std::size_t room = 0;
  for (std::size_t first = 4; first < call.size(); first += kArgumentsPerRound) {
    Round round = roundAt(call, first);
    for (const Round& other : all) {
      const bool isOnlyRead = !round.decisions.empty() && !other.decisions.empty();
      if (other.dual == round.dual && !isOnlyRead) call.refuse(first, "a dual that is in no other round");
    }
    room += kFieldsPerOutcome + round.dual->graph.colorCount;
    all.push_back(std::move(round));
  }
  auto field = call.output(3, room).begin();
  runRounds(all, *threads, stop);

  for (const Round& round : all) {
    const Dual& dual = *round.dual;
    *field++ = round.decisions.empty() ? 0 : call.handle(round.dual).As<Napi::Number>().DoubleValue();
    *field++ = round.bound;
    *field++ = dual.work;
    *field++ = dual.prices.size();
    *field++ = dual.graph.edgeCount();
    *field++ = static_cast<double>(dual.bytes());
    *field++ = dual.lag;
    *field++ = static_cast<double>(round.tree.size());
    field = std::copy(round.tree.begin(), round.tree.end(), field);
  }
  return call.env().Undefined();
}

const Area area{{"startDual", start},
                {"dualEdgeCount", edgeCount},
                {"dualShape", shape},
                {"dualDoubts", doubtfulVertices},
                {"dualProspects", vertexProspects},
                {"dualInstance", instance},
                {"dualCrew", crew},
                {"dualRounds", rounds}};

}  // namespace
}  // namespace fragtree::binding
