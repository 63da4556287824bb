#include "rmdp/learn/planner.hpp"

#include "rmdp/bellman/operators.hpp"
#include "rmdp/error.hpp"
#include "rmdp/learn/simulation/dense.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {
namespace {

/// The general solvers, which prove their accuracy and raise their precision to reach it.
class GeneralPlanner final : public Planner {
 public:
  /// With MPFR the differences between values are proved too, to about 20 digits.
  GeneralPlanner(Model model, Arithmetic arithmetic)
      : model_(std::move(model)), arithmetic_(arithmetic) {}

  const Plan& solve(const Leak& leak) override {
    const std::vector<Rational> relative = run(leak, std::nullopt);
    const Rational discount = 1 - leak.exact();
    if (used_ == Arithmetic::binary64) {
      prefer_first_actions(convert_all<double>(relative), to_double(discount), 0x1p-48);
    } else {
      const bool exact = used_ == Arithmetic::exact;
      prefer_first_actions(relative, discount, exact ? 0 : leak.exact() * Rational(0x1p-60));
    }
    return plan_;
  }

  const Plan& evaluate(const std::vector<Index>& policy, const Leak& leak) override {
    run(leak, Policy::deterministic(policy));
    return plan_;
  }

 private:
  Result solve_in(Arithmetic arithmetic, const Problem& problem, const Leak& leak) {
    used_ = arithmetic;
    SolveOptions options{arithmetic, std::nullopt, Rational(1, 10'000'000'000)};
    if (arithmetic == Arithmetic::mpfr) {
      options.digits = static_cast<unsigned>(20 - decimal_exponent(leak.exact()));
    }
    return rmdp::solve(model_, problem, options);
  }

  /// Returns the value less its least entry.
  std::vector<Rational> run(const Leak& leak, std::optional<Policy> policy) {
    const Problem problem{1 - leak.exact(), false, std::move(policy)};
    Result result = solve_in(arithmetic_, problem, leak);
    // The tolerance is relative to the end that is larger in size, and the algorithms need both.
    const Rational smaller =
        std::min<Rational>(abs(least(result.value)), abs(greatest(result.value)));
    const Rational scale = std::max<Rational>(1 / leak.exact(), smaller);
    if (used_ == Arithmetic::binary64 && 10'000'000'000 * result.error_bound > scale) {
      result = solve_in(Arithmetic::mpfr, problem, leak);
    }
    if (!result.complete) throw LimitError("a discounted solve fell short of its accuracy");
    // Rounded values have lost the digits of their differences, which the witness keeps.
    const auto& fine = result.witness.lower.bias.empty() ? result.value : result.witness.lower.bias;
    plan_ = {result.policy.actions(), to_double(leak.exact() * least(result.value)),
             to_double(leak.exact() * greatest(result.value)), to_double(span(fine))};
    return shifted(fine, Rational(-least(fine)));
  }

  /// Rows within `rounding` of the size of their terms are tied, unless that hides real losses.
  template <class T>
  void prefer_first_actions(const std::vector<T>& relative, const T& discount, const T& rounding) {
    const Mdp<T> mdp = lower<T>(model_);
    const T noise = rounding * (mdp.magnitude + greatest(relative));
    if (noise > T(0x1p-30) * std::min(mdp.magnitude, T(1))) return;
    const std::vector<T> rows = row_values(mdp, relative, discount);
    for (Index s = 0; s < mdp.states(); ++s) {
      const T* value = &rows[mdp.first_row[s]];
      Index first = 0;
      while (value[first] < value[plan_.policy[s]] - noise) ++first;
      plan_.policy[s] = first;
    }
  }

  Model model_;
  Arithmetic arithmetic_;
  Arithmetic used_ = Arithmetic::exact;  // in the last solve
  Plan plan_;
};

/// The dense solver, and MPFR for the few solves in which doubles lose the differences.
class SmallPlanner final : public Planner {
 public:
  explicit SmallPlanner(const Model& model)
      : mdp_(DenseMdp::of(model)), dense_(mdp_), precise_(model, Arithmetic::mpfr) {}

  const Plan& solve(const Leak& leak) override {
    return plan(leak, [&](Planner& planner) -> const Plan& { return planner.solve(leak); });
  }

  const Plan& evaluate(const std::vector<Index>& policy, const Leak& leak) override {
    return plan(leak,
                [&](Planner& planner) -> const Plan& { return planner.evaluate(policy, leak); });
  }

 private:
  template <class Call>
  const Plan& plan(const Leak& leak, Call call) {
    // A probability less a radius is rounded at 2^-53 of the radius, and the horizon magnifies
    // that.
    if (leak.value < std::max(0x1p-64, 0x1p-18 * greatest(mdp_.radius))) return call(precise_);
    try {
      const Plan& found = call(dense_);
      if (dense_.chain().is_sharp() && std::isfinite(found.high - found.low + found.span)) {
        return found;
      }
    } catch (const LimitError&) {
      dense_.reset();
    }
    return call(precise_);
  }

  DenseMdp mdp_;
  DenseSolver dense_;
  GeneralPlanner precise_;
};

}  // namespace

std::unique_ptr<Planner> make_planner(const Model& model, bool exact) {
  if (!exact && DenseMdp::fits(model)) return std::make_unique<SmallPlanner>(model);
  return std::make_unique<GeneralPlanner>(model, exact ? Arithmetic::exact : Arithmetic::binary64);
}

}  // namespace rmdp
