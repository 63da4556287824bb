// Whole solves of a model in memory, and FLINT alone on one system of an exact solve.
#include <benchmark/benchmark.h>
#include <flint/fmpq_mat.h>
#include <fmt/format.h>

#include <ctime>
#include <stdexcept>

#include "bench/suites.hpp"
#include "instances/hard.hpp"
#include "instances/slow_models.hpp"
#include "instances/structured.hpp"
#include "rmdp/bellman/kernel.hpp"
#include "rmdp/solve.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::bench::solves {
namespace {

void add_solve(const std::string& name, const std::function<Model()>& make, const Problem& problem,
               const SolveOptions& options) {
  add(name, Runs::many, [=](benchmark::State& state) {
    const Model model = make();
    for (auto _ : state) {
      const Result result = solve(model, problem, options);
      if (!result.complete) throw std::logic_error(name + " was not solved to its tolerance");
      state.counters["bound"] = to_double(result.error_bound);
    }
  });
}

/// The average reward without nature and with it, and then perhaps H0 and Hσ to six digits.
void add_spans(const std::string& name, bool spans) {
  add("spans/tandem46/" + name, Runs::once, [=](benchmark::State& state) {
    const Model nominal = instances::tandem(46);
    for (auto _ : state) {
      for (const Model& model : {nominal, nominal.with_radius(Rational(1, 50))}) {
        const Result result = solve(model, {}, {.arithmetic = Arithmetic::binary64});
        if (!spans) continue;
        const OptimalSpan span = optimal_span(model, result);
        if (!span.upper || (*span.upper - span.lower) * 1'000'000 > span.lower)
          throw std::runtime_error("the span is not proved to six digits");
      }
    }
  });
}

void add_small(const std::string& name, Model (*build)(Index), Index size) {
  add_solve(fmt::format("small/{}{}/0.99", name, size),
            [=] { return build(size).with_radius(Rational(1, 50)); },
            {.discount = Rational(99, 100)}, {.arithmetic = Arithmetic::binary64});
}

void add_paths() {
  const auto add_path = [](const std::string& name, Model (*build)(Index), const Problem& problem) {
    for (const Index states : {10'000, 100'000})
      add_solve(fmt::format("path/{}/{}", name, states), [=] { return build(states); }, problem,
                {});
  };
  add_path("river", instances::river, {});
  add_path("corridor", instances::corridor, {});
  add_path("ring", instances::ring, {.discount = 1});
}

/// Of 100,000 states.
Model robust_grid() {
  return instances::grid(317).with_support(Support::nominal).with_radius(Rational(1, 50));
}

/// A whole solve of so many steps, and as many bare sweeps of the tuned kernel.
void add_horizon(const std::string& name, const std::function<Model()>& make) {
  constexpr Index kSteps = 1000;
  add_solve(fmt::format("horizon/{}/solve", name), make, {.horizon = kSteps}, {});
  add(fmt::format("horizon/{}/sweeps", name), Runs::once, [=](benchmark::State& state) {
    const Model model = make();
    Kernel kernel(model, {});
    std::vector<double> image;
    for (auto _ : state) {
      std::vector<double> v(model.states());
      for (Index step = 0; step < kSteps; ++step, v.swap(image)) kernel.sweep(v, 1, image);
    }
  });
}

/// The default solve's seconds, over three times the exact solve's plus 1, at worst.
void hard_questions(benchmark::State& state) {
  constexpr std::uint64_t kSeeds = 200;
  const auto seconds_of = [](const auto& work) {
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  };
  double worst = 0;
  double longest = 0;
  for (auto _ : state) {
    for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
      const instances::HardQuestion hard = instances::hard_question(seed, 300, 3000);
      const double own = seconds_of([&] {
        if (!solve(hard.model, hard.problem).complete) throw std::logic_error("no answer");
      });
      // Within a second the target is met, however long an exact solve would take.
      const double exact = own < 1 ? 0 : seconds_of([&] { solve_exact(hard.model, hard.problem); });
      worst = std::max(worst, own / (3 * exact + 1));
      longest = std::max(longest, own);
    }
  }
  state.counters["worst"] = worst;
  state.counters["longest"] = longest;
}

/// (I − discount × P) v = r for each state's first action, scaled to integers.
void flint_alone(benchmark::State& state) {
  constexpr Index kStates = 1000;
  const Model model = random_model(kStates);
  const auto thousandths = [](const Rational& x) { return numerator(x * 1000).convert_to<long>(); };
  fmpz_mat_t left;
  fmpz_mat_t right;
  fmpq_mat_t solution;
  fmpz_mat_init(left, kStates, kStates);
  fmpz_mat_init(right, kStates, 1);
  fmpq_mat_init(solution, kStates, 1);
  for (Index s = 0; s < kStates; ++s) {
    const Row row = model.row(s, 0);
    fmpz_set_si(fmpz_mat_entry(right, s, 0), 100 * thousandths(row.reward));
    fmpz_set_si(fmpz_mat_entry(left, s, s), 100'000);
    for (const Transition& to : row.transitions) {
      fmpz* entry = fmpz_mat_entry(left, s, to.next);
      fmpz_sub_si(entry, entry, 99 * thousandths(to.probability));
    }
  }
  for (auto _ : state)
    benchmark::DoNotOptimize(fmpq_mat_solve_fmpz_mat_dixon(solution, left, right));
  fmpz_mat_clear(left);
  fmpz_mat_clear(right);
  fmpq_mat_clear(solution);
}

}  // namespace
}  // namespace rmdp::bench::solves

void rmdp::bench::add_solves() {
  using namespace solves;
  const SolveOptions doubles{.arithmetic = Arithmetic::binary64};
  // Tight enough that the proved bound is below the true error of a solver that stops on a
  // residual.
  const SolveOptions tight{.arithmetic = Arithmetic::binary64, .tolerance = parse_number("1e-12")};
  for (const Index states : {1000, 100'000}) {
    for (const char* discount : {"0.99", "0.9999"}) {
      add_solve(
          fmt::format("solve/{}/{}", states, discount), [=] { return random_model(states); },
          {.discount = parse_number(discount)}, tight);
    }
  }
  add_solve(
      "solve/10000/0.99", [] { return random_model(10'000); }, {.discount = Rational(99, 100)},
      doubles);
  add_solve("solve/10000/0.99/100-digits", [] { return random_model(10'000); },
            {.discount = Rational(99, 100)}, {.arithmetic = Arithmetic::mpfr, .digits = 100});
  add_solve(
      "solve/queue", [] { return slow_queue(10'000); }, {}, doubles);
  add_solve(
      "solve/grid", [] { return slow_grid(100); }, {}, doubles);
  add_solve(
      "solve/multichain", [] { return many_classes(10'000); }, {}, doubles);
  add_small("grid", instances::grid, 100);
  add_small("lake", instances::lake, 100);
  add_small("tandem", instances::tandem, 22);
  add_small("seasons", instances::seasons, 200);
  add_spans("solves", false);
  add_spans("spans", true);
  for (const SetKind kind : {SetKind::tv, SetKind::chi2, SetKind::kl, SetKind::contamination}) {
    const Problem discounted{.discount = Rational(99, 100)};
    add_solve("sets/random/" + to_string(kind),
              [=] { return random_model(100'000).with_set(kind); }, discounted, {});
    add_solve("sets/grid/" + to_string(kind), [=] { return robust_grid().with_set(kind); },
              discounted, {});
  }
  add_paths();
  add_horizon("random", [] { return random_model(100'000); });
  add_horizon("grid", robust_grid);
  add("hard", Runs::unrepeated, hard_questions);
  add("flint/1000", Runs::once, flint_alone);
}
