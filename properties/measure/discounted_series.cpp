// The series on seesaws and slowed random models. The names are those of families.hpp.
#include <cmath>

#include "properties/measure/families.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure {
namespace discounted {
namespace {

constexpr double kWide = 0.125;

std::vector<double> ladder(double first, double step, std::size_t count) {
  std::vector<double> values = {first};
  while (values.size() < count) values.push_back(values.back() * step);
  return values;
}

auto random_model(double slowness, double radius) {
  return [=](double /*draws*/) { return slowed_random(slowness, radius); };
}

/// A worse action's value in state 0 is lower by about shortfall × horizon × H/2.
Scenario missing_by(const Seesaw& seesaw, double horizon, double accuracy) {
  return {.model = [=](double) { return seesaw.with_gap(6 * accuracy / (horizon * seesaw.span)); },
          .horizon = horizon,
          .epsilon = accuracy};
}

Scenario batch(const Seesaw& seesaw, double samples) {
  return {.model = seesaw, .horizon = 8 * seesaw.span, .samples = samples};
}

/// The horizon is long enough for nature to hold the sticky state.
Scenario anchored(const std::function<Model(double)>& seesaw, double sigma) {
  return {.model = [=](double draws) { return anchorable(seesaw(draws), sigma); },
          .horizon = 1 / (sigma * std::sqrt(sigma))};
}

/// Hσ runs from about 16 to 2,048, and H0 stays near 12.
Series anchor_series(const std::function<Scenario(double)>& scenario) {
  return {"sticky seesaw, σ = 1/Hσ²", "Hσ", {16, 128, 2048}, [=](double h) {
            return scenario(1 / (h * h));
          }};
}

/// The radius is wide enough for nature to close the way to the higher state.
Scenario uneven(double span, double slowness) {
  const Seesaw seesaw{span, 1 / span};
  const double horizon = 8 * span * slowness;
  return {.model = [=](double draws) { return with_uneven_tie(seesaw(draws), horizon, slowness); },
          .horizon = horizon};
}

/// The worse actions lose from about 0.55 to 1.1 ε_opt, which is far above the noise.
Scenario tolerating(double tolerance) {
  Scenario scenario = missing_by({16}, 128, 1.1 * tolerance / 3);
  scenario.epsilon = 0;
  scenario.surplus = 0x1p34;
  scenario.tolerance = tolerance;
  return scenario;
}

/// Both states can earn 1, so V̂* is constant. The tolerance lets one of them earn 1/2 instead.
Scenario level(double surplus) {
  const Rational half(1, 2);
  ModelBuilder builder(2);
  for (const Index s : {0U, 1U}) {
    for (const Rational& reward : {half, Rational(1)})
      builder.add(s, {reward, {{0, half}, {1, half}}});
  }
  return {.model = [model = builder.build()](double) { return model; },
          .horizon = 8,
          .surplus = surplus,
          .tolerance = 4};
}

/// H0/ε_opt is the shorter of Lemma 29's two horizons.
Scenario tolerant(double span, double epsilon, double surplus) {
  return {.model = Seesaw{span}, .epsilon = epsilon, .surplus = surplus, .tolerance = epsilon / 4};
}

}  // namespace
}  // namespace discounted

SeriesList discounted_series() {
  using namespace discounted;
  const auto from = [](double first) { return ladder(first, 16, 4); };
  return {{"seesaw, σ = 0", "the horizon", from(128),
           [](double t) { return Scenario{.model = Seesaw{16}, .horizon = t}; }},
          {"seesaw, σ = 1/8", "the horizon", from(1024),
           [](double t) {
             return Scenario{.model = Seesaw{128, kWide}, .horizon = t};
           }},
          {"random", "the horizon", from(16),
           [](double t) { return Scenario{.model = random_model(1, 0x1p-5), .horizon = t}; }},
          {"seesaw, σ = 0", "the span", from(4),
           [](double h) { return Scenario{.model = Seesaw{h}, .horizon = 8 * h}; }},
          {"seesaw, horizon H", "the span", from(4),
           [](double h) { return Scenario{.model = Seesaw{h}, .horizon = h}; }},
          {"seesaw, trivial anchor", "the span", ladder(64, 16, 3),
           [](double h) {
             return Scenario{.model = Seesaw{h}, .horizon = h * h, .trivial_anchor = true};
           }},
          {"seesaw, σ = 1/8", "the span", from(16),
           [](double h) {
             return Scenario{.model = Seesaw{h, kWide}, .horizon = 8 * h};
           }},
          {"random, slowed", "the span", from(4),
           [](double h) { return Scenario{.model = random_model(h, 0x1p-5), .horizon = 8 * h}; }},
          {"seesaw", "σ", from(0x1p-15),
           [](double sigma) {
             return Scenario{.model = Seesaw{0x1p15, sigma}, .horizon = 0x1p18};
           }},
          {"seesaw", "N over its least", from(1),
           [](double k) {
             return Scenario{.model = Seesaw{64, 0x1p-6}, .horizon = 512, .surplus = k};
           }},
          {"seesaw", "A", ladder(10, 10, 3),
           [](double a) {
             return Scenario{.model = Seesaw{16, 0, static_cast<Index>(a)}, .horizon = 128};
           }},
          anchor_series([](double sigma) { return anchored(Seesaw{4}, sigma); }),
          {"uneven seesaw", "the span", ladder(16, 16, 3), [](double h) { return uneven(h, 16); }},
          {"uneven seesaw", "the ratio of exits", ladder(4, 16, 3),
           [](double k) { return uneven(64, k); }},
          {"seesaw", "ε_opt", ladder(0x1p-14, 16, 3), tolerating}};
}

SeriesList learned_step_series() {
  using namespace discounted;
  SeriesList series_list = discounted_series();
  series_list.push_back({"seesaw, rare climbs", "A", ladder(2, 10, 3), [](double a) {
                           return Scenario{.model = Seesaw{0x1p16, 0, static_cast<Index>(a)},
                                           .horizon = 8,
                                           .trivial_anchor = true};
                         }});
  series_list.push_back(
      {"seesaw, σ = 1/8", "N over its least", ladder(1, 1024, 3), [](double k) {
         return Scenario{.model = Seesaw{0x1p14, kWide}, .horizon = 0x1p17, .surplus = k};
       }});
  series_list.push_back({"level", "N over its least", ladder(1, 1024, 3), level});
  return series_list;
}

SeriesList accuracy_series() {
  using namespace discounted;
  const auto from = [](double first) { return ladder(first, 256, 3); };
  const auto spanning = [](double radius, bool trivial_anchor) {
    return [=](double h) {
      Scenario scenario = missing_by({h, radius, 2}, 16 * h, h / 4);
      scenario.trivial_anchor = trivial_anchor;
      return scenario;
    };
  };
  return {{"seesaw, σ = 0", "the horizon", from(256),
           [](double t) {
             return missing_by({16, 0, 2}, t, 4);
           }},
          {"seesaw, σ = 0", "the span", from(16), spanning(0, false)},
          {"seesaw, trivial anchor", "the span", from(16), spanning(0, true)},
          {"seesaw, σ = 1/8", "the span", from(16), spanning(kWide, false)},
          {"seesaw", "σ", from(0x1p-19),
           [](double sigma) {
             return missing_by({0x1p20, sigma, 2}, 0x1p24, 0x1p18);
           }},
          {"sticky seesaw, Hσ ≈ 1/√σ",
           "σ",
           {0x1p-8, 0x1p-14, 0x1p-22},
           [](double sigma) {
             const double accuracy = 1 / (4 * std::sqrt(sigma));
             Scenario scenario =
                 anchored(missing_by({4, 0, 2}, 4 * accuracy / sigma, accuracy).model, sigma);
             scenario.epsilon = accuracy;
             return scenario;
           }},
          {"seesaw", "ε_γ", ladder(16, 0x1p-8, 3), [](double accuracy) {
             return missing_by({64, 0x1p-6, 2}, 1024, accuracy);
           }}};
}

SeriesList nominal_batch_series() {
  using namespace discounted;
  const std::vector<double> spans = ladder(16, 16, 3);
  return {
      {"seesaw, σ = 0, N ∝ H²", "the span", spans,
       [](double h) { return batch({h}, 0x1p14 * h * h); }},
      {"seesaw, σ = 0, N ∝ H", "the span", spans, [](double h) { return batch({h}, 0x1p8 * h); }},
      {"random, slowed", "the span", spans,
       [](double h) {
         return Scenario{.model = random_model(h, 0x1p-5), .horizon = 8 * h, .samples = 0x1p20 * h};
       }},
      {"seesaw, σ = 0", "N", ladder(0x1p7, 0x1p8, 4), [](double n) { return batch({4}, n); }}};
}

SeriesList batch_series() {
  using namespace discounted;
  SeriesList series_list = nominal_batch_series();
  series_list.push_back({"seesaw, σ = 1/8, N ∝ H²", "the span", ladder(64, 16, 4), [](double h) {
                           return batch({h, kWide}, 0x1p14 * h * h);
                         }});
  series_list.push_back({"seesaw", "σ", ladder(0x1p-15, 16, 4), [](double sigma) {
                           return batch({0x1p19, sigma}, 0x1p52);
                         }});
  series_list.push_back(anchor_series([](double sigma) {
    Scenario scenario = anchored(Seesaw{4}, sigma);
    scenario.epsilon = 4 * sigma;
    scenario.samples = 0x1p10 / (sigma * sigma);
    return scenario;
  }));
  return series_list;
}

SeriesList one_step_series() {
  using namespace discounted;
  SeriesList series_list = batch_series();
  series_list.push_back(
      {"seesaw", "the horizon", ladder(64, 256, 3), [](double t) {
         return Scenario{.model = Seesaw{64, kWide}, .horizon = t, .samples = 0x1p16};
       }});
  series_list.push_back({"seesaw, rare climbs", "A", ladder(2, 10, 3), [](double a) {
                           return batch({128 * a, 0, static_cast<Index>(a)}, 64);
                         }});
  return series_list;
}

SeriesList calibration_series() {
  using namespace discounted;
  const std::vector<double> spans = ladder(4, 32, 3);
  return {{"seesaw", "H0", spans,
           [](double h) { return Scenario{.model = Seesaw{h}, .epsilon = 0x1p-4}; }},
          {"random, slowed", "H0", spans,
           [](double h) { return Scenario{.model = random_model(16 * h, 0), .epsilon = 0x1p-4}; }},
          {"seesaw", "ε", ladder(0x1p-2, 0x1p-5, 3),
           [](double epsilon) { return Scenario{.model = Seesaw{16}, .epsilon = epsilon}; }},
          {"seesaw, ε_opt = ε/4", "N over its least", ladder(1, 256, 3),
           [](double k) { return tolerant(16, 0x1p-4, k); }},
          {"seesaw, ε_opt = ε/4", "H0", spans, [](double h) { return tolerant(h, 0x1p-4, 256); }},
          {"seesaw, ε_opt = ε/4", "ε", ladder(0x1p-2, 0x1p-5, 3),
           [](double epsilon) { return tolerant(16, epsilon, 256); }}};
}

}  // namespace rmdp::properties::measure
