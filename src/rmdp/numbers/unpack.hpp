// A stored number as a Rational, a Real or a double.
#pragma once

#include <optional>
#include <span>

#include "rmdp/numbers/packed.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// Most numbers have a denominator of one word, and need no detour through a reduced fraction.
inline std::optional<Real> unpack_by_one_word(Packed x) {
  constexpr unsigned kWordPlaces = 18;
  if (!x.is_fraction() && !(x.is_decimal() && x.places() <= kWordPlaces)) return std::nullopt;
  std::uint64_t bottom = x.is_fraction() ? x.bottom() : 1;
  for (unsigned i = 0; x.is_decimal() && i < x.places(); ++i) bottom *= 10;
  Real result(x.is_fraction() ? x.top() : x.mantissa());
  mpfr_div_ui(result.get(), result.get(), bottom, MPFR_RNDN);
  return result;
}

/// Within four roundings of x.
template <class T>
T unpack(const NumberPool& numbers, Packed x) {
  if constexpr (std::is_same_v<T, double>) {
    return numbers.approximate(x);
  } else {
    if constexpr (std::is_same_v<T, Real>) {
      if (auto quick = unpack_by_one_word(x)) return std::move(*quick);
    }
    return T(numbers.exact(x));
  }
}

/// `from` less all of `parts`, within four roundings however much cancels.
template <class T>
T unpack_remainder(const NumberPool& numbers, Packed from, std::span<const Packed> parts) {
  std::optional<Packed> quick = from;
  for (const Packed part : parts) {
    if (quick) quick = short_sum(*quick, part, -1);
  }
  if (quick) return unpack<T>(numbers, *quick);
  Rational left = numbers.exact(from);
  for (const Packed part : parts) left -= numbers.exact(part);
  return keeping_sign<T>(left);
}

}  // namespace rmdp
