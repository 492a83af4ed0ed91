#include <algorithm>

#include "reduce/kernels.hpp"
#include "support/dispatch.hpp"

namespace fragtree::reduce {
namespace {

// An edge that is still standing, as a possible child edge of its tail.
struct Child {
  double gain;  // π: the most that it adds, with its branch.
  // Its implied colours are a range of one pool, and start with the colour of its head.
  Index firstColor;
  Index endColor;
};

// Up to this length, counting each child's betters, which takes no branch, beats sorting.
constexpr Index kLongestRanking = 128;

template <int N>
void sortByFallingGain(std::span<Child> children) {
  const auto count = static_cast<Index>(children.size());
  if (count > kLongestRanking) {
    std::sort(children.begin(), children.end(), [](const Child& a, const Child& b) {
      return a.gain > b.gain || (a.gain == b.gain && a.firstColor < b.firstColor);
    });
    return;
  }
  Child unsorted[kLongestRanking];
  double gains[kLongestRanking + N];
  Index ties[kLongestRanking];
  for (Index child = 0; child < count; ++child) {
    unsorted[child] = children[child];
    gains[child] = children[child].gain;
    ties[child] = 0;
  }
  store(gains + count, Lanes<N>{});
  for (Index block = 0; block < count; block += N) {
    const Lanes<N> own = load<N>(gains + block);
    Lanes<N> betters{};
    for (Index other = 0; other < count; ++other) betters = own < gains[other] ? betters + 1 : betters;
    double ranks[N];
    store(ranks, betters);
    for (Index child = block; child < std::min(count, block + N); ++child) {
      const auto rank = static_cast<Index>(ranks[child - block]);
      children[rank + ties[rank]++] = unsorted[child];
    }
  }
}

class Implications {
 public:
  explicit Implications(Reducer& reducer)
      : graph_(reducer.graph()),
        weight_(reducer.roundedWeights()),
        upper_(reducer.upper),
        children_(graph_.edgeCount()),
        childCount_(graph_.vertexCount()),
        totalGain_(graph_.vertexCount()),
        colors_(graph_.colorCount, Color{}) {
    pool_.reserve(2 * graph_.edgeCount());
  }

  // Call it bottom-up. It judges the edges that leave the vertex.
  template <int N>
  Outcome visit(Index vertex, std::uint8_t* marks, Stop& stop) {
    Child* children = children_.data() + graph_.firstOut[vertex];
    Index count = 0;
    double total = 0;
    for (Index edge = graph_.firstOut[vertex]; edge < graph_.firstOut[vertex + 1]; ++edge) {
      if (!fitsTable(1, pool_.size())) return Outcome::tooLarge;
      if (stop.reachedAfter(std::exchange(work_, 1))) return Outcome::stopped;
      const auto firstColor = static_cast<Index>(pool_.size());
      pool_.push_back(graph_.color[graph_.head[edge]]);
      if (weight_[edge] < 0 && !canPay(edge)) {
        marks[edge] = 1;
        pool_.resize(firstColor);
        continue;
      }
      const double gain = larger(0.0, weight_[edge] + upper_[graph_.head[edge]]);
      children[count++] = {gain, firstColor, static_cast<Index>(pool_.size())};
      total += gain;
    }
    sortByFallingGain<N>({children, children + count});
    childCount_[vertex] = count;
    totalGain_[vertex] = total;
    return Outcome::done;
  }

 private:
  // Each stamp names the edge for which the colour was last implied, seen at a head, or counted.
  struct Color {
    Index impliedBy = kNone;
    Index headFor = kNone;
    Index countedFor = kNone;
    Index count = 0;
  };

  // Whether the children of a negative edge's head may pay for it. Appends the colours that they must bring.
  bool canPay(Index edge) {
    const Index vertex = graph_.head[edge];
    std::span<const Child> children(children_.data() + graph_.firstOut[vertex], childCount_[vertex]);
    const double spare = weight_[edge] + totalGain_[vertex];
    double balance = weight_[edge];
    for (; !children.empty() && children[0].gain > spare; children = children.subspan(1)) {
      balance += children[0].gain;
      work_ += children[0].endColor - children[0].firstColor;
      for (Index entry = children[0].firstColor; entry < children[0].endColor; ++entry) {
        const Index color = pool_[entry];
        if (std::exchange(colors_[color].impliedBy, edge) == edge) return false;
        pool_.push_back(color);
      }
    }
    Index needed = 0;
    for (const Child& child : children) {
      if (balance >= 0) break;
      if (clashes(child, edge)) continue;
      balance += child.gain;
      ++needed;
    }
    return balance >= 0 && (needed == 0 || canChoose(children, needed, edge));
  }

  bool clashes(const Child& child, Index edge) {
    work_ += child.endColor - child.firstColor;
    for (Index entry = child.firstColor; entry < child.endColor; ++entry) {
      if (colors_[pool_[entry]].impliedBy == edge) return true;
    }
    return false;
  }

  // Whether `needed` of the children that do not clash may be free of common colours. A colour that all but
  // needed − 1 of them bring is implied; one that fewer lack would come twice.
  bool canChoose(std::span<const Child> children, Index needed, Index edge) {
    Index candidates = 0;
    Index headColors = 0;
    Index mostCommon = 0;
    counted_.clear();
    for (const Child& child : children) {
      if (clashes(child, edge)) continue;
      ++candidates;
      headColors += std::exchange(colors_[pool_[child.firstColor]].headFor, edge) != edge ? 1 : 0;
      for (Index entry = child.firstColor; entry < child.endColor; ++entry) {
        Color& color = colors_[pool_[entry]];
        if (std::exchange(color.countedFor, edge) != edge) {
          color.count = 0;
          counted_.push_back(pool_[entry]);
        }
        mostCommon = std::max(mostCommon, ++color.count);
      }
      if (headColors >= needed && candidates - mostCommon >= needed) return true;
    }
    if (headColors < needed || candidates - mostCommon < needed - 1) return false;
    for (const Index color : counted_) {
      if (colors_[color].count == mostCommon) pool_.push_back(color);
    }
    return true;
  }

  const Instance& graph_;
  const Buffer<double>& weight_;
  const Buffer<double>& upper_;
  Buffer<Child> children_;  // Each vertex's, where its edges are, by falling gain.
  Buffer<Index> childCount_;
  Buffer<double> totalGain_;
  Buffer<Color> colors_;
  Buffer<Index> pool_;
  Buffer<Index> counted_;
  std::int64_t work_ = 0;
};

}  // namespace

// No branch of an optimal tree is negative, so a negative edge needs children that pay for it. Those without which it
// cannot be paid are forced, and the colours that they imply are implied by the edge, too. The edge is deleted if the
// children that it needs must share a colour. Weights are rounded up, so a branch that pays always seems to.
// O(Δk) per negative edge at worst, for out-degree Δ; mostly O(1).
Outcome impliedEdgeRule(Reducer& reducer, Stop& stop) {
  Implications implications(reducer);
  Buffer<std::uint8_t> marks(reducer.graph().edgeCount(), 0);
  Outcome outcome = Outcome::done;
  vectorized([&]<int N>(Width<N>) {
    for (Index vertex = reducer.graph().vertexCount() - 1; vertex >= 0 && outcome == Outcome::done; --vertex) {
      outcome = implications.visit<N>(vertex, marks.data(), stop);
    }
  });
  reducer.graph().deleteEdges(marks);
  return outcome;
}

}  // namespace fragtree::reduce
