#include "rmdp/propose/sweeps.hpp"

#include <fmt/format.h>

#include "rmdp/bellman/kernel.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/propose/newton.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace {

constexpr int kWindow = 8;  // sweeps over which the rate is judged, and between two Newton steps
/// Newton's method takes five steps or more, each worth some forty sweeps.
constexpr double kSweepsWorthWaiting = 200;
constexpr double kCliff = 2000;  // times the rewards
constexpr int kMostCliffs = 3;
/// Rounding may take this share of the rewards. A longer vector comes of gains that differ.
constexpr double kSoundShare = 1e-4;

class SweepSolve {
 public:
  SweepSolve(const Model& model, const Problem& problem, double tolerance,
             std::function<bool()> wants_newton)
      : model_(model),
        problem_(problem),
        tolerance_(tolerance),
        wants_newton_(std::move(wants_newton)),
        unit_gain_(to_double(Objective(problem).gain_per_unit())),
        discount_(to_double(Objective(problem).discount())),
        kernel_(model, problem) {}

  std::optional<Sweeps> run(std::vector<double> start) && {
    std::vector<double>& v = now_.vector = std::move(start);
    v.resize(model_.states());
    double v_size = sup_norm(v);
    for (int count = 0; kernel_.magnitude() + v_size < Kernel::kLargestSafe; ++count) {
      sweep(v_size);
      Deadline::tell(
          [&] { return fmt::format("sweep {}, residual {:.1e}", count + 1, residual_); });
      if (now_.end != Sweeps::End::slow) {
        now_.options = kernel_.options();
        return std::move(now_);
      }
      if ((count % kWindow == 0 || Deadline::expired()) && !review()) break;
      // Centring keeps the entries, and with them the allowance for rounding, small.
      const auto [bottom, top] = Kernel::range_of(image_);
      const double centre = (bottom + top) / 2;
      for (std::size_t s = 0; s < v.size(); ++s) v[s] = image_[s] - centre;
      v_size = std::max(top - centre, centre - bottom);
    }
    return std::move(best_);
  }

 private:
  [[nodiscard]] bool is_sound() const { return noise_ <= kSoundShare * kernel_.magnitude(); }

  void sweep(double v_size) {
    const auto [low, high] = kernel_.sweep(now_.vector, discount_, image_);
    residual_ = high - low;
    error_ = kernel_.error(kernel_.magnitude() + v_size);
    now_.low = std::nextafter(low - error_, -INFINITY);
    now_.high = std::nextafter(high + error_, INFINITY);
    allowed_ = tolerance_ * std::max({unit_gain_, now_.low, -now_.high});
    // A reward that is never chosen may be huge, and is not rounded into the vector.
    noise_ = std::min(error_, kernel_.error(4 * v_size + abs(low) + abs(high)));
    if (std::isinf(tolerance_) || now_.high - now_.low <= allowed_) {
      now_.end = Sweeps::End::met;
    } else if (residual_ <= std::max(noise_ / 8, std::min(error_ / 8, allowed_ / 4)) &&
               (!newton_ || is_sound())) {
      // True rounding is below the allowance, so one more step may still help a sharper test.
      if (residual_ <= allowed_ / 2 || ++at_floor_ > kWindow) now_.end = Sweeps::End::floor;
    }
  }

  /// Takes a Newton step if sweeps alone are slow. False if it is time to give up.
  bool review() {
    const bool expired = Deadline::expired();
    if (!newton_ && !expired) {
      const double to_go = std::log(residual_ / std::max(allowed_, noise_ / 8));
      const double rate = std::log(std::exchange(earlier_, residual_) / residual_) / kWindow;
      if (at_floor_ > 0 || to_go < kSweepsWorthWaiting * rate) return true;
      if (wants_newton_())
        newton_.emplace(lower<double>(model_, problem_), to_double(Objective(problem_).leak()));
    }
    if (!best_ || now_.high - now_.low < best_->high - best_->low) {
      best_ = now_;
      best_->options = kernel_.options();
    }
    if (residual_ < earlier_ / 2) {
      earlier_ = residual_;
      stalls_ = 0;
    }
    // Along a path, each step moves a cliff in the values a little. Strategy iteration can leap.
    cliffs_ = residual_ > kCliff * kernel_.magnitude() ? cliffs_ + 1 : 0;
    // Better choices spread over a grid as a front, and the residual falls only once that is
    // through.
    const double patience = 12 + std::sqrt(model_.states()) / 10;
    return !expired && newton_ && is_sound() && cliffs_ <= kMostCliffs && ++stalls_ <= patience &&
           newton_->step(now_.vector, kernel_.options(),
                         std::max(allowed_ - 2 * noise_, noise_ / 16), image_);
  }

  const Model& model_;
  const Problem& problem_;
  double tolerance_;
  std::function<bool()> wants_newton_;
  double unit_gain_;
  double discount_;
  Kernel kernel_;
  std::optional<Newton> newton_;
  Sweeps now_;
  std::optional<Sweeps> best_;
  std::vector<double> image_;
  // Of the last sweep.
  double residual_ = 0;
  double error_ = 0;
  double noise_ = 0;
  double allowed_ = 0;
  double earlier_ = INFINITY;  ///< The residual against which progress is judged.
  int at_floor_ = 0;
  int stalls_ = 0;
  int cliffs_ = 0;
};

}  // namespace

std::optional<Sweeps> iterate_sweeps(const Model& model, const Problem& problem, double tolerance,
                                     std::vector<double> start,
                                     std::function<bool()> wants_newton) {
  return SweepSolve(model, problem, tolerance, std::move(wants_newton)).run(std::move(start));
}

}  // namespace rmdp
