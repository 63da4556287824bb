// The greedy move on a row in doubles that has a probability for each state. It allocates nothing,
// and so serves the millions of tiny models that a simulation solves.
#pragma once

#include <span>

#include "rmdp/ambiguity/greedy_move.hpp"
#include "rmdp/model.hpp"

namespace rmdp {

/// The share of a radius that counts as dust.
inline constexpr double kDenseDust = 0x1p-48;

/// Turns a nominal row into the worst of its ball. `order` has the states by rising value.
inline void worsen(std::span<double> row, double radius, Support support,
                   std::span<const Index> order) {
  auto receiver = order.begin();
  while (support == Support::nominal && row[*receiver] == 0) ++receiver;
  auto donor = order.end();
  const auto next_donor = [&] {
    return Transfer<double>{--donor == receiver ? nullptr : &row[*donor], &row[*receiver]};
  };
  greedy_move(radius, kDenseDust * radius, next_donor);
}

/// The same under full support, for values that have not been put in order.
inline void worsen(std::span<double> row, double radius, std::span<const double> value) {
  const auto receiver = static_cast<std::size_t>(std::ranges::min_element(value) - value.begin());
  const auto next_donor = [&] {
    std::size_t donor = receiver;
    for (std::size_t s = 0; s < value.size(); ++s) {
      if (row[s] > 0 && value[s] > value[donor]) donor = s;
    }
    return Transfer<double>{donor == receiver ? nullptr : &row[donor], &row[receiver]};
  };
  greedy_move(radius, kDenseDust * radius, next_donor);
}

}  // namespace rmdp
