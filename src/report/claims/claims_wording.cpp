#include "report/claims/claims_wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "properties/frame/standing.hpp"
#include "properties/frame/statements.hpp"
#include "rmdp/formats/json/policy_json.hpp"

namespace rmdp::report::claims_wording {
namespace {

using properties::Claim;
using properties::Example;
using properties::Report;
using properties::Standing;
using properties::Verdict;

/// A measured claim has no constant to be sharp against. Its figure is the constant itself.
bool is_measured(const Claim& claim) { return claim.evidence == properties::Evidence::measured; }

std::string ratio_cell(const std::optional<Rational>& x) { return x ? ratio_text(*x) : "-"; }

std::string sharpness_cell(const Claim& claim, const Report& report) {
  return (is_measured(claim) && report.sharpness ? "C = " : "") + ratio_cell(report.sharpness);
}

std::string twin_text(const ClaimsRun& run, const Report& report) {
  const bool survived = report.twin == Verdict::holds || report.twin == Verdict::consistent;
  return survived && run.settings ? "SURVIVED" : name_of(report.twin);
}

std::string standing_text(Standing standing) {
  constexpr std::array kGlosses = {" in Coq, under the paper's hypotheses", ", and not proved", "",
                                   "", ": Coq proves it, yet the test speaks against it"};
  return name_of(standing) + kGlosses.at(static_cast<std::size_t>(standing));
}

std::string test_text(properties::Evidence evidence) {
  constexpr std::array kTests = {"our code against the statement, in exact arithmetic",
                                 "how often the bound fails on our code's samples",
                                 "the least constant that our code needs, and whether it grows"};
  return kTests.at(static_cast<std::size_t>(evidence));
}

/// Such as "holds: 3, refuted: 1".
template <class Word>
std::string counts_text(const std::map<Word, std::size_t>& counts) {
  std::string text;
  for (const auto& [word, count] : counts) {
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", name_of(word), count);
  }
  return text;
}

std::string successors_text(const Model& model, const Row& row) {
  std::string text;
  for (const Transition& move : row.transitions) {
    const std::string chance = move.interval
                                   ? fmt::format("[{}, {}]", exact_text(move.interval->lower),
                                                 exact_text(move.interval->upper))
                                   : exact_text(move.probability);
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ",
                        to_string(model.state_label(move.next)), chance);
    if (move.reward != 0) text += fmt::format(" (pays {})", exact_text(move.reward));
  }
  return text;
}

Exhibit exhibit(const std::string& role, const Example& example) {
  constexpr std::size_t kMostRows = 30;
  const properties::Case& given = example.given;
  Exhibit shown{role + ": " + example.finding, {}, {}};
  if (given.model) {
    const Model& model = *given.model;
    shown.model = {{"state", "action", "reward", "radius", "next"}};
    for (Index s = 0; s < model.states(); ++s) {
      for (Index a = 0; a < model.actions(s) && shown.model.size() <= kMostRows; ++a) {
        const Row row = model.row(s, a);
        shown.model.push_back({to_string(model.state_label(s)), to_string(model.action_label(s, a)),
                               exact_text(row.reward), exact_text(row.radius),
                               successors_text(model, row)});
      }
    }
    if (model.pairs() > kMostRows) {
      shown.lines.push_back(fmt::format("… {} rows in all, which --save writes", model.pairs()));
    }
    if (model.set() != SetKind::tv) shown.lines.push_back("set = " + to_string(model.set()));
    if (model.support() == Support::nominal) shown.lines.emplace_back("support = nominal");
    if (given.policy) shown.lines.push_back("policy = " + policy_json(model, *given.policy).text());
  }
  for (const auto& [name, x] : given.numbers) shown.lines.push_back(name + " = " + exact_text(x));
  for (const auto& [name, v] : given.vectors) {
    std::vector<std::string> entries(v.size());
    std::transform(v.begin(), v.end(), entries.begin(), exact_text);
    shown.lines.push_back(fmt::format("{} = [{}]", name, fmt::join(entries, ", ")));
  }
  return shown;
}

}  // namespace

std::string ratio_text(const Rational& x) {
  return to_short(x, 4, x > 1 ? Rounding::up : Rounding::down);
}

Rows summary_rows(const ClaimsRun& run) {
  Rows rows = {
      {"claim", "standing", "test", "cases", "non-trivial", "sharpness", "twin", "subject"}};
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    const Claim& claim = *run.claims[i];
    const Report& report = run.reports[i];
    rows.push_back({claim.id, name_of(standing_of(claim, report.verdict)), name_of(report.verdict),
                    std::to_string(report.cases), std::to_string(report.nontrivial),
                    sharpness_cell(claim, report), twin_text(run, report), claim.title});
  }
  return rows;
}

std::string tally(const ClaimsRun& run) {
  std::map<Standing, std::size_t> standings;
  std::map<Verdict, std::size_t> verdicts;
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    ++standings[standing_of(*run.claims[i], run.reports[i].verdict)];
    ++verdicts[run.reports[i].verdict];
  }
  const std::string text = counts_text(standings) + ". Of the tests, " + counts_text(verdicts);
  if (!run.settings) return text + " (one saved case)";
  return fmt::format("{} (seed {}, effort {})", text, run.settings->seed,
                     exact_text(run.settings->effort));
}

std::optional<std::string> proofs_note(const Claims& claims) {
  const auto is_proved = [](const Claim* claim) { return standing_of(*claim) == Standing::proved; };
  if (std::ranges::none_of(claims, is_proved)) return std::nullopt;
  return "\"Proved\" means that Coq proves the paper's statement, under the paper's hypotheses. "
         "The test ties it to our code, and has its own value for any constant that the paper "
         "leaves open. This command does not check the proofs; scripts/prove does. They trust "
         "Coq's kernel, the axioms of its standard library, and the definitions in verify/coq.";
}

Rows fact_rows(const ClaimsRun& run, std::size_t claim) {
  const Claim& stated = *run.claims[claim];
  const Report& report = run.reports[claim];
  Rows rows = {
      {"Standing", standing_text(standing_of(stated, report.verdict))},
      {"Test", test_text(stated.evidence)},
      {"Verdict", name_of(report.verdict)},
      {"Cases", std::to_string(report.cases)},
      {"Non-trivial", fmt::format("{}, in which {}", report.nontrivial, stated.nontrivial)},
      {is_measured(stated) ? "Constant" : "Sharpness", ratio_cell(report.sharpness)},
      {"Twin", fmt::format("{}: {}", twin_text(run, report), stated.twin)}};
  if (const properties::Statement* statement = properties::find_statement(stated.id)) {
    const Rows names = {{"Coq", theorem_of(*statement) + " in verify/coq/" + statement->coq_file},
                        {"LaTeX label", statement->labels.front()}};
    rows.insert(rows.begin() + 1, names.begin(), names.end());
  }
  return rows;
}

Rows part_rows(const Report& report) {
  if (report.parts.empty()) return {};
  Rows rows = {{"left/right", "Each part at its tightest"}};
  for (const properties::Comparison& part : report.parts) {
    rows.push_back({ratio_cell(ratio(part)), describe(part)});
  }
  return rows;
}

std::optional<Exhibit> cause_of(const Report& report) {
  if (!report.counterexample) return std::nullopt;
  const char* role = report.verdict == Verdict::grows ? "Grows toward" : "Undecided on";
  return exhibit(report.verdict == Verdict::refuted ? "Counterexample" : role,
                 *report.counterexample);
}

std::vector<Exhibit> exhibits_of(const Claim& claim, const Report& report) {
  std::vector<Exhibit> shown;
  if (report.sharpest) {
    shown.push_back(
        exhibit(is_measured(claim) ? "Hardest case" : "Sharpest case", *report.sharpest));
  }
  const std::vector<std::optional<Example>> twins = twin_counterexamples(report);
  for (std::size_t i = 0; i < twins.size(); ++i) {
    const std::optional<Example>& example = twins[i];
    if (!example) continue;
    const std::string twin = twins.size() == 1 ? "the twin" : fmt::format("twin {}", i + 1);
    shown.push_back(exhibit(
        report.twin == Verdict::grows ? "Where " + twin + " grows" : "Counterexample to " + twin,
        *example));
  }
  return shown;
}

}  // namespace rmdp::report::claims_wording
