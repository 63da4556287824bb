#include "report/layout/plot_axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace rmdp::report {
namespace {

/// "0.25", "2000", "10⁶", "2.5×10⁻⁴".
std::string tick_label(double x, bool scientific) {
  if (x == 0) return "0";
  if (x < 0) return "−" + tick_label(-x, scientific);
  if (!scientific) return fmt::format("{:.12g}", x);
  const std::string text = fmt::format("{:.11e}", x);
  const std::size_t e = text.find('e');
  const std::string mantissa = fmt::format("{:.12g}", std::stod(text.substr(0, e)));
  constexpr std::array kRaised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string label = mantissa == "1" ? "10" : mantissa + "×10";
  for (const char c : std::to_string(std::stoi(text.substr(e + 1)))) {
    label += c == '-' ? "⁻" : kRaised.at(static_cast<std::size_t>(c - '0'));
  }
  return label;
}

}  // namespace

AxisScale::AxisScale(const Axis& axis, const std::vector<double>& data) : log_(axis.log) {
  std::vector<double> shown;
  for (const double x : data) {
    if (can_show(x)) shown.push_back(warped(x));
  }
  if (!shown.empty()) {
    least_ = *std::min_element(shown.begin(), shown.end());
    most_ = *std::max_element(shown.begin(), shown.end());
  }
  const bool fixed_least = axis.least && can_show(*axis.least);
  const bool fixed_most = axis.most && can_show(*axis.most);
  if (fixed_least) least_ = warped(*axis.least);
  if (fixed_most) most_ = warped(*axis.most);
  const bool flat = most_ - least_ <= 1e-9 * std::max(std::abs(least_), log_ ? 1.0 : 1e-200);
  double margin = (most_ - least_) / 20;
  if (flat) margin = log_ || least_ == 0 ? 0.5 : std::abs(least_) / 2;
  if (flat && fixed_most && !fixed_least) least_ = most_;
  if (flat) most_ = least_;
  if (!fixed_least) least_ -= margin;
  if (!fixed_most || most_ == least_) most_ += margin;

  log_ ? add_log_ticks() : add_linear_ticks(least_, most_);
  const bool scientific = std::any_of(ticks_.begin(), ticks_.end(), [](const Tick& tick) {
    const double size = std::abs(tick.at);
    return !tick.label.empty() && size != 0 && (size < 0.99e-4 || size > 0.99e5);
  });
  for (Tick& tick : ticks_) {
    if (!tick.label.empty()) tick.label = tick_label(tick.at, scientific);
  }
}

bool AxisScale::can_show(double value) const {
  return std::abs(value) < 1e300 && (!log_ || value > 0);
}

double AxisScale::warped(double value) const {
  return log_ ? std::log10(std::max(value, 0.0)) : value;
}

double AxisScale::fraction(double value) const {
  return std::clamp((warped(value) - least_) / (most_ - least_), -1e3, 1e3);
}

void AxisScale::add_tick(double at, bool labelled) {
  if (can_show(at) && std::abs(fraction(at) - 0.5) <= 0.5 + 1e-9) {
    ticks_.push_back({at, labelled ? "?" : ""});
  }
}

void AxisScale::add_linear_ticks(double least, double most) {
  const double rough = (most - least) / 7;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  double step = 10 * power;
  for (const double multiple : {5, 2, 1}) {
    if (multiple * power >= rough) step = multiple * power;
  }
  for (int k = 0; k <= 8; ++k) add_tick((std::floor(least / step) + k) * step, true);
}

void AxisScale::add_log_ticks() {
  const double decades = most_ - least_;
  if (decades < 1) return add_linear_ticks(std::pow(10.0, least_), std::pow(10.0, most_));
  const int stride = static_cast<int>(std::ceil(decades / 8));
  for (int e = static_cast<int>(std::floor(least_)); e <= most_; ++e) {
    if (e % stride != 0) continue;
    for (int m = 1; m <= (stride == 1 ? 9 : 1); ++m) {
      add_tick(m * std::pow(10.0, e), m == 1 || (decades < 2.4 && (m == 2 || m == 5)));
    }
  }
}

}  // namespace rmdp::report
