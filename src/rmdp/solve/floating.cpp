#include "rmdp/solve/floating.hpp"

#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/solve/horizon.hpp"

namespace rmdp {
namespace floating_solve {
namespace {

/// Whoever loosens the tolerance wants less, and gets no more than that. Empty too where the
/// tolerance implies the default share of each entry.
std::optional<Rational> floor_to_mind(const PosedModel& posed, const Rational& tolerance) {
  if (tolerance > SolveOptions().tolerance || posed.problem().relative ||
      !posed.objective().earns_rewards())
    return std::nullopt;
  Rational floor = size_floor(posed.model(), posed.problem());
  return floor > 0 ? std::optional(std::move(floor)) : std::nullopt;
}

}  // namespace
}  // namespace floating_solve

FloatingSolve::FloatingSolve(const Model& model, const Problem& problem, Rational tolerance)
    : posed_(model, problem),
      asked_(std::move(tolerance)),
      tolerance_(asked_),
      floor_(floating_solve::floor_to_mind(posed_, asked_)),
      gains_(posed_) {}

Rational FloatingSolve::finest_tolerance() const {
  return floor_ ? std::min<Rational>(asked_, default_share() * *floor_ / 10) : asked_;
}

const Settled& FloatingSolve::settled() const {
  static const Settled kNone;
  return sums_ ? sums_->settled() : kNone;
}

/// The tuned kernel has one error for all states. Where that is too much, each gets its own.
template <class T>
std::optional<Enclosure<T>> FloatingSolve::enclose_finite() {
  const bool relative = posed_.problem().relative;
  const Rational enough = relative ? Rational(0) : std::min(tolerance_, finest_tolerance()) / 2;
  if constexpr (std::is_same_v<T, double>) {
    if (posed_.states() > kWorthSweeping && !relative && tolerance_ == asked_) {
      auto found = sweep_back(posed_, enough);
      if (found && (found->meets(tolerance_) || Deadline::expired())) return found;
    }
  }
  return step_back<T>(posed_, enough);
}

template <class T>
std::optional<Enclosure<T>> FloatingSolve::enclose() {
  if (posed_.objective().horizon()) return enclose_finite<T>();
  // Unless its values differ widely, the tuned kernel bounds a discounted value relatively too.
  if (std::is_same_v<T, double> && is_sum() && posed_.objective().leak() > 0 &&
      posed_.states() > kWorthSweeping && sums().settled().groups.empty()) {
    if (auto found = gains_.enclose<T>(tolerance_ / 100); found && found->meets(tolerance_, true))
      return found;
  }
  if (is_sum() || (posed_.states() > kWorthSweeping && gain_is_a_sum(posed_))) {
    if (auto found = sums().enclose<T>(tolerance_); found || is_sum()) return found;
  }
  return gains_.enclose<T>(tolerance_);
}

/// Only a solve shows how small the entries are. Where they need it, the tolerance is tightened,
/// and the solve carries on.
template <class T>
auto FloatingSolve::run() -> Outcome<T> {
  const bool relative = posed_.problem().relative;
  const auto finer_for = [&](const Enclosure<T>& found) {
    return floor_ ? found.tolerance_for_sizes(default_share(), *floor_) : std::nullopt;
  };
  std::optional<Enclosure<T>> best;
  for (bool met = true; met;) {
    std::optional<Enclosure<T>> found = enclose<T>();
    met = found && found->meets(tolerance_, relative);
    if (met || !best || (found && found->width() < best->width())) best = std::move(found);
    if (!best || !(met || best->meets(asked_, relative))) return {std::move(best)};
    const std::optional<Rational> finer = finer_for(*best);
    if (!finer) return {std::move(best), true};
    tolerance_ = round_to_digits(std::min(*finer, tolerance_) / 2, 1, Rounding::down);
    if (Deadline::expired()) return {std::move(best)};
  }
  // A discounted value with one slack for all states is only as accurate as its largest entry
  // allows. As a sum, each state has its own margin, of some roundings over the leak.
  if (std::is_same_v<T, double> && !posed_.objective().horizon() &&
      posed_.objective().leak() > Rational(1e-8) && floor_ > Rational(1e-250)) {
    std::optional<Enclosure<T>> found = sums().enclose<T>(asked_);
    if (found && found->meets(asked_) && !finer_for(*found)) return {std::move(found), true};
  }
  return {std::move(best)};
}

template FloatingSolve::Outcome<double> FloatingSolve::run();
template FloatingSolve::Outcome<Real> FloatingSolve::run();

}  // namespace rmdp
