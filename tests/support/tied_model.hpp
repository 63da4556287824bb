// Tiny models full of ties.
#pragma once

#include "rmdp/model.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp::test {

/// Three states of two actions. Few rows pay, and every number is a multiple of 1/4, except that
/// some are off by `nudge` in one direction or the other.
inline Model tied_model(std::uint64_t seed, const Rational& nudge = 0) {
  RandomStream stream(seed, 0);
  const auto draw = [&](Index bound) { return static_cast<Index>(stream.below(bound)); };
  const auto sign_or_zero = [&](Index rarity) {
    return draw(rarity) == 0 ? static_cast<int>(draw(3)) - 1 : 0;
  };
  const auto pay = [&] {
    const int whole = sign_or_zero(5);
    return whole + nudge * sign_or_zero(5);
  };
  ModelBuilder builder(3);
  for (Index i = 0; i < 6; ++i) {
    const Rational chance = Rational(1, 2) + nudge * sign_or_zero(2);
    Row row{pay(), {{draw(3), chance, pay()}, {draw(3), 1 - chance}}};
    if (draw(2) == 0) {
      row.radius = Rational(draw(3), 4);
      row.radius = abs(row.radius + nudge * sign_or_zero(2));
    }
    builder.add(i / 2, std::move(row));
  }
  return builder.build().with_support(draw(2) == 0 ? Support::full : Support::nominal);
}

}  // namespace rmdp::test
