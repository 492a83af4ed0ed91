#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string_view>

#include "graph/instance.hpp"
#include "reduce/grid.hpp"
#include "reduce/live_graph.hpp"
#include "reduce/slide_table.hpp"
#include "reduce/table.hpp"
#include "support/stop.hpp"

namespace fragtree::reduce {

// In the order of OUTCOMES in lib/engine/native/reductions.ts.
enum class Outcome : std::uint8_t { done, stopped, unordered, tooLarge };

// Runs bounds and rules on an instance, and keeps their tables. Every rule keeps each optimal tree that has the fewest
// edges among the optimal ones, so rules may run in any order.
class Reducer {
 public:
  explicit Reducer(std::shared_ptr<Instance> instance) : instance_(std::move(instance)) { dropStaleTables(); }

  // Throws std::invalid_argument for an unknown kernel, and std::logic_error if a table that it reads is missing.
  Outcome run(std::string_view kernel, Stop stop);

  Instance& graph() { return *instance_; }
  const Grid& grid();
  const Buffer<double>& roundedWeights();
  const LiveGraph& live();
  const InEdges& inEdges();

  // U: no tree that starts at v weighs more than upper[v], in rounded weights. It outlives the deletion of edges.
  Buffer<double> upper;
  // L, A and S, by live vertex. Each is set only once it is complete, and dropped when the graph changes.
  std::optional<Table> anchors;
  std::optional<Table> colorAnchors;
  std::optional<SlideTable> slides;

 private:
  void dropStaleTables();

  std::shared_ptr<Instance> instance_;
  // Edges and colours only ever get fewer, so these two counts tell whether the graph has changed.
  Index edgeCount_ = kNone;
  Index colorCount_ = kNone;
  std::optional<Grid> grid_;
  std::optional<Buffer<double>> roundedWeights_;
  std::optional<LiveGraph> live_;
  std::optional<InEdges> inEdges_;
};

template <class T>
const T& required(const std::optional<T>& table) {
  if (!table) throw std::logic_error("A table has not been computed for the present graph");
  return *table;
}

}  // namespace fragtree::reduce
