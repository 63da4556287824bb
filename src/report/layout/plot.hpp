// Plots as SVG, from plain data. The text is a whole .svg file, and can also stand inside a page.
// The legend lies below the axes, so it covers nothing. A point that its axis cannot show (not
// finite, or not positive on a logarithmic one) is left out, and breaks its line.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "report/layout/plot_axis.hpp"

namespace rmdp::report {

struct Point {
  double x = 0;
  double y = 0;
  /// The ends of an error bar on y, or the edges of a band.
  std::optional<double> low = std::nullopt;
  std::optional<double> high = std::nullopt;
};

struct Series {
  /// A band shades the region between each point's `low` and `high`.
  enum class Style { line_and_dots, line, dots, dashed, band };
  /// The colour for reference lines.
  static constexpr std::size_t kGrey = 7;

  /// Empty keeps the series out of the legend.
  std::string name;
  std::vector<Point> points = {};
  Style style = Style::line_and_dots;
  /// An index into the palette, which also picks the shape of the dots. Default: the series' own.
  std::optional<std::size_t> colour = std::nullopt;
};

/// A dashed line across the whole plot. Its name goes in the legend.
struct Rule {
  double at = 0;
  std::string name = {};
};

struct Plot {
  std::string title = {};
  Axis x = {};
  Axis y = {};
  std::vector<Series> series = {};
  std::vector<Rule> horizontal_rules = {};
  /// In pixels. The legend adds to the height.
  int width = 540;
  int height = 360;
};

struct Category {
  std::string label;
  double value = 0;
  /// Categories of one group share a colour and an entry in the legend.
  std::string group = {};
  /// Written in the right margin, such as the value.
  std::string note = {};
  std::optional<double> low = std::nullopt;
  std::optional<double> high = std::nullopt;
};

/// One line a category, from the top, with a dot.
struct CategoryPlot {
  std::string title = {};
  Axis axis = {};
  std::vector<Category> categories = {};
  std::vector<Rule> rules = {};
  int width = 640;
};

/// A user's name, cut to the length that a plot has room for.
std::string plot_label(const std::string& name);

std::string to_svg(const Plot& plot);
std::string to_svg(const CategoryPlot& plot);

}  // namespace rmdp::report
