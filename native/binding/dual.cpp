#include "dual/dual.hpp"

#include <cmath>

#include "binding/call.hpp"

namespace fragtree::binding {
namespace {

std::shared_ptr<Dual> pricedDual(const Call& call) {
  auto dual = call.object<Dual>(0);
  if (!dual->isPriced) call.refuse(0, "a priced dual");
  return dual;
}

double positive(const Call& call, std::size_t position) {
  const double value = call.number(position);
  if (!(value > 0) || std::isinf(value)) call.refuse(position, "a positive number");
  return value;
}

Napi::Value start(const Call& call) {
  std::optional<Dual> dual = startDual(*call.object<Instance>(0), call.stop(1));
  return dual ? call.handle(std::make_shared<Dual>(std::move(*dual))) : call.env().Undefined();
}

Napi::Value edgeCount(const Call& call) { return call.result(call.object<Dual>(0)->graph.edgeCount()); }

Napi::Value bytes(const Call& call) { return call.result(static_cast<double>(call.object<Dual>(0)->bytes())); }

Napi::Value step(const Call& call) { return call.result(call.object<Dual>(0)->step); }

Napi::Value changeStep(const Call& call) {
  setStep(*call.object<Dual>(0), positive(call, 1));
  return call.env().Undefined();
}

Napi::Value runSweeps(const Call& call) {
  sweep(*call.object<Dual>(0), call.integer(1, 0, 1'000'000), call.stop(2));
  return call.env().Undefined();
}

Napi::Value price(const Call& call) {
  return call.result(priceEdges(*call.object<Dual>(0), positive(call, 1), call.stop(2)));
}

Napi::Value renew(const Call& call) {
  renewWorkingSet(*pricedDual(call), call.integer(1, 1, 256), positive(call, 2));
  return call.env().Undefined();
}

Napi::Value deleteBySlack(const Call& call) {
  const auto dual = pricedDual(call);
  deleteEdges(*dual, slackRule(*dual, call.number(1)));
  return call.env().Undefined();
}

Napi::Value compact(const Call& call) {
  const auto dual = call.object<Dual>(0);
  *dual = restrictDual(*dual, Buffer<std::uint8_t>(dual->graph.edgeCount(), 0));
  return call.env().Undefined();
}

Napi::Value tree(const Call& call) {
  return call.array(readTree(*call.object<Dual>(0), call.integer(1, 0, kMostVertices), call.stop(2)));
}

Napi::Value doubtfulVertex(const Call& call) { return call.result(branchVertex(*call.object<Dual>(0))); }

Napi::Value child(const Call& call) {
  const Index vertex = call.integer(1, 0, kMostVertices);
  return call.handle(std::make_shared<Dual>(branch(*call.object<Dual>(0), vertex, call.integer(2, 0, 1) != 0)));
}

Napi::Value instance(const Call& call) { return call.handle(std::make_shared<Instance>(call.object<Dual>(0)->graph)); }

Napi::Value work(const Call& call) { return call.result(call.object<Dual>(0)->work); }

const Area area{{"dualWork", work},
                {"startDual", start},
                {"dualEdgeCount", edgeCount},
                {"dualBytes", bytes},
                {"dualStep", step},
                {"dualSetStep", changeStep},
                {"dualSweep", runSweeps},
                {"dualPrice", price},
                {"dualRenewWorkingSet", renew},
                {"dualDeleteBySlack", deleteBySlack},
                {"dualCompact", compact},
                {"dualReadTree", tree},
                {"dualBranchVertex", doubtfulVertex},
                {"dualBranch", child},
                {"dualInstance", instance}};

}  // namespace
}  // namespace fragtree::binding
