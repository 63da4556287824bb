#include "rmdp/learn/sampler.hpp"

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/random/binomial.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {

Sampler::Sampler(const Model& model) : model_(model), splits_(model.transitions()) {
  require_balls(model, "the paper");
  const ModelData& data = ModelData::of(model);
  for (std::size_t row = 0; row < model.pairs(); ++row) {
    Rational later = 0;
    for (Index e = data.first_entry[row + 1]; e-- > data.first_entry[row];) {
      const Rational weight = data.numbers.exact(data.weight[e]);
      const Rational both = weight + later;
      splits_[e] = {to_double(std::min(weight, later) / both), later < weight};
      later = both;
    }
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
