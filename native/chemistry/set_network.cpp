// Each row goes through two layers, beside the inputs of the whole. The rows' outputs are added up by their shares, so
// their order and number do not matter (Zaheer et al., "Deep Sets", 2017), and a last layer reads the sum. The cost is
// O(rows · weights). Every sum runs over its inputs in order, so all instruction sets and the twin agree to the bit.
#include "chemistry/set_network.hpp"

#include <algorithm>

#include "support/block.hpp"
#include "support/dispatch.hpp"

namespace fragtree::chemistry {
namespace {

// Entry (row, column) lies at row · rowStep + column · columnStep.
struct Matrix {
  const double* values;
  Index rowStep;
  Index columnStep;
};

template <int W, int Rows>
inline void addRows(const Matrix& a, const double* b, double* sums, Index inner, Index columns) {
  constexpr int kColumns = W == kBlock ? kUnitBlock : kBlock;
  using Lanes = Block<W, kColumns>;
  for (Index column = 0; column < columns; column += kColumns) {
    Lanes held[Rows];
    for (Index row = 0; row < Rows; row++) held[row] = Lanes::load(&sums[row * columns + column]);
    for (Index at = 0; at < inner; at++) {
      const auto factors = Lanes::load(&b[at * columns + column]);
      for (Index row = 0; row < Rows; row++) {
        held[row] = held[row] + Lanes::all(a.values[row * a.rowStep + at * a.columnStep]) * factors;
      }
    }
    for (Index row = 0; row < Rows; row++) held[row].store(&sums[row * columns + column]);
  }
}

// sums += a · b. Several rows at once, whose sums stay in registers.
template <int W>
inline void addProduct(Matrix a, const double* b, double* sums, Index rows, Index inner, Index columns) {
  constexpr Index kRows = W > 2 ? 4 : 2;
  for (Index row = 0; row < rows;) {
    const Matrix rest{&a.values[row * a.rowStep], a.rowStep, a.columnStep};
    if (row + kRows <= rows) {
      addRows<W, kRows>(rest, b, &sums[row * columns], inner, columns);
      row += kRows;
    } else {
      addRows<W, 1>(rest, b, &sums[row * columns], inner, columns);
      row++;
    }
  }
}

// Where each part of the weights starts.
struct Places {
  Index wholeToFirst, rowToFirst, secondBias, firstToSecond, lastBias, wholeToLast, secondToLast, output;

  explicit Places(const SetShape& shape)
      : wholeToFirst(shape.firstUnits),
        rowToFirst(wholeToFirst + shape.wholeInputs * shape.firstUnits),
        secondBias(rowToFirst + shape.rowInputs * shape.firstUnits),
        firstToSecond(secondBias + shape.secondUnits),
        lastBias(firstToSecond + shape.firstUnits * shape.secondUnits),
        wholeToLast(lastBias + shape.lastUnits),
        secondToLast(wholeToLast + shape.wholeInputs * shape.lastUnits),
        output(secondToLast + shape.secondUnits * shape.lastUnits) {}
};

template <int W>
class Pass {
 public:
  Pass(const SetShape& shape, std::span<const double> inputs)
      : shape_(shape),
        at_(shape),
        whole_(inputs.data()),
        rowInputs_(whole_ + shape.wholeInputs),
        rows_(static_cast<Index>(inputs.size() - shape.wholeInputs) / shape.rowInputs),
        units_(static_cast<std::size_t>(rows_ + 1) * (shape.firstUnits + shape.secondUnits) + shape.lastUnits),
        common_(units_.data()),
        first_(common_ + shape.firstUnits),
        second_(&first_[rows_ * shape.firstUnits]),
        pooled_(&second_[rows_ * shape.secondUnits]),
        last_(pooled_ + shape.secondUnits) {}

  inline double forward(const double* weights) {
    const auto [wholeInputs, rowInputs, firstUnits, secondUnits, lastUnits] = shape_;
    std::copy_n(weights, firstUnits, common_);
    addProduct<W>({whole_, 0, 1}, weights + at_.wholeToFirst, common_, 1, wholeInputs, firstUnits);
    repeat(common_, firstUnits, first_);
    addProduct<W>({rowInputs_, rowInputs, 1}, weights + at_.rowToFirst, first_, rows_, rowInputs, firstUnits);
    rectify(first_, rows_ * firstUnits);
    repeat(weights + at_.secondBias, secondUnits, second_);
    addProduct<W>({first_, firstUnits, 1}, weights + at_.firstToSecond, second_, rows_, firstUnits, secondUnits);
    rectify(second_, rows_ * secondUnits);
    std::fill_n(pooled_, secondUnits, 0.0);
    addProduct<W>({rowInputs_, 0, rowInputs}, second_, pooled_, 1, rows_, secondUnits);
    std::copy_n(weights + at_.lastBias, lastUnits, last_);
    addProduct<W>({whole_, 0, 1}, weights + at_.wholeToLast, last_, 1, wholeInputs, lastUnits);
    addProduct<W>({pooled_, 0, 1}, weights + at_.secondToLast, last_, 1, secondUnits, lastUnits);
    rectify(last_, lastUnits);
    double output = 0;
    for (Index unit = 0; unit < lastUnits; unit++) output += last_[unit] * weights[at_.output + unit];
    return output;
  }

  // After `forward`. From the last layer back, each unit's value gives way to its slope.
  inline void backward(const double* weights, double slope, double* gradient) {
    const auto [wholeInputs, rowInputs, firstUnits, secondUnits, lastUnits] = shape_;
    for (Index unit = 0; unit < lastUnits; unit++) {
      gradient[at_.output + unit] += slope * last_[unit];
      last_[unit] = last_[unit] > 0 ? slope * weights[at_.output + unit] : 0;
    }
    addSums(last_, 1, lastUnits, gradient + at_.lastBias);
    addProduct<W>({whole_, 1, 0}, last_, gradient + at_.wholeToLast, wholeInputs, 1, lastUnits);
    addProduct<W>({pooled_, 1, 0}, last_, gradient + at_.secondToLast, secondUnits, 1, lastUnits);
    const Buffer<double> pooled = passBack(last_, 1, weights + at_.secondToLast, secondUnits, lastUnits);
    for (Index row = 0; row < rows_; row++) {
      double* second = &second_[row * secondUnits];
      const double share = rowInputs_[row * rowInputs];
      for (Index unit = 0; unit < secondUnits; unit++) second[unit] = second[unit] > 0 ? share * pooled[unit] : 0;
    }
    addSums(second_, rows_, secondUnits, gradient + at_.secondBias);
    addProduct<W>({first_, 1, firstUnits}, second_, gradient + at_.firstToSecond, firstUnits, rows_, secondUnits);
    const Buffer<double> first = passBack(second_, rows_, weights + at_.firstToSecond, firstUnits, secondUnits);
    for (Index unit = 0; unit < rows_ * firstUnits; unit++) first_[unit] = first_[unit] > 0 ? first[unit] : 0;
    addProduct<W>({rowInputs_, 1, rowInputs}, first_, gradient + at_.rowToFirst, rowInputs, rows_, firstUnits);
    std::fill_n(common_, firstUnits, 0.0);
    addSums(first_, rows_, firstUnits, common_);
    addSums(common_, 1, firstUnits, gradient);
    addProduct<W>({whole_, 1, 0}, common_, gradient + at_.wholeToFirst, wholeInputs, 1, firstUnits);
  }

 private:
  inline void repeat(const double* values, Index count, double* into) const {
    for (Index row = 0; row < rows_; row++) {
      for (Index at = 0; at < count; at += kBlock) Block<W>::load(values + at).store(&into[row * count + at]);
    }
  }

  static inline void rectify(double* values, Index count) {
    for (Index at = 0; at < count; at += kBlock)
      larger(Block<W>::load(values + at), Block<W>::all(0)).store(values + at);
  }

  static inline void addSums(const double* values, Index rows, Index columns, double* sums) {
    constexpr double kOne = 1;
    addProduct<W>({&kOne, 0, 0}, values, sums, 1, rows, columns);
  }

  // The slopes of a layer's inputs, from those of its units.
  static inline Buffer<double> passBack(const double* slopes, Index rows, const double* weights, Index inputs,
                                        Index units) {
    Buffer<double> transposed(static_cast<std::size_t>(inputs) * units);
    for (Index unit = 0; unit < units; unit++) {
      for (Index input = 0; input < inputs; input++) transposed[unit * inputs + input] = weights[input * units + unit];
    }
    Buffer<double> result(static_cast<std::size_t>(rows) * inputs, 0);
    addProduct<W>({slopes, units, 1}, transposed.data(), result.data(), rows, units, inputs);
    return result;
  }

  SetShape shape_;
  Places at_;
  const double* whole_;
  const double* rowInputs_;
  Index rows_;
  Buffer<double> units_;
  // What the bias and the whole give the first layer of every row.
  double* common_;
  double* first_;
  double* second_;
  double* pooled_;
  double* last_;
};

}  // namespace

double judgeSet(const SetShape& shape, std::span<const double> weights, std::span<const double> inputs) {
  return vectorized([&](auto width) {
    Pass<decltype(width)::value> pass(shape, inputs);
    const std::size_t size = shape.weightCount();
    double sum = 0;
    double networks = 0;
    for (std::size_t start = 0; start < weights.size(); start += size, networks++) sum += pass.forward(&weights[start]);
    return sum / networks;
  });
}

void addSetGradient(const SetShape& shape, std::span<const double> weights, std::span<const double> inputs,
                    double slope, std::span<double> gradient) {
  vectorized([&](auto width) {
    Pass<decltype(width)::value> pass(shape, inputs);
    pass.forward(weights.data());
    pass.backward(weights.data(), slope, gradient.data());
  });
}

}  // namespace fragtree::chemistry
