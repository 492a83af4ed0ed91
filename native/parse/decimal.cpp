#include "parse/decimal.hpp"

#include <cstdlib>
#include <string>

namespace fragtree {

// Not every standard library has from_chars for doubles. strtod heeds the locale's decimal point, so it gets none.
double convertSlowly(const Byte* begin, const Byte* end) {
  // No halfway point between two doubles has this many digits, so beyond them only "not all zero" matters.
  constexpr std::size_t kMostDigits = 800;
  std::string text = "0";
  std::int64_t exponent = 0;
  bool isFraction = false;
  bool hasTail = false;
  const Byte* at = begin;
  for (; at != end && (isDigit(*at) || *at == '.'); ++at) {
    if (*at == '.') {
      isFraction = true;
      continue;
    }
    if (isFraction) --exponent;
    if (text.size() > kMostDigits) {
      hasTail |= *at != '0';
      ++exponent;
    } else if (*at != '0' || text.size() > 1) {
      text += static_cast<char>(*at);
    }
  }
  decimal::readExponent(at, end, exponent);
  text += hasTail ? "1e" : "0e";
  text += std::to_string(exponent - 1);
  return std::strtod(text.c_str(), nullptr);
}

}  // namespace fragtree
