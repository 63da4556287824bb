#include "rmdp/learn/counts.hpp"

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/random/binomial.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace batches {
namespace {

/// Calls body(first, size) for the observations of each pair.
template <class Body>
void each_pair(const Counts& counts, Body body) {
  for (std::size_t first = 0, last = 0; first < counts.size(); first = last) {
    while (last < counts.size() && counts[last].row == counts[first].row) ++last;
    body(first, last - first);
  }
}

/// Moves samples from the side with too many, each with the same chance, until `one` has half. No
/// step tells samples apart, so the result is uniform, and each leaves the root of the excess.
void balance(std::span<Observation> one, std::span<Observation> other, RandomStream& stream) {
  const std::uint64_t wanted = (total_of(one) + total_of(other)) / 2;
  for (std::uint64_t held = total_of(one); held != wanted; held = total_of(one)) {
    const std::span<Observation> from = held > wanted ? one : other;
    const std::span<Observation> to = held > wanted ? other : one;
    const std::uint64_t excess = std::max(held, wanted) - std::min(held, wanted);
    const double chance = static_cast<double>(excess) / static_cast<double>(total_of(from));
    for (std::size_t i = 0; i < from.size(); ++i) {
      const std::uint64_t moved = binomial(stream, from[i].count, chance);
      from[i].count -= moved;
      to[i].count += moved;
    }
  }
}

}  // namespace
}  // namespace batches

Counts merged(Counts counts) {
  const auto place = [](const Observation& seen) { return std::pair(seen.row, seen.next); };
  sort_ticking(counts.begin(), counts.end(),
               [&](const Observation& a, const Observation& b) { return place(a) < place(b); });
  std::size_t kept = 0;
  for (const Observation& seen : counts) {
    if (kept > 0 && place(counts[kept - 1]) == place(seen)) {
      counts[kept - 1].count += seen.count;
    } else {
      counts[kept++] = seen;
    }
  }
  counts.resize(kept);
  return counts;
}

std::span<const Observation> observations_of(const Counts& counts, Index row) {
  return {std::ranges::lower_bound(counts, row, {}, &Observation::row),
          std::ranges::upper_bound(counts, row, {}, &Observation::row)};
}

Counts own_counts(const Model& model) {
  const ModelData& data = ModelData::of(model);
  Counts counts;
  for (Index row = 0; row < model.pairs(); ++row) {
    if (data.is_terminal(row)) continue;
    if (exact_sum(data.of_row(data.weight, row), data.numbers) > kMostSamples)
      throw InputError("a pair has more than 10^18 samples");
    for (Index e = data.first_entry[row]; e < data.first_entry[row + 1]; ++e) {
      counts.push_back({row, data.target[e],
                        numerator(data.numbers.exact(data.weight[e])).convert_to<std::uint64_t>()});
    }
  }
  return counts;
}

Counts pooled(Counts one, const Counts& other) {
  one.insert(one.end(), other.begin(), other.end());
  return merged(std::move(one));
}

std::pair<Counts, Counts> halves(const Counts& counts, RandomStream& stream) {
  std::pair<Counts, Counts> both(counts, counts);
  for (Observation& seen : both.first) seen.count = 0;
  batches::each_pair(counts, [&](std::size_t first, std::size_t size) {
    batches::balance({&both.first[first], size}, {&both.second[first], size}, stream);
  });
  return both;
}

std::uint64_t fewest_samples(const Counts& counts) {
  std::uint64_t fewest = counts.empty() ? 1 : UINT64_MAX;
  batches::each_pair(counts, [&](std::size_t first, std::size_t size) {
    fewest = std::min(fewest, total_of({&counts[first], size}));
  });
  return fewest;
}

Samples to_samples(const Model& model, Counts counts) {
  const std::uint64_t size = fewest_samples(counts);
  const ModelData& data = ModelData::of(model);
  for (const Index row : data.terminal_rows) {
    counts.push_back({row, data.target[data.first_entry[row]], 1});
  }
  return {empirical_model(model, merged(std::move(counts))), size};
}

}  // namespace rmdp
