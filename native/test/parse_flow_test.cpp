#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "flow/separation.hpp"
#include "parse/decimal.hpp"
#include "parse/graph_rows.hpp"

namespace fragtree {
namespace {

// Every text gets a block of exactly its size, so that the sanitizer sees any read past the end.
std::vector<Byte> bytesOf(const std::string& text) { return {text.begin(), text.end()}; }

TEST_CASE("readDecimal agrees with strtod on random characters") {
  std::mt19937 random(1);
  const std::string alphabet = "01234567890123456789012345678900099.-+e";
  for (int round = 0; round < 50'000; ++round) {
    std::string text(random() % 30, ' ');
    for (char& character : text) character = alphabet[random() % alphabet.size()];
    const auto bytes = bytesOf(text);
    const Byte* cursor = bytes.data();
    const double value = readDecimal(cursor, bytes.data() + bytes.size());
    char* end = nullptr;
    const double expected = std::strtod(text.c_str(), &end);
    REQUIRE(cursor - bytes.data() == end - text.c_str());
    REQUIRE((end == text.c_str() ? std::isnan(value) : value == expected));
  }
}

TEST_CASE("readGraphRows stays inside cut and mutated texts") {
  std::mt19937 random(2);
  const std::string clean = "0 0\n1 1\r\n2 1\n0 1 -1.5e+3\n1 2 .25";
  for (int round = 0; round < 20'000; ++round) {
    auto bytes = bytesOf(round % 2 == 0 ? clean : clean.substr(0, 1 + random() % clean.size()));
    if (round > 0) bytes[random() % bytes.size()] = "0123456789 \n-.e\xff"[random() % 16];
    std::vector<Index> colors(3);
    std::vector<Index> from(2);
    std::vector<Index> to(2);
    std::vector<double> weights(2);
    const RowsRead read = readGraphRows(bytes, 2, {colors, from, to, weights});
    REQUIRE(read.offset <= bytes.size());
    if (round == 0) REQUIRE(read.count == 5);
    if (read.count < 5) continue;
    const bool hasCycle = from[0] == to[0] || from[1] == to[1] || (from[0] == to[1] && from[1] == to[0]);
    REQUIRE(isAcyclic(3, from, to) == !hasCycle);
  }
}

TEST_CASE("each separated cut carries just the maximum flow") {
  std::mt19937 random(3);
  int cuts = 0;
  for (int round = 0; round < 500; ++round) {
    const auto below = [&](Index count) { return static_cast<Index>(random() % count); };
    const Index vertexCount = 2 + below(40);
    std::vector<Index> color(vertexCount, 0);
    for (Index vertex = 1; vertex < vertexCount; ++vertex) color[vertex] = 1 + below(9);
    std::vector<Index> from;
    std::vector<Index> to;
    std::vector<double> capacity;
    for (Index edge = below(4 * vertexCount); edge > 0; --edge) {
      from.push_back(below(vertexCount));
      to.push_back(below(vertexCount));
      capacity.push_back(below(9) / 8.0);
    }
    Stop never;
    const Separation found = separateCuts({color, 10, from, to, capacity}, 1e-6, never);
    for (Index target = 1; target < 10; ++target) {
      const auto begin = found.members.begin() + found.first[target];
      const auto end = found.members.begin() + found.first[target + 1];
      if (begin == end) continue;
      const auto isInside = [&](Index vertex) { return color[vertex] == target || std::count(begin, end, vertex) > 0; };
      double entering = 0;
      for (std::size_t edge = 0; edge < from.size(); ++edge) {
        if (!isInside(from[edge]) && isInside(to[edge])) entering += capacity[edge];
      }
      REQUIRE(entering == found.flow[target]);
      ++cuts;
    }
  }
  CHECK(cuts > 500);
}

}  // namespace
}  // namespace fragtree
