// The models of rapidcheck.hpp are those of an audit, and shrink by the same edits.
#include <algorithm>

#include "rmdp/audit/shrinker.hpp"
#include "rmdp/detail/drawn.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/random/stream.hpp"

namespace rmdp::detail {
namespace models {
namespace {

Drawn<Model> with_shrinks(auditing::Shrinks shrinks) {
  ModelData data = ModelData::of(auditing::presented(shrinks.model(), shrinks.family()));
  data.support = shrinks.family().support;
  Model model = ShrinkTrace::attached(ModelData::to_model(std::move(data)), shrinks.origins());
  return {std::move(model),
          [shrinks = std::move(shrinks)]() mutable -> std::optional<Drawn<Model>> {
            std::optional<auditing::Shrinks> simpler = shrinks.next();
            if (!simpler) return std::nullopt;
            return with_shrinks(std::move(*simpler));
          }};
}

}  // namespace
}  // namespace models

Drawn<Model> draw_model(const ModelFamily& family, std::uint64_t seed, int size) {
  using auditing::Tuning;
  constexpr int kFullSize = 50;
  // The question is not known yet, so some models suit totals and some suit chances.
  constexpr Tuning kTunings[] = {Tuning::none, Tuning::none, Tuning::idle, Tuning::trap};
  auditing::check_family(family);
  ModelFamily sized = family;
  const auto grown = static_cast<Index>(std::clamp(size, 0, kFullSize));
  sized.most_states = std::min(family.most_states, 2 + family.most_states * grown / kFullSize);
  RandomStream random(seed, 0);
  const Tuning tuning = kTunings[random.below(std::size(kTunings))];
  // The number of a case picks its kind.
  const std::size_t number = random.below(std::size_t{1} << 24);
  const Model model = auditing::generate_case(sized, random.next(), number, tuning).model;
  return models::with_shrinks({model, family});
}

}  // namespace rmdp::detail
