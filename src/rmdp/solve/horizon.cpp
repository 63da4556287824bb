#include "rmdp/solve/horizon.hpp"

#include <fmt/format.h>

#include "rmdp/bellman/kernel.hpp"
#include "rmdp/bellman/outward.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace horizon {
namespace {

/// Fewer steps than this are all taken, since that keeps each state's own bounds.
constexpr Index kWorthSkipping = 1000;
constexpr Index kStepsBetweenLooks = 16;
/// The checker's rounding must be lost in the solver's.
constexpr unsigned kCheckerBits = 11;

/// A step and what it showed: from the vectors before it, each state's lower bound rose by at
/// least `low`, and its upper bound by at most `high`.
struct Rise {
  Rational low;
  Rational high;
};

/// Bounds on 1 + γ + … + γ^(steps − 1).
std::pair<Rational, Rational> geometric_sum(const Rational& discount, Index steps, long bits) {
  if (discount == 1 || steps <= 1) return {steps, steps};
  const Precision wider(bits + 64 - 4 * decimal_exponent(1 - discount));
  const auto sum = [&](mpfr_rnd_t way) {
    Real power;
    mpfr_set_q(power.get(), discount.backend().data(), way);
    mpfr_pow_ui(power.get(), power.get(), steps, way);
    // A power below the precision is not worth its digits.
    const Real tiny = unit_roundoff<Real>();
    if (power < tiny) power = way == MPFR_RNDU ? tiny : Real(0);
    return Rational((1 - convert<Rational>(power)) / (1 - discount));
  };
  return {sum(MPFR_RNDU), sum(MPFR_RNDD)};
}

/// The policy's changes, as the steps are taken from the last to the first.
class ChangeLog {
 public:
  void note(Index step, const std::vector<Index>& actions) {
    if (later_.empty()) later_ = actions;
    for (Index s = 0; s < actions.size(); ++s) {
      if (actions[s] != later_[s])
        changes_.push_back({step + 1, s, std::exchange(later_[s], actions[s])});
    }
  }

  /// By step, and then by state.
  std::vector<Policy::Change> take() {
    std::ranges::stable_sort(changes_, {}, &Policy::Change::step);
    return std::move(changes_);
  }

 private:
  std::vector<Index> later_;
  std::vector<Policy::Change> changes_;
};

/// A given policy, from its last step to its first.
class Rewind {
 public:
  explicit Rewind(const Policy& policy)
      : policy_(policy), current_(policy.states(), kNone), left_(policy.changes().size()) {
    for (std::size_t i = 0; i < left_; ++i)
      earlier_.push_back(std::exchange(current_[policy.changes()[i].state], i));
  }

  void go_back_to(Index step) {
    for (; left_ > 0 && policy_.changes()[left_ - 1].step > step; --left_)
      current_[policy_.changes()[left_ - 1].state] = earlier_[left_ - 1];
  }
  /// Whether all earlier steps choose as this one does.
  [[nodiscard]] bool is_steady() const { return left_ == 0; }

  template <class T>
  T bound(OutwardStep<T>& step, Index state) const {
    if (current_[state] != kNone) {
      const Policy::Change& change = policy_.changes()[current_[state]];
      return change.mix.empty() ? step.of(state, change.action) : step.of(state, change.mix);
    }
    return policy_.is_deterministic() ? step.of(state, policy_.actions()[state])
                                      : step.of(state, policy_.choices(state));
  }

 private:
  static constexpr std::size_t kNone = ~std::size_t{0};

  const Policy& policy_;
  std::vector<std::size_t> current_;  ///< For each state, the change that is in force.
  std::vector<std::size_t> earlier_;  ///< For each change, the one that it ends.
  std::size_t left_;
};

/// What both methods share: when to stop, and what is then known.
template <class T>
class Induction {
 public:
  Induction(const PosedModel& posed, Rational enough)
      : posed_(posed),
        enough_(std::move(enough)),
        steps_(posed.objective().horizon().value()),
        found_{posed.objective(), {.bias = std::vector<T>(posed.states())}} {
    for (Index s = 0; s < posed.states(); ++s) {
      if (posed.is_target(s)) found_.lower.bias[s] = posed.sign();
    }
    found_.options.resize(posed.states());
    if constexpr (!kIsExact<T>) found_.bits = static_cast<unsigned>(precision()) + kCheckerBits;
  }

  [[nodiscard]] Index steps() const { return steps_; }
  Enclosure<T>& found() { return found_; }

  void note(Index step, const std::vector<Index>& actions) {
    Deadline::tell([&] { return fmt::format("step {} of {}", steps_ - step, steps_); });
    if (!posed_.problem().policy) log_.note(step, actions);
  }

  /// Whether it is worth asking skips(), with this step and all before it still to take.
  [[nodiscard]] bool may_skip(Index step) const {
    if (!kIsExact<T> && step > 0 && Deadline::expired()) return true;
    return step >= kWorthSkipping && step >= steps_ / 2 && step % kStepsBetweenLooks == 0;
  }

  /// Whether to stop here, with the vectors as they were before this step. Each earlier step rises
  /// by at most the discount times this one, so the slack then covers them all. `noise` is as much
  /// of the rise's width as rounding explains.
  bool skips(Index step, const Rise& rise, const Rational& noise, const T& size) {
    const Rational discount = posed_.objective().discount();
    if (kIsExact<T> && (rise.low != rise.high || (discount < 1 && rise.low != 0))) return false;
    const auto [least, most] = geometric_sum(discount, step + 1, precision());
    const Rational width = rise.high - rise.low;
    if (width > noise && width * most > enough_ && !Deadline::expired()) return false;
    // The checker takes every step, and rounds in each.
    const Rational largest =
        convert<Rational>(size) + most * std::max(abs(rise.low), abs(rise.high));
    const Rational margin = convert<Rational>(unit_roundoff<T>()) * largest * most / 256;
    found_.low += rise.low * (rise.low < 0 ? most : least) - margin;
    found_.high += rise.high * (rise.high > 0 ? most : least) + margin;
    return true;
  }

  Enclosure<T> finish() {
    found_.changes = log_.take();
    return std::move(found_);
  }

 private:
  static long precision() { return std::is_same_v<T, Real> ? Precision::bits() : 53; }

  const PosedModel& posed_;
  Rational enough_;
  Index steps_;
  Enclosure<T> found_;
  ChangeLog log_;
};

/// One step from this side's vector. The lower side chooses the options, unless they are given.
template <class T>
void bound_image(const Mdp<T>& mdp, const Discounting<T>& discount,
                 const std::optional<Rewind>& given, Side side, Enclosure<T>& found,
                 std::vector<T>& image) {
  OutwardStep<T> step(mdp, discount, found.triple(side).bias, side);
  Index any = 0;
  for (Index s = 0; s < mdp.states(); ++s) {
    tick(mdp.targets(s).size());
    image[s] =
        given ? given->bound(step, s) : step.best(s, side == Side::lower ? found.options[s] : any);
  }
}

/// The furthest that an entry has moved toward this side, with the rounding of that difference.
template <class T>
Rational furthest_rise(const std::vector<T>& before, const std::vector<T>& after, Side side) {
  const std::vector<T> rises = difference(after, before);
  const auto rise = convert<Rational>(side == Side::lower ? least(rises) : greatest(rises));
  return rise + toward<Rational>(side, 2 * convert<Rational>(unit_roundoff<T>()) * abs(rise));
}

/// Charges a step that starts from these fractions, and refuses one that is too large.
void charge(const Mdp<Rational>& mdp, const std::vector<Rational>& v) {
  double work = 0;
  double bytes = 0;
  for (const Rational& x : v) {
    work += sum_work(x);
    bytes += 8.0 * static_cast<double>(mpz_size(mpq_numref(x.backend().data())) +
                                       mpz_size(mpq_denref(x.backend().data())));
  }
  if (bytes > ExactBudget::limits().bytes)
    refuse_exact("the fractions of one step fill too much memory");
  ExactBudget::spend(2 * work * static_cast<double>(mdp.target.size()) /
                     static_cast<double>(v.size()));
}

}  // namespace
}  // namespace horizon

template <class T>
std::optional<Enclosure<T>> step_back(const PosedModel& posed, const Rational& enough) {
  using namespace horizon;
  const Mdp<T> mdp = lower<T>(posed.model(), without_policy(posed.problem()));
  const auto discount = Discounting<T>::of(posed.objective().leak());
  std::optional<Rewind> given;
  if (posed.problem().policy) given.emplace(*posed.problem().policy);
  Induction<T> induction(posed, enough);
  Enclosure<T>& found = induction.found();
  if (!kIsExact<T>) found.upper = found.lower;

  std::vector<T> below(posed.states());
  std::vector<T> above(kIsExact<T> ? 0 : posed.states());
  for (Index step = induction.steps(); step-- > 0;) {
    if (given) given->go_back_to(step);
    if constexpr (kIsExact<T>) charge(mdp, found.lower.bias);
    bound_image(mdp, discount, given, Side::lower, found, below);
    if (found.upper) bound_image(mdp, discount, given, Side::upper, found, above);
    if (!all_finite(below) || !all_finite(above)) return std::nullopt;
    induction.note(step, found.options);
    if (given && !given->is_steady()) {
      if (!kIsExact<T> && Deadline::expired()) return std::nullopt;
    } else if (induction.may_skip(step)) {
      const std::vector<T>& top = found.triple(Side::upper).bias;
      const T size = std::max(sup_norm(found.lower.bias), sup_norm(top));
      if (!is_finite(T(4) * (size + mdp.magnitude))) return std::nullopt;
      const Rise rise{furthest_rise(found.lower.bias, below, Side::lower),
                      furthest_rise(top, found.upper ? above : below, Side::upper)};
      const T noise = T(4) * sweep_error<T>(mdp.width, size);
      if (induction.skips(step, rise, convert<Rational>(noise), size)) break;
    }
    found.lower.bias.swap(below);
    if (found.upper) found.upper->bias.swap(above);
  }
  if constexpr (kIsExact<T>) {
    found.lower.bias = shifted(std::move(found.lower.bias), found.low);
    found.low = found.high = 0;
  }
  return induction.finish();
}

// If v is within E of the truth, then the computed Tv is within γE plus the sweep's error. The
// options that the kernel keeps are worth as much, less their slack.
std::optional<Enclosure<double>> sweep_back(const PosedModel& posed, const Rational& enough) {
  using namespace horizon;
  if (posed.problem().policy && !posed.problem().policy->changes().empty()) return std::nullopt;
  Kernel kernel(posed.model(), posed.problem());
  const double discount = to_double(posed.objective().discount());
  Induction<double> induction(posed, enough);
  Enclosure<double>& found = induction.found();
  std::vector<double>& v = found.lower.bias;
  std::vector<double> image;
  double error = 0;
  for (Index step = induction.steps(); step-- > 0;) {
    const auto [bottom, top] = Kernel::range_of(v);
    const double size = std::max(-bottom, top);
    if (!(kernel.magnitude() + size < Kernel::kLargestSafe)) return std::nullopt;
    const double slack = kernel.error(kernel.magnitude() + size) / 4;
    const auto [low, high] = kernel.sweep(v, discount, image, slack);
    const double own = kernel.error(kernel.magnitude() + size) + slack;
    induction.note(step, kernel.options());
    if (induction.may_skip(step)) {
      const Rise rise{Rational(low) - Rational(own), Rational(high) + Rational(own)};
      if (induction.skips(step, rise, Rational(3 * own), size)) break;
    }
    // The factor covers the rounding of the discount and of this line.
    error = (discount * error + own) * (1 + 0x1p-50);
    v.swap(image);
  }
  found.low -= Rational(error);
  found.high += Rational(error);
  found.options = kernel.options();
  return induction.finish();
}

template std::optional<Enclosure<Rational>> step_back(const PosedModel&, const Rational&);
template std::optional<Enclosure<Real>> step_back(const PosedModel&, const Rational&);
template std::optional<Enclosure<double>> step_back(const PosedModel&, const Rational&);

}  // namespace rmdp
