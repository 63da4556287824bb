// Every reply is held against an exact solve, so only a bias can be undecided. A simpler model
// replaces the failing one only if it shows the same kind of fault, and the failure reported is one
// that was seen on the very model reported, even if the solver is not deterministic.
#include "rmdp/audit/campaign.hpp"

#include <fmt/format.h>

#include <ostream>

#include "rmdp/audit/draft.hpp"
#include "rmdp/error.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/io.hpp"
#include "rmdp/objective/objective.hpp"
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

  [[nodiscard]] Audit judged(const std::optional<Rational>& tolerance, bool diagnose) const {
    if (const auto* submission = std::get_if<Submission>(&reply)) {
      return audit_submission(model, problem, *submission,
                              {tolerance, diagnose, Arithmetic::exact});
    }
    Audit audit;
    audit.verdict = Audit::Verdict::fail;
    audit.causes = {std::get<Mishap>(reply).cause};
    return audit;
  }
};

struct Campaign {
  const Contestant& contestant;
  const Problem& problem;
  const SolverAuditOptions& options;

  [[nodiscard]] GeneratedCase generate(std::size_t index) const {
    const Slant slant =
        Objective(problem).match([](const objective::Average&) { return Slant::none; },
                                 [](const objective::Discounted&) { return Slant::none; },
                                 [](const objective::Total&) { return Slant::idle; },
                                 [](const objective::Reach&) { return Slant::trap; });
    return generate_case(options.models, options.seed, index,
                         options.models.proper ? Slant::none : slant);
  }

  [[nodiscard]] Round play(const Model& drawn) const {
    const Model model = presented(drawn, options.models);
    const Problem own = within(model, problem);
    return {model, own, contestant(model, own)};
  }
};

/// On a tiny model many mistakes give one answer. So a diagnosis must also fit most of the failures
/// among a dozen generated models, from the one that failed first.
void confirm(std::vector<std::string>& diagnosis, const Campaign& campaign, std::size_t first) {
  constexpr std::size_t kWitnesses = 12;
  std::vector<std::string> fitting;
  std::ptrdiff_t failures = 0;
  for (std::size_t index = first; index < first + kWitnesses && !diagnosis.empty(); ++index) {
    const Round round = campaign.play(campaign.generate(index).model);
    if (std::holds_alternative<Mishap>(round.reply)) break;
    const Audit audit = round.judged(campaign.options.tolerance, true);
    failures += audit.passed() ? 0 : 1;
    fitting.insert(fitting.end(), audit.diagnosis.begin(), audit.diagnosis.end());
  }
  // A mistake may be followed by figures, or by what it leads to. Both differ between models.
  const auto mistake = [](std::string_view text) {
    return text.substr(0, std::min(text.find(':'), text.find(", which leaves")));
  };
  std::erase_if(diagnosis, [&](const std::string& text) {
    return 2 * std::ranges::count(fitting, mistake(text), mistake) <= failures;
  });
}

}  // namespace
}  // namespace campaign

SolverAudit run_campaign(const Contestant& contestant, const Problem& problem,
                         const SolverAuditOptions& options, std::size_t most_hangs) {
  using namespace campaign;
  if (problem.policy) throw InputError("no one policy fits the generated models");
  if (options.cases == 0) throw InputError("an audit needs at least one case");
  if (options.tolerance && *options.tolerance < 0)
    throw InputError("the tolerance must not be negative");
  validate_question(problem);
  const Campaign campaign{contestant, problem, options};
  SolverAudit found;
  while (found.cases < options.cases) {
    const GeneratedCase generated = campaign.generate(found.cases++);
    Round failed = campaign.play(generated.model);
    const Audit::Verdict verdict = failed.judged(options.tolerance, false).verdict;
    if (verdict == Audit::Verdict::pass) continue;

    const Model original = failed.model;
    std::size_t calls = 0;
    std::size_t hangs = 0;
    shrink(generated.model, options.models, [&](const Model& simpler) {
      if (calls++ == options.shrink_calls || hangs == most_hangs) return Retry::give_up;
      Round other = campaign.play(simpler);
      hangs += fault_in(other.reply) == Fault::hang ? 1 : 0;
      if (fault_in(other.reply) != fault_in(failed.reply) ||
          other.judged(options.tolerance, false).verdict != verdict) {
        return Retry::passes;
      }
      failed = std::move(other);
      return Retry::fails;
    });
    Audit audit = failed.judged(options.tolerance, options.diagnose);
    confirm(audit.diagnosis, campaign, found.cases - 1);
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
  const auto contestant = [&](const Model& model, const Problem& own) -> auditing::Reply {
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
    if (!answer.value && !answer.bias && !answer.policy) {
      return auditing::Mishap{Fault::unreadable, "the answer has nothing to judge"};
    }
    return auditing::submission_of(model, own, answer);
  };
  return auditing::run_campaign(contestant, problem, options);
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
