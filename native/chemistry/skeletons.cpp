// Skeletons that agree in all elements past O form a family, with a grid over N and O. A cell holds the most H and C of
// the roots above it. Families with more atoms pass their grids on to those with one less, and then each cell hears
// from its neighbours above. So only families are hashed, and a skeleton costs a few steps along an array.
#include "chemistry/skeletons.hpp"

#include <algorithm>
#include <vector>

namespace fragtree::chemistry {
namespace {

// Grids are larger than what they hold.
constexpr std::size_t kCellsPerSkeleton = 8;

// Both are −1 below no root.
struct Cell {
  std::int16_t hydrogens = -1;
  std::int16_t carbons = -1;

  void raiseTo(Cell other) {
    hydrogens = std::max(hydrogens, other.hydrogens);
    carbons = std::max(carbons, other.carbons);
  }
};

struct Family {
  int rows = 0;
  int columns = 0;
  std::size_t start = 0;
};

class Families {
 public:
  explicit Families(const FragmentQuery& query) : query_(query) {}

  // Finds the families and the sizes of their grids.
  bool gather(Stop& stop) {
    for (std::size_t root = 0; root < query_.roots.size() / kSlots; root++) {
      const Counts counts = Formula::at(query_.roots, root).counts();
      familyOfRoot_.push_back(offer(counts, counts[kN] + 1, counts[kO] + 1));
    }
    std::size_t cells = 0;
    for (std::size_t atoms = byAtoms_.size(); atoms-- > 0;) {
      for (const Index number : byAtoms_[atoms]) {
        families_[number].start = cells;
        const Family family = families_[number];
        cells += static_cast<std::size_t>(family.rows) * family.columns;
        if (cells > kCellsPerSkeleton * query_.limit || stop.reachedAfter(kSlots)) return false;
        for (int slot = kP; slot < kSlots; slot++) {
          Counts smaller = known_[number].counts();
          if (smaller[slot]-- > 0) heirs_.emplace_back(number, offer(smaller, family.rows, family.columns));
        }
      }
    }
    cells_.assign(cells, Cell{});
    return true;
  }

  bool fill(Stop& stop) {
    for (std::size_t root = 0; root < familyOfRoot_.size(); root++) {
      const Counts counts = Formula::at(query_.roots, root).counts();
      row(families_[familyOfRoot_[root]], counts[kN])[counts[kO]].raiseTo({counts[kH], counts[kC]});
    }
    for (const auto& [giver, heir] : heirs_) {
      const Family& from = families_[giver];
      if (stop.reachedAfter(std::int64_t{from.rows} * from.columns / 4)) return false;
      for (int nitrogens = 0; nitrogens < from.rows; nitrogens++) {
        const Cell* source = row(from, nitrogens);
        Cell* target = row(families_[heir], nitrogens);
        for (int oxygens = 0; oxygens < from.columns; oxygens++) target[oxygens].raiseTo(source[oxygens]);
      }
    }
    return true;
  }

  std::optional<Buffer<Skeleton>> list(double heaviest, Stop& stop) {
    Buffer<Skeleton> skeletons;
    for (Index number = 0; number < known_.size(); number++) {
      appendFamily(number, heaviest, skeletons);
      const std::int64_t work = std::int64_t{families_[number].rows} * families_[number].columns;
      if (std::ssize(skeletons) > query_.limit || stop.reachedAfter(work)) return std::nullopt;
    }
    return skeletons;
  }

 private:
  Cell* row(const Family& family, int nitrogens) {
    return &cells_[family.start + static_cast<std::size_t>(nitrogens) * family.columns];
  }

  Index offer(Counts counts, int rows, int columns) {
    counts[kH] = counts[kC] = counts[kN] = counts[kO] = 0;
    const Index number = known_.add(Formula::of(counts));
    if (number == std::ssize(families_)) {
      std::size_t atoms = 0;
      for (const std::uint8_t count : counts) atoms += count;
      if (atoms >= byAtoms_.size()) byAtoms_.resize(atoms + 1);
      byAtoms_[atoms].push_back(number);
      families_.emplace_back();
    }
    families_[number].rows = std::max(families_[number].rows, rows);
    families_[number].columns = std::max(families_[number].columns, columns);
    return number;
  }

  void appendFamily(Index number, double heaviest, Buffer<Skeleton>& skeletons) {
    const Family& family = families_[number];
    Counts counts = known_[number].counts();
    const int unsaturation = doubledUnsaturation(counts, query_.bonds);
    double ownMass = 0;
    for (int slot = kP; slot < kSlots; slot++) ownMass += counts[slot] * query_.masses[slot];
    for (int nitrogens = family.rows - 1; nitrogens >= 0; nitrogens--) {
      Cell* cells = row(family, nitrogens);
      const Cell* above = row(family, std::min(nitrogens + 1, family.rows - 1));
      Cell most;
      for (int oxygens = family.columns - 1; oxygens >= 0; oxygens--) {
        most.raiseTo(cells[oxygens]);
        most.raiseTo(above[oxygens]);
        cells[oxygens] = most;
        const double mass = ownMass + nitrogens * query_.masses[kN] + oxygens * query_.masses[kO];
        if (most.carbons < 0 || mass > heaviest) continue;
        Skeleton& skeleton = skeletons.emplace_back(
            Skeleton{counts, mass, unsaturation + nitrogens * query_.bonds[kN] + oxygens * query_.bonds[kO]});
        skeleton.counts[kH] = most.hydrogens;
        skeleton.counts[kC] = most.carbons;
        skeleton.counts[kN] = nitrogens;
        skeleton.counts[kO] = oxygens;
      }
    }
  }

  const FragmentQuery& query_;
  FormulaSet known_;
  std::vector<Family> families_;
  std::vector<std::vector<Index>> byAtoms_;
  Buffer<Index> familyOfRoot_;
  // Each family with those that have one atom less. A family is an heir before it gives.
  std::vector<std::pair<Index, Index>> heirs_;
  Buffer<Cell> cells_;
};

}  // namespace

std::optional<Buffer<Skeleton>> listSkeletons(const FragmentQuery& query, double heaviest, Stop& stop) {
  Families families(query);
  if (!families.gather(stop) || !families.fill(stop)) return std::nullopt;
  return families.list(heaviest, stop);
}

}  // namespace fragtree::chemistry
