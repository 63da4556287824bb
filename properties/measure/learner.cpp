#include "properties/measure/learner.hpp"

#include <cmath>
#include <stdexcept>

#include "properties/measure/crowd.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::properties::measure {
namespace learner {
namespace {

Rational exact_span(const Model& model) {
  const OptimalSpan found = optimal_span(model, solve_exact(model));
  if (test_unichain(model).verdict != Unichain::Verdict::holds || !found.least()) {
    throw std::logic_error("a problem is not known to meet Assumption 1");
  }
  return found.lower;
}

Quadrant quadrant_of(bool high_tolerance, const SpanSetting& x) {
  if (high_tolerance) return x.h0 < x.h_sigma ? Quadrant::high_nominal : Quadrant::high_robust;
  return x.h0 < x.h_sigma ? Quadrant::low_nominal : Quadrant::low_robust;
}

}  // namespace
}  // namespace learner

Learner::Learner(const Scenario& scenario, Run& run)
    : model(scenario.model(std::max(1., scenario.samples / 2))),
      judge(model),
      exact{learner::exact_span(model.with_radius(0)), learner::exact_span(model),
            model.largest_radius(), Rational(scenario.epsilon)},
      h0(to_double(exact.h0)),
      h_sigma(to_double(exact.h_sigma)),
      sigma(to_double(exact.sigma)),
      epsilon(scenario.epsilon),
      high_tolerance(is_high_tolerance(exact.h0, exact.sigma, exact.epsilon)),
      nominal_gain(to_double(solve_exact(model.with_radius(0)).value[0])),
      robust_gain(to_double(judge.optimal_gain()[0])),
      samples(static_cast<std::uint64_t>(scenario.samples)),
      simulation(model),
      truth(DenseMdp::of(model)),
      true_nominal(truth, DenseSolver::Radii::ignored),
      true_robust(truth),
      seen_nominal(simulation.nominal_batch(), DenseSolver::Radii::ignored),
      seen_robust(simulation.robust_batch()),
      run_(run),
      copies_(scenario.copies),
      chosen_(informed_choice(exact)),
      robust_(robust_branch(exact)) {
  if (scenario.quadrant && *scenario.quadrant != learner::quadrant_of(high_tolerance, exact)) {
    throw std::logic_error("a problem does not lie in the regime that it is meant for");
  }
}

AgnosticSetting Learner::draw_halves(std::uint64_t n) {
  if (copies_ > 1) throw std::logic_error("a crowd's best copy differs between two batches");
  simulation.draw(run_.stream, n / 2, n - n / 2);
  return simulation.setting(epsilon, {.delta = kDelta});
}

std::vector<Anchor> Learner::anchors(const AgnosticSetting& setting) {
  std::vector<Anchor> all;
  for (unsigned level = 1; level <= setting.anchor_levels(); ++level) {
    all.push_back(anchor_at(setting, level, seen_nominal.solve(leak_at(level))));
  }
  return all;
}

const AgnosticResult* Learner::agnostic(std::uint64_t n) {
  const AgnosticSetting setting = draw_halves(n);
  return setting.policy_levels() > 0 ? &simulation.agnostic(epsilon, setting.constants) : nullptr;
}

const AgnosticResult* Learner::robust_agnostic(std::uint64_t n) {
  if (copies_ > 1) throw std::logic_error("only Algorithm 1 can run on a crowd");
  const AgnosticConstants constants{.delta = kDelta};
  simulation.draw(run_.stream, n);
  if (simulation.pooled_setting(constants).policy_levels() == 0) return nullptr;
  return &simulation.robust_only(constants);
}

std::vector<Index> Learner::reduce(std::uint64_t n, const Branch& branch) {
  if (copies_ > 1) {
    DenseMdp seen = truth;
    draw_crowd(run_.stream, n, copies_, truth, seen);
    using enum DenseSolver::Radii;
    DenseSolver solver(seen, branch.reduction == Reduction::nominal ? ignored : kept);
    return solver.solve(branch.leak).policy;
  }
  simulation.draw(run_.stream, n);
  return simulation.informed(branch.reduction, branch.leak).policy;
}

bool Learner::is_epsilon_optimal(const std::vector<Index>& policy) const {
  return judge(policy).loss <= exact.epsilon;
}

bool Learner::is_solved_by(const AgnosticResult* result) const {
  return result != nullptr && is_epsilon_optimal(result->best().actions);
}

double Learner::gain_of(const std::vector<Index>& policy) const {
  return to_double(judge(policy).gain);
}

double Learner::iota(double n) const {
  return std::log((static_cast<double>(model.pairs()) + copies_ - 1) * n / kDelta);
}

unsigned Learner::level_from(double least) {
  return static_cast<unsigned>(std::ceil(std::log2(least)));
}

Measurement Learner::fit(const std::function<void(Tally&)>& body) const {
  Measurement found = Tally::fit(with_effort(800, run_.settings), Tally::Holds::mostly, body);
  found.given = given();
  return found;
}

Measurement Learner::fit(const SampleSize& size, const Fails& fails) const {
  Measurement found = fit_sample_size(size, fails, run_.settings);
  found.given = given();
  return found;
}

Measurement Learner::fit_by_tolerance(const SampleSize& size, const Fails& fails,
                                      const Fails& high_twin_fails) const {
  Measurement found = fit(size, fails);
  Reading& reading = found.readings.front();
  reading.part += high_tolerance ? " at high tolerance" : " at low tolerance";
  if (high_tolerance) {
    reading.twin.reset();
    if (high_twin_fails) reading.twin = fit(size, high_twin_fails).readings.front().constant;
  }
  return found;
}

Case Learner::given() const {
  Case known{.model = model};
  if (epsilon > 0) known.numbers["epsilon"] = exact.epsilon;
  if (samples > 0) known.numbers["samples"] = samples;
  if (copies_ > 1) known.numbers["copies_of_action_0"] = Rational(copies_);
  return known;
}

Vector value_of(DenseSolver& solver, const std::vector<Index>& policy, unsigned level) {
  solver.evaluate(policy, leak_at(level));
  return solver.chain().values();
}

Study on_learner(SeriesList (*series_list)(), const std::function<Measurement(Learner&)>& measure) {
  return {series_list, [=](const Scenario& scenario, Run& run) {
            Learner x(scenario, run);
            return measure(x);
          }};
}

}  // namespace rmdp::properties::measure
