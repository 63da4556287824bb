#include "report/curve_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/plot.hpp"
#include "report/question_text.hpp"
#include "report/shown_values.hpp"
#include "report/state_table.hpp"
#include "rmdp/formats/json/result_json.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::report {
namespace curve_text {
namespace {

class Writer {
 public:
  Writer(const CurveView& view, Length length)
      : view_(view),
        model_(view.model),
        curve_(view.curve),
        problem_(curve_.results.front().problem),
        quantity_(Objective(problem_).quantity()),
        length_(length) {}

  Handout run() && {
    Handout report{question_text(model_, problem_, view_.names) + ", at each radius"};
    const Index first = view_.states.front();
    report.lead = {
        {quantity_, fmt::format("{} at radius {}, and {} at radius {}, in {}",
                                value_text(curve_.results.front(), first), radius(0),
                                value_text(curve_.results.back(), first),
                                radius(view_.radii.size() - 1), state_name(model_, first))},
        {"optimal actions", changes_line()},
        {"error", error_line()},
        {"between radii", "nothing is claimed between the radii tried"}};
    report.setting =
        fmt::format("{}, {}, {} sets", counted(model_.states(), "state"),
                    counted(model_.pairs(), "state-action pair"), in_words(model_.set()));
    if (!is_curved(model_.set())) report.setting += ", " + name_of(model_.support()) + " support";
    report.tables = {values_table(), policy_table()};
    if (!curve_.changes.empty()) report.tables.push_back(changes_table());
    report.figures = {figure()};
    return report;
  }

 private:
  [[nodiscard]] std::string radius(std::size_t at) const { return exact_text(view_.radii[at]); }
  [[nodiscard]] std::string name(Index state) const { return to_string(model_.state_label(state)); }

  [[nodiscard]] const std::vector<Result>& best() const {
    return problem_.policy ? curve_.optimal : curve_.results;
  }

  [[nodiscard]] std::string value_text(const Result& result, Index state) const {
    ShownValues shown(result, view_.places);
    return shown.text(shown.at(state));
  }

  [[nodiscard]] std::string loss_text(std::size_t at) const {
    const std::optional<Bounds> loss = greatest_gap(curve_.results[at], curve_.optimal[at]);
    if (!loss) return infinity_text(1);
    const Bounds& ends = *loss;
    if (ends.lower == ends.upper) return rounded_exact(ends.lower, view_.places, false);
    if (ends.lower == 0) return "at most " + to_short(ends.upper, 2, Rounding::up);
    return ProvedDigits(view_.places, false).between(ends.lower, ends.upper);
  }

  [[nodiscard]] std::string changes_line() const {
    if (curve_.changes.empty()) {
      if (best().front().policy.actions() == best().back().policy.actions())
        return "no change is proved";
      return fmt::format("no change is proved; the policies below differ, but may tie in {}",
                         quantity_);
    }
    std::vector<std::string> spans;
    for (const ActionChange& change : curve_.changes) {
      std::string span = fmt::format("between {} and {}", radius(change.from), radius(change.to));
      if (spans.empty() || spans.back() != span) spans.push_back(std::move(span));
    }
    return "change " + listed(spans.size(), [&](std::size_t i) { return spans[i]; });
  }

  [[nodiscard]] std::string error_line() const {
    Rational most = 0;
    bool is_complete = true;
    for (const auto* results : {&curve_.results, &curve_.optimal}) {
      for (const Result& result : *results) {
        most = std::max(most, result.error_bound);
        is_complete = is_complete && result.complete;
      }
    }
    if (most == 0) return "none: every " + quantity_ + " is exact, and rounded here";
    return fmt::format("at most {} {} every {}, proved{}", to_short(most, 2, Rounding::up),
                       problem_.relative ? "times" : "in", quantity_,
                       is_complete ? "" : "; a limit stopped some solves short");
  }

  [[nodiscard]] Handout::Table values_table() const {
    Handout::Table table{fmt::format("The {} at each radius", quantity_), {{"radius"}}, "l"};
    std::vector<std::string>& header = table.rows.front();
    for (const Index s : view_.states)
      header.push_back(fmt::format("{} in {}", quantity_, name(s)));
    if (problem_.policy) header.emplace_back("greatest loss");
    if (problem_.threshold) header.push_back(threshold_text(*problem_.threshold));
    table.align.resize(header.size(), 'r');
    for (std::size_t at = 0; at < view_.radii.size(); ++at) {
      const Result& result = curve_.results[at];
      std::vector<std::string>& row = table.rows.emplace_back(1, radius(at));
      for (const Index s : view_.states) row.push_back(value_text(result, s));
      if (problem_.policy) row.push_back(loss_text(at));
      if (result.verdict) row.push_back(to_string(*result.verdict));
    }
    if (view_.states.size() < model_.states())
      table.footnote = "--states chooses the states to show, and --json has them all\n";
    return table;
  }

  [[nodiscard]] Handout::Table policy_table() const {
    Handout::Table table{
        problem_.horizon ? "The policy at step 0" : "The policy",
        {{"state", "best at radius " + radius(0), "best at radius " + radius(best().size() - 1)}},
        "",
        states_left_out(model_, length_)};
    if (problem_.policy) table.rows.front().emplace_back("given");
    for (const auto& [s, label] : state_lines(model_, length_)) {
      table.rows.push_back({label, choice_name(model_, best().front().policy, s),
                            choice_name(model_, best().back().policy, s)});
      if (problem_.policy) table.rows.back().push_back(choice_name(model_, *problem_.policy, s));
    }
    return table;
  }

  [[nodiscard]] Handout::Table changes_table() const {
    const std::size_t count = curve_.changes.size();
    Handout::Table table{"Where the optimal actions change",
                         {{"between", "and", "state", "from", "to"}},
                         "",
                         left_out(count, "changes", length_)};
    for (const ActionChange& change : std::span(curve_.changes).first(rows_shown(count, length_))) {
      const auto names = [&](const std::vector<Index>& actions) {
        return listed(actions.size(),
                      [&](std::size_t i) { return action_name(model_, change.state, actions[i]); });
      };
      table.rows.push_back({radius(change.from), radius(change.to), name(change.state),
                            names(change.before), names(change.after)});
    }
    return table;
  }

  [[nodiscard]] std::vector<Point> points(const std::vector<Result>& results, Index state) const {
    std::vector<Point> found;
    for (std::size_t at = 0; at < results.size(); ++at) {
      const bool is_finite = infinity_at(results[at], state) == 0;
      found.push_back(
          {to_double(view_.radii[at]), is_finite ? to_double(results[at].value[state]) : NAN});
    }
    return found;
  }

  [[nodiscard]] Handout::Figure figure() const {
    Plot plot{.x = {"radius"}, .y = {quantity_}, .width = 680, .height = 400};
    for (std::size_t i = 0; i < std::min(view_.states.size(), Series::kGrey); ++i) {
      const Index s = view_.states[i];
      plot.series.push_back(
          {plot_label(name(s)), points(curve_.results, s), Series::Style::line_and_dots, i});
      if (problem_.policy) {
        plot.series.push_back({plot_label(name(s)) + ", optimal", points(curve_.optimal, s),
                               Series::Style::dashed, i});
      }
    }
    return {to_svg(plot), fmt::format("The {} in each state. The lines only join the radii tried, "
                                      "and an infinite total is left out.",
                                      quantity_)};
  }

  const CurveView& view_;
  const Model& model_;
  const RadiusCurve& curve_;
  const Problem& problem_;
  std::string quantity_;
  Length length_;
};

}  // namespace
}  // namespace curve_text

Handout curve_report(const CurveView& view, Length length) {
  return curve_text::Writer(view, length).run();
}

std::string curve_json(const CurveView& view) {
  const RadiusCurve& curve = view.curve;
  const auto documents = [&](const std::vector<Result>& results) {
    return JsonText::list(results.size(), [&](std::size_t at) {
      return result_json(view.model.with_radius(view.radii[at]), results[at]);
    });
  };
  const auto loss_json = [&](std::size_t at) -> JsonObject {
    const std::optional<Bounds> loss = greatest_gap(curve.results[at], curve.optimal[at]);
    if (!loss) return {{"lower", infinity_text(1)}, {"upper", infinity_text(1)}};
    return {{"lower", exact_text(loss->lower)}, {"upper", exact_text(loss->upper)}};
  };
  const auto change_json = [&](const ActionChange& change) -> JsonObject {
    const auto label = [&](Index action) { return view.model.action_label(change.state, action); };
    return {{"from", view.radii[change.from]},
            {"to", view.radii[change.to]},
            {"state", view.model.state_label(change.state)},
            {"before", JsonText::list_of(change.before, label)},
            {"after", JsonText::list_of(change.after, label)}};
  };
  JsonObject json = {{"format", "rmdp-curve/1"}, {"radii", view.radii}};
  json.add("changes", JsonText::list_of(curve.changes, change_json));
  json.add("results", documents(curve.results));
  if (!curve.optimal.empty()) {
    json.add("optimal", documents(curve.optimal));
    json.add("losses", JsonText::list(view.radii.size(), loss_json));
  }
  return json.document();
}

}  // namespace rmdp::report
