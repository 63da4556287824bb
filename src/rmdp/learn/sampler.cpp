#include "rmdp/learn/sampler.hpp"

#include <numeric>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/random/binomial.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {

namespace sampler {
namespace {

/// The weights as whole numbers in the same proportion, if doubles hold those and their sum.
bool scale_to_doubles(std::span<const Packed> weights, std::vector<double>& whole) {
  constexpr double kExact = 0x1p53;
  constexpr unsigned kMostPlaces = 15;
  const auto bottom = [](Packed x) {
    std::int64_t power = x.is_fraction() ? x.bottom() : 1;
    for (unsigned i = 0; x.is_decimal() && i < x.places(); ++i) power *= 10;
    return power;
  };
  std::int64_t common = 1;
  for (const Packed x : weights) {
    if (!x.is_fraction() && x.places() > kMostPlaces) return false;
    const std::int64_t factor = bottom(x) / std::gcd(common, bottom(x));
    if (static_cast<double>(common) * static_cast<double>(factor) >= kExact) return false;
    common *= factor;
  }
  whole.clear();
  for (const Packed x : weights) {
    const std::int64_t factor = common / bottom(x);
    whole.push_back(static_cast<double>(x.is_fraction() ? x.top() : x.mantissa()) *
                    static_cast<double>(factor));
  }
  return std::accumulate(whole.begin(), whole.end(), 0.) < kExact;
}

}  // namespace
}  // namespace sampler

void require_no_intervals(const Model& model) {
  if (!model.has_intervals()) return;
  throw InputError(
      "learning is about balls, and the model has intervals; rmdp solve and rmdp audit take those");
}

Sampler::Sampler(const Model& model) : model_(model), splits_(model.transitions()) {
  require_no_intervals(model);
  const ModelData& data = ModelData::of(model);
  std::vector<double> whole;
  std::vector<Rational> exact;
  for (Index row = 0; row < model.pairs(); ++row) {
    const auto split = [&]<class T>(const std::vector<T>& weights) {
      T later = 0;
      for (std::size_t i = weights.size(); i-- > 0;) {
        const T both = weights[i] + later;
        const T chance = std::min(weights[i], later) / both;
        splits_[data.first_entry[row] + i] = {to_double(chance), later < weights[i]};
        later = both;
      }
    };
    tick();
    const std::span<const Packed> weights = data.of_row(data.weight, row);
    if (sampler::scale_to_doubles(weights, whole)) {
      split(whole);
      continue;
    }
    exact.clear();
    for (const Packed weight : weights) exact.push_back(data.numbers.exact(weight));
    split(exact);
  }
}

template <class Record>
void Sampler::draw_row(RandomStream& stream, Index row, std::uint64_t n, Record record) const {
  const ModelData& data = ModelData::of(model_);
  std::uint64_t left = n;
  tick(data.first_entry[row + 1] - data.first_entry[row]);
  for (Index e = data.first_entry[row]; e < data.first_entry[row + 1]; ++e) {
    const std::uint64_t drawn = binomial(stream, left, splits_[e].chance);
    const std::uint64_t count = splits_[e].of_missing ? left - drawn : drawn;
    record(Observation{row, data.target[e], count});
    left -= count;
  }
}

template <class Record>
void Sampler::draw_rows(RandomStream& stream, std::uint64_t n, Record record) const {
  const std::size_t pairs = model_.pairs();
  for (Index row = 0; row < pairs; ++row) draw_row(stream, row, n, record);
}

Observation Sampler::step(RandomStream& stream, Index row) const {
  Observation taken;
  draw_row(stream, row, 1, [&](const Observation& seen) {
    if (seen.count > 0) taken = seen;
  });
  return taken;
}

void Sampler::draw(RandomStream& stream, std::uint64_t n,
                   std::vector<std::uint64_t>& counts) const {
  counts.clear();
  draw_rows(stream, n, [&](const Observation& seen) { counts.push_back(seen.count); });
}

void Sampler::draw(RandomStream& stream, std::uint64_t n, DenseMdp& empirical) const {
  const std::size_t states = empirical.states();
  draw_rows(stream, n, [&](const Observation& seen) {
    empirical.kernel[seen.row * states + seen.next] =
        static_cast<double>(seen.count) / static_cast<double>(n);
  });
}

Counts Sampler::observe(RandomStream& stream, std::uint64_t n) const {
  Counts observations;
  observations.reserve(splits_.size());
  draw_rows(stream, n, [&](const Observation& seen) { observations.push_back(seen); });
  return observations;
}

Model Sampler::draw(RandomStream& stream, std::uint64_t n) const {
  return empirical_model(model_, observe(stream, n));
}

}  // namespace rmdp
