#include "report/audit_report.hpp"

#include <fmt/format.h>

#include "report/layout/columns.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::report {
namespace audit_wording {
namespace {

std::string error_text(const Model& model, const Audit::Error& error) {
  if (error.upper == 0) return "0";
  if (error.lower == 0) return "at most " + to_short(error.upper, 3, Rounding::up);
  std::string size = to_short(error.upper, 3);
  if (size != to_short(error.lower, 3)) {
    size = fmt::format("{} to {}", to_short(error.lower, 3, Rounding::down),
                       to_short(error.upper, 3, Rounding::up));
  }
  return fmt::format("{}, in {}", size, state_name(model, error.state));
}

std::string states_text(const Model& model, const std::vector<Index>& states, Length length) {
  const std::size_t shown = rows_shown(states.size(), length);
  std::string text = states.size() == 1 ? "in state " : "in states ";
  for (std::size_t i = 0; i < shown; ++i) {
    text += (i == 0 ? "" : ", ") + json_label(model.state_label(states[i]));
  }
  if (shown == states.size()) return text;
  return fmt::format("{} and {} more; --long lists them all", text, states.size() - shown);
}

std::string tolerance_kind(const Problem& problem, const std::optional<Rational>& tolerance) {
  if (problem.relative) return "relative";
  return tolerance ? "absolute" : "of each entry's size";
}

std::string tolerance_text(const Problem& problem, const std::optional<Rational>& tolerance) {
  return fmt::format("{}, {}", to_short(tolerance.value_or(default_share())),
                     tolerance_kind(problem, tolerance));
}

JsonObject tolerance_json(const Problem& problem, const std::optional<Rational>& tolerance) {
  return {{"tolerance", tolerance.value_or(default_share())},
          {"tolerance_kind", tolerance_kind(problem, tolerance)}};
}

/// The error itself where it is known exactly, and else its upper bound; then both bounds.
void add_error(JsonObject& document, const std::string& key,
               const std::optional<Audit::Error>& error) {
  constexpr unsigned kDigits = 10;
  document.set(key, {});
  if (!error) return;
  const std::string upper = to_short(error->upper, kDigits, Rounding::up);
  document.set(key, error->lower == error->upper ? to_fraction(error->upper) : upper);
  document.set(key + "_bounds",
               std::vector{to_short(error->lower, kDigits, Rounding::down), upper});
}

}  // namespace
}  // namespace audit_wording

std::string audit_report(const Model& model, const Problem& problem, const Audit& audit,
                         const std::optional<Rational>& tolerance, Length length) {
  using namespace audit_wording;
  std::vector<std::vector<std::string>> rows = {{"verdict", to_string(audit.verdict)}};
  const auto add = [&](const std::string& name, const std::optional<Audit::Error>& error) {
    if (error) rows.push_back({name, error_text(model, *error)});
  };
  const std::string quantity(Objective(problem).quantity());
  add(quantity + " error", audit.error);
  add("Q-value error", audit.q_error);
  if (!audit.error && audit.verdict == Audit::Verdict::pass) {
    rows.push_back({"not judged", fmt::format("the {}: the answer has none", quantity)});
  }
  for (const std::string& part : audit.judged) rows.push_back({"judged", part});
  add(audit.bias_test == Audit::BiasTest::distance ? "bias error" : "bias residual",
      audit.bias_error);
  add("policy loss", audit.policy_loss);
  if (!audit.wrong_actions.empty()) {
    rows.push_back({"wrong action", states_text(model, audit.wrong_actions, length)});
  }
  if (!audit.doubtful_actions.empty()) {
    rows.push_back({"doubtful action", states_text(model, audit.doubtful_actions, length)});
  }
  if (audit.error || audit.q_error || audit.bias_error || audit.policy_loss) {
    rows.push_back({"tolerance", tolerance_text(problem, tolerance)});
    rows.push_back({"compared with", audit.arithmetic == Arithmetic::exact
                                         ? "an exact solve"
                                         : "proved bounds, in " + to_string(audit.arithmetic)});
  }
  for (const std::string& cause : audit.causes) rows.push_back({"cause", cause});
  for (const std::string& mistake : audit.diagnosis) rows.push_back({"diagnosis", mistake});
  return columns(rows);
}

JsonObject audit_json(const Model& model, const Problem& problem, const Audit& audit,
                      const std::optional<Rational>& tolerance) {
  using namespace audit_wording;
  JsonObject document = {{"format", "rmdp-audit/1"}, {"verdict", to_string(audit.verdict)}};
  add_error(document, fmt::format("{}_error", Objective(problem).quantity()), audit.error);
  document.set("worst_state",
               audit.worst_state ? model.state_label(*audit.worst_state) : JsonText());
  if (audit.only_state) document.set("only_state", model.state_label(*audit.only_state));
  if (audit.q_error) add_error(document, "q_error", audit.q_error);
  if (audit.bias_error) {
    add_error(document,
              audit.bias_test == Audit::BiasTest::distance ? "bias_error" : "bias_residual",
              audit.bias_error);
  }
  add_error(document, "policy_loss", audit.policy_loss);
  document.set("wrong_actions", states_json(model, audit.wrong_actions));
  if (!audit.doubtful_actions.empty()) {
    document.set("doubtful_actions", states_json(model, audit.doubtful_actions));
  }
  document.set("causes", audit.causes);
  document.set("diagnosis", audit.diagnosis);
  document.set("judged", audit.judged);
  document.set_all(tolerance_json(problem, tolerance));
  document.set("arithmetic", to_string(audit.arithmetic));
  return document;
}

std::string solver_audit_report(const Problem& problem, const SolverAudit& audit,
                                const SolverAuditOptions& options) {
  if (!audit.failure) {
    return columns({{"verdict", "pass"},
                    {"cases", fmt::format("{}, from seed {}",
                                          counted(audit.cases, "generated model"), options.seed)},
                    {"tolerance", audit_wording::tolerance_text(problem, options.tolerance)}});
  }
  const SolverAudit::Failure& failure = *audit.failure;
  return fmt::format(
      "{}\nCase {} of seed {} (of the kind \"{}\"), shrunk from {} to this model:\n{}",
      audit_report(failure.model, problem, failure.audit, options.tolerance, Length::whole),
      audit.cases, options.seed, failure.kind, counted(failure.original.states(), "state"),
      to_json(failure.model));
}

JsonObject solver_audit_json(const Problem& problem, const SolverAudit& audit,
                             const SolverAuditOptions& options) {
  JsonObject document = {{"format", "rmdp-audit/1"},
                         {"verdict", audit.passed() ? "pass" : "fail"},
                         {"cases", audit.cases},
                         {"seed", options.seed}};
  document.set_all(audit_wording::tolerance_json(problem, options.tolerance));
  if (!audit.failure) return document;
  const SolverAudit::Failure& failure = *audit.failure;
  document.set("fault", to_string(failure.fault));
  document.set("kind", failure.kind);
  document.set_all(audit_json(failure.model, problem, failure.audit, options.tolerance));
  document.set("model", JsonText::written(to_json(failure.model)));
  return document;
}

}  // namespace rmdp::report
