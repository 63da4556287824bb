#include "report/solve_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "report/layout/columns.hpp"
#include "report/question_text.hpp"
#include "report/shown_values.hpp"
#include "report/state_table.hpp"
#include "rmdp/certify/bias_solutions.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/unicode.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::report {
namespace solved_text {
namespace {

using Rows = std::vector<std::vector<std::string>>;

/// Blanks after the shorter numbers keep the points under each other.
void align_points(std::vector<std::string>& cells) {
  const auto tail = [](const std::string& cell) {
    return cell.size() - std::min(cell.find('.'), cell.size());
  };
  std::size_t longest = 0;
  for (const std::string& cell : cells) longest = std::max(longest, tail(cell));
  for (std::string& cell : cells) {
    const bool whole = cell.find_first_not_of("-0123456789") == std::string::npos;
    if (whole || tail(cell) > 0 || cell.ends_with("inf")) cell.append(longest - tail(cell), ' ');
  }
}

/// Writes one report. Only the numbers that it shows are turned into text.
class Writer {
 public:
  Writer(const Model& model, const Result& result, unsigned places, Length length)
      : model_(model),
        result_(result),
        places_(places),
        length_(length),
        exact_(result.arithmetic == Arithmetic::exact),
        quantity_(Objective(result.problem).quantity()),
        values_(result, places),
        spanned_error_(spanned_error(result)),
        spanned_digits_(result.places, result.problem.relative && result.bias.empty(),
                        2 * spanned_error_.value_or(0)) {}

  std::string report(const SetNames& names) {
    Rows lead = answer();
    if (const std::optional<Threshold>& threshold = result_.problem.threshold)
      lead.push_back({"threshold", threshold_text(*threshold) + " in every initial state"});
    add_bounds(lead);
    std::string text =
        fmt::format("{}{}\n{}\n{}\n", heading(), question_text(model_, result_.problem, names),
                    columns(lead, "", "  "), model_text(model_));
    append_table(text);
    text += changes_text(model_, result_.policy, length_);
    return text += "\n" + columns(closing());
  }

  std::string line() {
    std::string text = result_.verdict ? to_string(*result_.verdict) + ": " : "";
    for (const std::vector<std::string>& row : answer())
      text += (row[0].empty() ? ", and " : "") + row[1];
    return result_.complete ? text : text + "; a limit stopped the solve short";
  }

 private:
  struct Column {
    std::string title;
    char align = 'l';
    std::vector<std::string> cells = {};
  };

  /// The verdict and the property, on a line of their own.
  [[nodiscard]] std::string heading() const {
    const std::string property = text_of(property::tokens_of(result_.problem.property));
    if (!result_.verdict) return property.empty() ? "" : property + "\n";
    return fmt::format("verdict  {}{}{}\n", to_string(*result_.verdict),
                       property.empty() ? "" : ": ", property);
  }

  /// The error of what the span is taken of, if it has a bound. A bias that is off by e up to a
  /// constant is off by 2e once its least entry is 0, as is a span.
  static std::optional<Rational> spanned_error(const Result& result) {
    if (result.arithmetic == Arithmetic::exact) return Rational(0);
    if (result.bias.empty()) {
      if (!result.problem.relative) return result.error_bound;
      return Rational(result.error_bound * sup_norm(result.value));
    }
    if (!result.bias_bounds) return std::nullopt;
    return distance_to_solutions(result.bias, *result.bias_bounds).most;
  }

  /// Empty if it is too long to show.
  std::string fraction(const Rational& x) {
    std::string text = length_ == Length::whole ? to_fraction(x) : short_fraction(x);
    if (text != kLongFraction) return text;
    hid_fraction_ = true;
    return "";
  }

  /// "0.666666666667 (exactly 2/3)", or "1 (exactly)".
  std::string with_fraction(const std::string& decimal, const Rational& x) {
    if (decimal == to_fraction(x) || decimal == exact_text(x)) return decimal + " (exactly)";
    const std::string whole = fraction(x);
    return whole.empty() ? decimal : fmt::format("{} (exactly {})", decimal, whole);
  }

  std::string in_prose(const ShownValues::Ends& ends) {
    std::string text = values_.text(ends);
    return ends.is_exact() && ends.infinity == 0 ? with_fraction(text, ends.lower) : text;
  }

  /// The number at the initial states. Where the model names none, it is the one that all states
  /// share, or else the first state's.
  Rows answer() {
    std::vector<Index> states = initial_states(model_);
    const bool named = !states.empty();
    if (!named) {
      states.resize(model_.states());
      std::iota(states.begin(), states.end(), Index{0});
    }
    const auto first = [&](std::string_view which) {
      return Rows{{quantity_, fmt::format("{} in {}, {}", in_prose(values_.at(states[0])),
                                          state_name(model_, states[0]), which)}};
    };
    if (named && states.size() == 1) return first("the initial state");
    const auto [low, high] = values_.extremes(states);
    const std::string least = in_prose(low);
    const std::string most = in_prose(high);
    if (!named) {
      if (least == most) return {{quantity_, least + " in every state"}};
      return first("the first; no state is labelled init");
    }
    const std::string all = counted(states.size(), "initial state");
    if (least == most) return {{quantity_, fmt::format("{} in each of the {}", least, all)}};
    return {{quantity_, fmt::format("{} is the least among the {}", least, all)},
            {"", most + " is the greatest"}};
  }

  void add_bounds(Rows& rows) const {
    const auto up = [](const Rational& bound) { return to_short(bound, 6, Rounding::up); };
    if (exact_) {
      rows.push_back({"error", "none: solved in exact arithmetic"});
      return;
    }
    rows.push_back({"error", fmt::format("at most {} {} every {}, proved", up(result_.error_bound),
                                         result_.problem.relative ? "times" : "in", quantity_)});
    if (result_.policy_loss_bound) {
      rows.push_back(
          {"policy loss", fmt::format("at most {}, proved", up(*result_.policy_loss_bound))});
    }
    if (!result_.complete) {
      rows.push_back({"incomplete", "a limit stopped the solve short of the accuracy asked for"});
    }
  }

  /// A bias or a span.
  std::string spanned_text(const Rational& x) {
    return exact_ ? rounded_exact(x, places_, result_.problem.relative)
                  : spanned_digits_.between(x, x);
  }

  /// The fractions stand beside the decimals if all of them can be shown.
  void add_numbers(std::vector<Column>& table, Column decimals, const std::vector<Rational>& v,
                   const std::vector<StateLine>& lines) {
    align_points(decimals.cells);
    table.push_back(std::move(decimals));
    if (!exact_) return;
    Column fractions{"exactly"};
    for (const StateLine& line : lines) {
      const int infinity = infinity_at(result_, line.state);
      fractions.cells.push_back(infinity != 0 ? infinity_text(infinity) : fraction(v[line.state]));
      if (fractions.cells.back().empty()) return;
    }
    table.push_back(std::move(fractions));
  }

  void append_table(std::string& text) {
    const std::vector<StateLine> lines = state_lines(model_, length_);
    const bool has_bias = !result_.bias.empty() && spanned_error_.has_value();
    std::vector<Column> table = {{"state"}, {"action"}};
    Column values{quantity_, 'r'};
    Column biases{"bias", 'r'};
    for (const auto& [s, name] : lines) {
      table[0].cells.push_back(name);
      table[1].cells.push_back(choice_name(model_, result_.policy, s));
      values.cells.push_back(values_.text(values_.at(s)));
      if (has_bias) biases.cells.push_back(spanned_text(result_.bias[s]));
    }
    add_numbers(table, std::move(values), result_.value, lines);
    if (has_bias) add_numbers(table, std::move(biases), result_.bias, lines);

    Columns laid_out;
    std::string align;
    for (const Column& column : table) {
      laid_out.add(column.title);
      align += column.align;
    }
    laid_out.end_row();
    for (std::size_t i = 0; i < lines.size(); ++i) {
      for (Column& column : table) laid_out.add(std::move(column.cells[i]));
      laid_out.end_row();
    }
    laid_out.append_to(text, align);
    text += states_left_out(model_, length_);
  }

  /// The span, if it is known exactly: after an inexact solve, where both extreme values are.
  [[nodiscard]] std::optional<Rational> exact_span() const {
    if (exact_) return result_.span;
    if (!result_.bias.empty()) return std::nullopt;
    std::vector<Index> finite;
    for (Index s = 0; s < model_.states(); ++s) {
      if (infinity_at(result_, s) == 0) finite.push_back(s);
    }
    if (finite.empty()) return Rational(0);
    const auto [low, high] = values_.extremes(finite);
    if (!low.is_exact() || !high.is_exact()) return std::nullopt;
    return Rational(high.lower - low.lower);
  }

  Rows closing() {
    Rows rows;
    if (const std::optional<Rational> span = exact_span()) {
      rows.push_back(
          {"span", with_fraction(rounded_exact(*span, places_, result_.problem.relative), *span)});
    } else if (spanned_error_) {
      rows.push_back({"span", spanned_text(result_.span)});
    } else {
      rows.push_back({"bias",
                      "not shown, since it has no error bound; --bias-bounds proves one, and "
                      "--json has the bias found"});
    }
    if (result_.bias_bounds && spanned_error_) {
      rows.push_back({"bias error", fmt::format("at most {} up to a constant, proved",
                                                to_short(*spanned_error_, 2, Rounding::up))});
    }
    std::string arithmetic = to_string(result_.arithmetic);
    if (hid_fraction_) arithmetic += "; decimals are rounded, and --long prints the long fractions";
    rows.push_back({"arithmetic", arithmetic});
    return rows;
  }

  const Model& model_;
  const Result& result_;
  unsigned places_;
  Length length_;
  bool exact_;
  std::string quantity_;
  ShownValues values_;
  std::optional<Rational> spanned_error_;
  ProvedDigits spanned_digits_;
  bool hid_fraction_ = false;
};

}  // namespace
}  // namespace solved_text

std::string solve_report(const Model& model, const Result& result, unsigned places, Length length,
                         const SetNames& names) {
  return solved_text::Writer(model, result, places, length).report(names);
}

std::string solve_line(const Model& model, const Result& result, unsigned places, Length length) {
  return solved_text::Writer(model, result, places, length).line();
}

}  // namespace rmdp::report
