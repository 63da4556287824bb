#include "report/layout/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/layout/html.hpp"
#include "rmdp/support/unicode.hpp"

namespace rmdp::report {
namespace plotting {
namespace {

using Style = Series::Style;

/// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
const char* colour_of(std::size_t index) {
  constexpr std::array kPalette = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                   "#e69f00", "#56b4e9", "#000000", "#666666"};
  return kPalette.at(index % kPalette.size());
}

/// An estimate, for margins.
double text_width(const std::string& utf8) {
  return 6.6 * static_cast<double>(printed_width(utf8));
}

std::string text(double x, double y, const std::string& content, const char* alignment,
                 const std::string& attributes = "") {
  if (content.empty()) return "";
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y,
                     alignment, attributes, escaped(content));
}

std::string stroke(const std::string& path, const char* colour, double width = 1,
                   const char* dashes = "none") {
  return fmt::format(
      "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" stroke-dasharray=\"{}\"/>\n",
      path, colour, width, dashes);
}

std::string filled(const std::string& path, std::size_t colour, double opacity = 1) {
  return fmt::format("<path d=\"{}z\" fill=\"{}\" fill-opacity=\"{}\"/>\n", path, colour_of(colour),
                     opacity);
}

std::string step(char command, double x, double y) {
  return fmt::format("{}{:.1f} {:.1f}", command, x, y);
}

std::string segment(double x0, double y0, double x1, double y1) {
  return step('M', x0, y0) + step('L', x1, y1);
}

std::string dot(double x, double y, std::size_t colour) {
  constexpr std::array kShapes = {"m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0",
                                  "m-3.2-3.2h6.4v6.4h-6.4", "m0-4.6l4.2 7.4h-8.4",
                                  "m0-4.6l4.6 4.6l-4.6 4.6l-4.6-4.6", "m0 4.6l4.2-7.4h-8.4"};
  return filled(step('M', x, y) + kShapes.at(colour % kShapes.size()), colour);
}

struct Key {
  std::string name;
  Style style;
  std::size_t colour;
  const char* dashes = "6 4";
};

/// A box of axes, with what is drawn in and around it.
class Canvas {
 public:
  Canvas(const std::string& title, double width, double left, double right, double box_height)
      : title_(title),
        width_(width),
        left_(left),
        right_(std::max(width - right, left + 40)),
        top_(title.empty() ? 12 : 34),
        bottom_(top_ + box_height) {}

  [[nodiscard]] double x(double fraction) const { return left_ + fraction * (right_ - left_); }
  [[nodiscard]] double y(double fraction) const { return bottom_ - fraction * (bottom_ - top_); }

  /// Under the data.
  void around(const std::string& svg) { around_ += svg; }
  /// Cut off at the box.
  void inside(const std::string& svg) { inside_ += svg; }
  void key(Key key) {
    if (!key.name.empty()) keys_.push_back(std::move(key));
  }

  void x_axis(const AxisScale& scale, const std::string& label) {
    double free_from = -1e9;
    for (const Tick& tick : scale.ticks()) {
      const double at = x(scale.fraction(tick.at));
      const double half = text_width(tick.label) / 2;
      const bool major = !tick.label.empty();
      around(stroke(segment(at, bottom_, at, bottom_ + (major ? 5 : 2.5)), "#444"));
      if (!major || at - half < free_from) continue;
      free_from = at + half + 2;
      around(stroke(segment(at, top_, at, bottom_), "#e8e8e8"));
      around(text(at, bottom_ + 19, tick.label, "middle"));
    }
    around(text(x(0.5), bottom_ + 38, label, "middle", R"( font-size="13")"));
  }

  void y_axis(const AxisScale& scale, const std::string& label) {
    for (const Tick& tick : scale.ticks()) {
      const double at = y(scale.fraction(tick.at));
      around(stroke(segment(left_, at, left_ - (tick.label.empty() ? 2.5 : 5), at), "#444"));
      if (!tick.label.empty()) row(at, tick.label);
    }
    around(text(-y(0.5), 16, label, "middle", " font-size=\"13\" transform=\"rotate(-90)\""));
  }

  void row(double at, const std::string& label) {
    around(stroke(segment(left_, at, right_, at), "#e8e8e8"));
    around(text(left_ - 8, at + 4, label, "end"));
  }

  void rules(const std::vector<Rule>& rules, const AxisScale& scale, bool vertical) {
    constexpr std::array kDashes = {"6 4", "2 3", "9 3 2 3"};
    for (const Rule& rule : rules) {
      if (!scale.can_show(rule.at)) continue;
      const double f = scale.fraction(rule.at);
      const char* dashes = kDashes.at(named_rules_ % kDashes.size());
      if (!rule.name.empty()) ++named_rules_;
      inside(
          stroke(vertical ? segment(x(f), top_, x(f), bottom_) : segment(left_, y(f), right_, y(f)),
                 colour_of(Series::kGrey), 1.2, dashes));
      key({rule.name, Style::dashed, Series::kGrey, dashes});
    }
  }

  [[nodiscard]] std::string svg() const {
    std::string legend;
    double key_x = left_;
    double key_y = bottom_ + (keys_.empty() ? 38 : 58);
    for (const Key& key : keys_) {
      const double room = text_width(key.name) + 44;
      if (key_x > left_ && key_x + room > width_) {
        key_x = left_;
        key_y += 18;
      }
      legend += sample(key, key_x, key_y) + text(key_x + 30, key_y + 4, key.name, "start");
      key_x += room;
    }
    const std::string box =
        step('M', left_, top_) + fmt::format("H{:.1f}V{:.1f}H{:.1f}z", right_, bottom_, left_);
    // A nested drawing clips without an id, which would have to be unique in a page.
    const std::string clipped = fmt::format(
        "<svg x=\"{0:.1f}\" y=\"{1:.1f}\" width=\"{2:.1f}\" height=\"{3:.1f}\" "
        "viewBox=\"{0:.1f} {1:.1f} {2:.1f} {3:.1f}\">\n{4}</svg>\n",
        left_ - 4, top_ - 4, right_ - left_ + 8, bottom_ - top_ + 8, inside_);
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" role=\"img\" aria-label=\"{2}\" fill=\"#1c1c1c\" "
        "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{3}{4}{5}{6}{7}</svg>\n",
        width_, key_y + 12, escaped(title_),
        text(width_ / 2, 20, title_, "middle", R"( font-size="14" font-weight="bold")"), around_,
        stroke(box, "#444"), clipped, legend);
  }

 private:
  static std::string sample(const Key& key, double x, double y) {
    if (key.style == Style::band)
      return filled(step('M', x, y - 5) + "h24v10h-24", key.colour, 0.3);
    std::string svg;
    if (key.style != Style::dots) {
      svg += stroke(segment(x, y, x + 24, y), colour_of(key.colour), 1.6,
                    key.style == Style::dashed ? key.dashes : "none");
    }
    const bool dotted = key.style == Style::dots || key.style == Style::line_and_dots;
    return dotted ? svg + dot(x + 12, y, key.colour) : svg;
  }

  std::string title_;
  double width_, left_, right_, top_, bottom_;
  std::string around_, inside_;
  std::vector<Key> keys_;
  std::size_t named_rules_ = 0;
};

bool has_range(const std::optional<double>& low, const std::optional<double>& high) {
  return low && high && !std::isnan(*low) && !std::isnan(*high);
}

void draw_series(Canvas& canvas, const Series& series, std::size_t colour, const AxisScale& xs,
                 const AxisScale& ys) {
  const auto height = [&](double value) { return canvas.y(ys.fraction(value)); };
  const bool band = series.style == Style::band;
  std::string line, upper, lower, bars, dots;
  bool joined = false;
  for (const Point& p : series.points) {
    const bool ranged = has_range(p.low, p.high);
    if (!xs.can_show(p.x) || !(band ? ranged : ys.can_show(p.y))) {
      joined = false;
      continue;
    }
    const double x = canvas.x(xs.fraction(p.x));
    if (ranged) {
      const double low = height(p.low.value());
      const double high = height(p.high.value());
      upper += step(upper.empty() ? 'M' : 'L', x, high);
      lower.insert(0, step('L', x, low));
      bars += segment(x, low, x, high) + "m-3 0h6" + step('M', x - 3, low) + "h6";
    }
    if (band) continue;
    line += step(joined ? 'L' : 'M', x, height(p.y));
    dots += dot(x, height(p.y), colour);
    joined = true;
  }
  canvas.key({series.name, series.style, colour});
  if (band && !upper.empty()) canvas.inside(filled(upper + lower, colour, 0.18));
  if (line.empty()) return;
  if (!bars.empty()) canvas.inside(stroke(bars, colour_of(colour)));
  if (series.style != Style::dots) {
    canvas.inside(
        stroke(line, colour_of(colour), 1.6, series.style == Style::dashed ? "6 4" : "none"));
  }
  if (series.style == Style::dots || series.style == Style::line_and_dots) canvas.inside(dots);
}

std::vector<double> positions(const std::vector<Rule>& rules) {
  std::vector<double> at(rules.size());
  std::transform(rules.begin(), rules.end(), at.begin(), [](const Rule& rule) { return rule.at; });
  return at;
}

}  // namespace
}  // namespace plotting

std::string plot_label(const std::string& name) {
  constexpr std::size_t kLongest = 32;
  return name.size() <= kLongest ? name : std::string(whole_characters(name, kLongest)) + "…";
}

std::string to_svg(const Plot& plot) {
  using namespace plotting;
  std::vector<double> x_data;
  std::vector<double> y_data = positions(plot.horizontal_rules);
  for (const Series& series : plot.series) {
    for (const Point& p : series.points) {
      const double y = series.style == Style::band ? std::nan("") : p.y;
      x_data.push_back(p.x);
      y_data.insert(y_data.end(), {y, p.low.value_or(y), p.high.value_or(y)});
    }
  }
  const AxisScale xs(plot.x, x_data);
  const AxisScale ys(plot.y, y_data);
  double labels = 0;
  for (const Tick& tick : ys.ticks()) labels = std::max(labels, text_width(tick.label));
  Canvas canvas(plot.title, plot.width, labels + 36, 22, std::max(plot.height - 84, 40));
  canvas.x_axis(xs, plot.x.label);
  canvas.y_axis(ys, plot.y.label);
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    draw_series(canvas, plot.series[i], plot.series[i].colour.value_or(i), xs, ys);
  }
  canvas.rules(plot.horizontal_rules, ys, false);
  return canvas.svg();
}

std::string to_svg(const CategoryPlot& plot) {
  using namespace plotting;
  std::vector<double> data = positions(plot.rules);
  double labels = 0;
  double notes = 0;
  for (const Category& c : plot.categories) {
    data.insert(data.end(), {c.value, c.low.value_or(c.value), c.high.value_or(c.value)});
    labels = std::max(labels, text_width(c.label));
    notes = std::max(notes, text_width(c.note));
  }
  const AxisScale scale(plot.axis, data);
  const double rows = std::max(static_cast<double>(plot.categories.size()), 1.0);
  Canvas canvas(plot.title, plot.width, labels + 16, notes + 22, 19 * rows + 8);
  canvas.x_axis(scale, plot.axis.label);
  const auto across = [&](double value) { return canvas.x(scale.fraction(value)); };
  std::vector<std::string> groups;
  double y = canvas.y(1) - 5.5;
  for (const Category& c : plot.categories) {
    y += 19;
    const auto colour =
        static_cast<std::size_t>(std::find(groups.begin(), groups.end(), c.group) - groups.begin());
    if (colour == groups.size()) {
      groups.push_back(c.group);
      canvas.key({c.group, Style::dots, colour});
    }
    canvas.row(y, c.label);
    canvas.around(text(canvas.x(1) + 8, y + 4, c.note, "start"));
    if (!scale.can_show(c.value)) continue;
    canvas.inside(dot(across(c.value), y, colour));
    if (!has_range(c.low, c.high)) continue;
    const double low = across(c.low.value());
    canvas.inside(
        stroke(segment(low, y, across(c.high.value()), y) + "m0-3v6" + step('M', low, y - 3) + "v6",
               colour_of(colour)));
  }
  canvas.rules(plot.rules, scale, true);
  return canvas.svg();
}

}  // namespace rmdp::report
