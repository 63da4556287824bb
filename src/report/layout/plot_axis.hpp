// The range and the ticks of a plot's axis. Any data, even none, give a range of positive width.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rmdp::report {

struct Axis {
  std::string label = {};
  bool log = false;
  /// Default: the data's range and a margin. Whatever lies outside is cut off.
  std::optional<double> least = std::nullopt;
  std::optional<double> most = std::nullopt;
};

struct Tick {
  double at = 0;
  /// Empty for a minor tick.
  std::string label = {};
};

class AxisScale {
 public:
  AxisScale(const Axis& axis, const std::vector<double>& data);

  [[nodiscard]] bool can_show(double value) const;
  /// 0 at the lower end and 1 at the upper. On a logarithmic axis, 0 is far below the lower end.
  [[nodiscard]] double fraction(double value) const;
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  [[nodiscard]] double warped(double value) const;
  void add_tick(double at, bool labelled);
  void add_linear_ticks(double least, double most);
  void add_log_ticks();

  bool log_;
  double least_ = 0;  ///< Both ends are warped.
  double most_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace rmdp::report
