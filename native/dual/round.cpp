#include "dual/round.hpp"

#include <algorithm>
#include <numeric>

namespace fragtree {
namespace {

void narrow(Round& round) {
  Dual& dual = *round.dual;
  const bool deletes = round.deleteUpTo > -kInfinity && dual.isPriced;
  if (!round.decisions.empty()) {
    Buffer<std::uint8_t> deleted =
        deletes ? slackRule(dual, round.deleteUpTo) : Buffer<std::uint8_t>(dual.graph.edgeCount(), 0);
    round.dual = std::make_shared<Dual>(branch(dual, round.decisions, std::move(deleted)));
  } else if (deletes) {
    const Buffer<std::uint8_t> deleted = slackRule(dual, round.deleteUpTo);
    if (std::count(deleted.begin(), deleted.end(), 0) < round.compactBelow) {
      dual = restrictDual(dual, deleted);
    } else {
      deleteEdges(dual, deleted);
    }
  }
}

void run(Round& round, Crew& crew, Stop stop) {
  narrow(round);
  Dual& dual = *round.dual;
  setStep(dual, round.step);
  if (!dual.isInfeasible) sweep(dual, round.sweeps, stop);
  round.bound = priceEdges(dual, round.reach, crew, stop);
  if (round.bound <= round.cutoff) return;
  if (round.moves != kNone) round.tree = readTree(dual, round.moves, stop);
  double weight = 0;
  for (Index& edge : round.tree) weight += dual.graph.weight[std::exchange(edge, dual.graph.inputEdge[edge])];
  // The caller has the last word, but all but certainly asks for no further round.
  const bool isProven = round.bound <= weight * (1 + 1e-10);
  if (dual.isPriced && !isProven) renewWorkingSet(dual, round.perColor, round.reach);
}

}  // namespace

void runRounds(std::span<Round> rounds, Crew& crew, Stop stop) {
  if (rounds.size() == 1) return run(rounds[0], crew, stop);
  // The longest first, so that the threads finish together.
  Buffer<std::pair<double, Index>> order;
  for (const Round& round : rounds) {
    const double size = static_cast<double>(round.dual->bytes());
    order.emplace_back(-size * (round.sweeps + (round.decisions.empty() ? 0 : 8)), static_cast<Index>(order.size()));
  }
  std::sort(order.begin(), order.end());
  crew.forEach(static_cast<Index>(rounds.size()), [&](Index turn) {
    Crew alone;
    run(rounds[order[turn].second], alone, stop);
  });
}

}  // namespace fragtree
