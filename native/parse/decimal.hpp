#pragma once

#include <array>
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace fragtree {

using Byte = std::uint8_t;

inline bool isDigit(Byte byte) { return static_cast<Byte>(byte - '0') < 10; }

// The double nearest to any well-formed number without a sign, by way of the C library.
double convertSlowly(const Byte* begin, const Byte* end);

namespace decimal {

inline constexpr int kLargestExactPower = 22;
inline constexpr auto kPowersOfTen = [] {
  std::array<double, kLargestExactPower + 1> powers{1};
  for (std::size_t power = 1; power < powers.size(); ++power) powers[power] = 10 * powers[power - 1];
  return powers;
}();

// The value of eight digits, read as one word; −1 if these bytes are anything else.
inline std::int64_t eightDigits(const Byte* at) {
  if constexpr (std::endian::native != std::endian::little) return -1;
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  word ^= '0' * kEachByte;
  if (((word | (word + 0x76 * kEachByte)) & (0x80 * kEachByte)) != 0) return -1;  // Some byte is above 9.
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return static_cast<std::int64_t>((word * 10000 + (word >> 32)) & 0xffffffff);
}

// a · b − product exactly, where product is the rounded a · b (Dekker).
inline double productError(double a, double b, double product) {
  const auto upperHalf = [](double value) { return 134217729 * value - (134217729 * value - value); };
  const double upperA = upperHalf(a);
  const double upperB = upperHalf(b);
  return upperA * upperB - product + upperA * (b - upperB) + (a - upperA) * upperB + (a - upperA) * (b - upperB);
}

// The double nearest to (digits + f) / power, where f is 0 or, if digits were cut off, unknown in [0, 1); NaN if that
// is too close to call. The remainder of a rounded division is exact, so quotient + remainder / power is off only by
// the roundings in its small second term. If both ends of an interval around it round alike, so does the true value.
inline double divide(std::uint64_t digits, bool isCutOff, double power) {
  const auto high = static_cast<double>(digits);
  const auto low = static_cast<double>(static_cast<std::int64_t>(digits - static_cast<std::uint64_t>(high)));
  const double quotient = high / power;
  const double product = quotient * power;
  const double remainder = high - product - productError(quotient, power, product) + low;
  const double doubt = std::abs(remainder) * 0x1p-48 + (isCutOff ? 1.001 : 0);
  const double inverse = 1 / power;
  const double result = quotient + (remainder - doubt) * inverse;
  return result == quotient + (remainder + doubt) * inverse ? result : NAN;
}

// Moves past an exponent such as e-12, if there is one, and adds it to `exponent`. Absurd ones saturate.
inline const Byte* readExponent(const Byte* at, const Byte* end, std::int64_t& exponent) {
  if (at == end || (*at | 0x20) != 'e') return at;
  const Byte* next = at + 1;
  const bool isNegative = next != end && *next == '-';
  if (next != end && (isNegative || *next == '+')) ++next;
  if (next == end || !isDigit(*next)) return at;
  std::int64_t size = 0;
  for (; next != end && isDigit(*next); ++next) {
    if (size < 1'000'000'000'000) size = 10 * size + (*next - '0');
  }
  exponent += isNegative ? -size : size;
  return next;
}

}  // namespace decimal

// Reads a number such as -1.5e3, correctly rounded, and moves `cursor` past it. NaN if there is none.
inline double readDecimal(const Byte*& cursor, const Byte* end) {
  constexpr std::uint64_t kRoomForADigit = 1'000'000'000'000'000'000;
  const Byte* at = cursor;
  const bool isNegative = at != end && *at == '-';
  if (at != end && (isNegative || *at == '+')) ++at;

  const Byte* const begin = at;
  std::uint64_t digits = 0;
  std::int64_t exponent = 0;
  bool isCutOff = false;
  const auto append = [&](Byte digit) {
    if (digits < kRoomForADigit) {
      digits = 10 * digits + (digit - '0');
    } else {
      isCutOff = true;
      ++exponent;
    }
  };
  for (; at != end && isDigit(*at); ++at) append(*at);
  if (at != end && *at == '.') {
    const Byte* const point = at++;
    for (; end - at >= 8 && digits < kRoomForADigit / 10'000'000; at += 8) {
      const std::int64_t eight = decimal::eightDigits(at);
      if (eight < 0) break;
      digits = digits * 100'000'000 + eight;
    }
    for (; at != end && isDigit(*at); ++at) append(*at);
    exponent -= at - point - 1;
    if (at - begin == 1) return NAN;
  }
  if (at == begin) return NAN;
  cursor = decimal::readExponent(at, end, exponent);

  double value = NAN;
  if (FLT_EVAL_METHOD == 0 && exponent <= 0 && exponent >= -decimal::kLargestExactPower) {
    value = decimal::divide(digits, isCutOff, decimal::kPowersOfTen[-exponent]);
  }
  if (std::isnan(value)) value = convertSlowly(begin, cursor);
  return isNegative ? -value : value;
}

}  // namespace fragtree
