// Every reply is held against an exact solve, so only a bias can be undecided; KL and χ² balls get
// the digits that the verdict needs. A simpler model replaces the failing one only if it shows the
// same kind of fault, and the failure reported is one that was seen on the very model reported,
// even if the solver is not deterministic.
#include "rmdp/audit/campaign.hpp"

#include <fmt/format.h>

#include <ostream>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/audit/draft.hpp"
#include "rmdp/audit/loose_search.hpp"
#include "rmdp/error.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/io.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace auditing {
namespace campaign {
namespace {

using Fault = SolverAudit::Fault;

Fault fault_in(const Reply& reply) {
  const auto* mishap = std::get_if<Mishap>(&reply);
  return mishap != nullptr ? mishap->fault : Fault::wrong_answer;
}

/// A generated model, and what the solver made of it.
struct Round {
  Model model;
  Problem problem;
  Reply reply;

  [[nodiscard]] Audit judged(std::optional<Rational> tolerance,
                             std::vector<Mistake>* mistakes = nullptr) const {
    if (const auto* submission = std::get_if<Submission>(&reply)) {
      // Without rewards the default would be 0, which no numerical search can meet.
      if (!tolerance && is_irrational(model) && size_floor(model, problem) == 0)
        tolerance = default_share();
      const Arithmetic first = is_irrational(model) ? Arithmetic::binary64 : Arithmetic::exact;
      return audit_submission(model, problem, *submission, {tolerance, mistakes != nullptr, first},
                              mistakes);
    }
    Audit audit;
    audit.verdict = Audit::Verdict::fail;
    audit.causes = {std::get<Mishap>(reply).cause};
    return audit;
  }
};

struct Campaign {
  const SolverUnderTest& tested;
  const Problem& problem;
  const SolverAuditOptions& options;

  [[nodiscard]] GeneratedCase generate(std::size_t index) const {
    const Objective asked(problem);
    const Tuning tuning = asked.can_be_infinite()     ? Tuning::idle
                          : asked.is_lasting_chance() ? Tuning::trap
                                                      : Tuning::none;
    return generate_case(options.models, options.seed, index,
                         options.models.proper ? Tuning::none : tuning);
  }

  [[nodiscard]] Round play(const Model& drawn) const {
    const Model model = presented(drawn, options.models);
    const Problem own = within(model, problem);
    return {model, own, tested(model, own)};
  }
};

/// On a tiny model many mistakes give one answer. So a diagnosis must also fit most of the failures
/// among a dozen generated models, from the one that failed first. A loose search and a scaled
/// radius show only where states can be compared, so for these two those models alone decide.
std::vector<std::string> confirmed(std::vector<Mistake> diagnosis, const Campaign& campaign,
                                   std::size_t first, bool may_search) {
  constexpr std::size_t kWitnesses = 12;
  std::vector<Mistake> fitting;
  std::ptrdiff_t failures = 0;
  for (std::size_t index = first; index < first + kWitnesses && (may_search || !diagnosis.empty());
       ++index) {
    const Round round = campaign.play(campaign.generate(index).model);
    if (std::holds_alternative<Mishap>(round.reply)) break;
    failures += round.judged(campaign.options.tolerance, &fitting).passed() ? 0 : 1;
  }
  for (const std::string_view kind : {kLooseSearch, kScaledRadius}) {
    const auto found = std::ranges::find(fitting, kind, &Mistake::kind);
    if (found != fitting.end() && std::ranges::count(diagnosis, kind, &Mistake::kind) == 0)
      diagnosis.push_back(*found);
  }
  std::vector<std::string> lines;
  for (const Mistake& mistake : diagnosis) {
    if (2 * std::ranges::count(fitting, mistake.kind, &Mistake::kind) > failures)
      lines.push_back(mistake.text());
  }
  return lines;
}

/// One number would be judged in the initial state alone, and a function answers for all states.
std::optional<Mishap> spread_one_number(Answer& answer, const Model& model,
                                        const Problem& problem) {
  const auto size = [](const auto& numbers) { return numbers.size(); };
  if (!answer.value || std::visit(size, *answer.value) != 1 || model.states() == 1)
    return std::nullopt;
  if (main_part(problem) != Part::gain) {
    return Mishap{
        Fault::unreadable,
        fmt::format("the value is one number, and the model has {} states", model.states())};
  }
  std::visit([&](auto& numbers) { numbers.resize(model.states(), numbers.front()); },
             *answer.value);
  if (!answer.infinite.empty()) answer.infinite.resize(model.states(), answer.infinite.front());
  return std::nullopt;
}

}  // namespace
}  // namespace campaign

SolverAudit run_campaign(const SolverUnderTest& tested, const Problem& problem,
                         const SolverAuditOptions& options, std::size_t most_hangs) {
  using namespace campaign;
  if (problem.policy) throw InputError("no one policy fits the generated models");
  if (options.cases == 0) throw InputError("an audit needs at least one case");
  if (options.tolerance && *options.tolerance < 0)
    throw InputError("the tolerance must not be negative");
  if (problem.arrive && options.models.any_rewards)
    throw InputError("--arrive takes no negative rewards, and so no --any-rewards");
  validate_question(problem);
  const Campaign campaign{tested, problem, options};
  SolverAudit found;
  while (found.cases < options.cases) {
    const GeneratedCase generated = campaign.generate(found.cases++);
    Round failed = campaign.play(generated.model);
    const Audit::Verdict verdict = failed.judged(options.tolerance).verdict;
    if (verdict == Audit::Verdict::pass) continue;

    const Model original = failed.model;
    std::size_t calls = 0;
    std::size_t hangs = 0;
    shrink(generated.model, options.models, [&](const Model& simpler) {
      if (calls++ == options.shrink_calls || hangs == most_hangs) return Retry::give_up;
      Round other = campaign.play(simpler);
      hangs += fault_in(other.reply) == Fault::hang ? 1 : 0;
      if (fault_in(other.reply) != fault_in(failed.reply) ||
          other.judged(options.tolerance).verdict != verdict) {
        return Retry::passes;
      }
      failed = std::move(other);
      return Retry::fails;
    });
    std::vector<Mistake> mistakes;
    Audit audit = failed.judged(options.tolerance, options.diagnose ? &mistakes : nullptr);
    const bool may_search = options.diagnose && is_irrational(failed.model) &&
                            fault_in(failed.reply) == Fault::wrong_answer;
    audit.diagnosis = confirmed(std::move(mistakes), campaign, found.cases - 1, may_search);
    found.failure = {fault_in(failed.reply), failed.model, std::move(audit), original,
                     std::string(generated.kind)};
    break;
  }
  return found;
}

}  // namespace auditing

SolverAudit audit_solver(const Solver& solver, const Problem& problem,
                         const SolverAuditOptions& options) {
  using Fault = SolverAudit::Fault;
  const auto tested = [&](const Model& model, const Problem& own) -> auditing::Reply {
    Answer answer;
    try {
      answer = solver(model, own);
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      return auditing::Mishap{Fault::crash, fmt::format("the solver threw: {}", error.what())};
    } catch (...) {
      return auditing::Mishap{Fault::crash, "the solver threw"};
    }
    if (!answer.value && !answer.q && !answer.bias && !answer.policy) {
      return auditing::Mishap{Fault::unreadable, "the answer has nothing to judge"};
    }
    if (std::optional<auditing::Mishap> mishap =
            auditing::campaign::spread_one_number(answer, model, own))
      return *mishap;
    return auditing::submission_of(model, own, answer);
  };
  return auditing::run_campaign(tested, problem, options);
}

std::string to_string(SolverAudit::Fault fault) {
  constexpr const char* kNames[] = {"wrong-answer", "crash", "hang", "unreadable"};
  return kNames[static_cast<int>(fault)];
}

std::ostream& operator<<(std::ostream& out, const SolverAudit& audit) {
  if (!audit.failure) return out << "pass on " << counted(audit.cases, "model");
  const SolverAudit::Failure& failure = *audit.failure;
  return out << failure.audit
             << fmt::format("\n  case {} ({}), shrunk from {} to this model:\n", audit.cases,
                            failure.kind, counted(failure.original.states(), "state"))
             << to_json(failure.model);
}

}  // namespace rmdp
