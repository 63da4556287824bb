// Every number is written exactly. States and actions go by position, and their labels appear only
// in comments, which no label can close.
#include "report/coq_theorem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <vector>

#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp::report {
namespace {

constexpr const char* kCoqOpening = R"((** A result of rmdp, stated as a theorem about its model.

    `scripts/prove` with the name of this file exits with 0 if Coq accepts it.
    States and actions are counted from 0. In verify/coq, checker/Notation.v
    explains the rows, and Definitions.v what the theorem says. *)

From Rmdp Require Import checker.Notation.
)";

constexpr const char* kCoqTheorem = R"(
(** In every state the true answer is within the error bound of the value
    claimed, and the policy loses at most its bound, if it has one. A verdict
    on a threshold is true of the answer in the initial states. *)
Theorem the_claim_is_true : is_true_of the_model the_question the_claim.
Proof. apply (accepts_true _ _ _ the_evidence); vm_cast_no_check (eq_refl true). Qed.
)";

/// Coq reads a list by recursion, so a longer one is written in pieces.
constexpr std::size_t kLongestList = 500;

/// The search of a KL or χ² ball must be finer than the margins that the solve left.
constexpr std::size_t kSpareSearchBits = 30;

using CoqItem = std::function<std::string(Index)>;

/// A decimal or a fraction, whichever is shorter.
std::string coq_number(const Rational& x) {
  std::string decimal = exact_text(x);
  std::string fraction = to_fraction(x);
  return decimal.size() <= fraction.size() + 1 ? decimal : fraction;
}

/// `lead` separates the items: a space, or a line end and an indent.
std::string coq_list(std::size_t count, const CoqItem& item, const std::string& lead = " ") {
  const std::string opening = lead == " " ? "[" : "[" + lead;
  std::string text = count == 0 ? "[" : opening;
  for (Index i = 0; i < count; ++i) {
    if (i > 0) text += i % kLongestList == 0 ? "] ++ " + opening : ";" + lead;
    text += item(i);
  }
  return count > kLongestList ? "(" + text + "])" : text + "]";
}

/// "(* state 3 *)", with the label too unless it is the position.
std::string coq_comment(std::string_view kind, Index position, const Label& label) {
  std::string name = to_string(label);
  if (name == std::to_string(position)) return fmt::format("(* {} {} *)", kind, position);
  for (char& c : name) {
    if (c == '*' || c == '"' || static_cast<unsigned char>(c) < ' ') c = '?';
  }
  return fmt::format("(* {} {}: {} *)", kind, position, name);
}

/// A line for each state.
std::string coq_states(const Model& model, const CoqItem& item) {
  const auto line = [&](Index s) {
    return coq_comment("state", s, model.state_label(s)) + " " + item(s);
  };
  return coq_list(model.states(), line, "\n    ");
}

std::string coq_vector(const Model& model, const std::vector<Rational>& vector) {
  return vector.empty() ? "[]" : coq_states(model, [&](Index s) { return coq_number(vector[s]); });
}

std::string coq_entry(Index position, const Rational& x) {
  return fmt::format("{} ~> {}", position, coq_number(x));
}

std::string coq_ball(const Model& model, const Rational& radius) {
  const SetKind kind = model.set();
  std::string text =
      fmt::format(" {} {}", kind == SetKind::tv ? "radius" : to_string(kind), coq_number(radius));
  if (is_curved(kind)) return text;
  return text + (model.support() == Support::full ? " support Full" : " support Nominal");
}

std::string coq_row(const Model& model, const Row& row) {
  const std::vector<Transition>& moves = row.transitions;
  std::string text = "reward " + coq_number(row.reward);
  if (!moves.front().interval) text += coq_ball(model, row.radius);
  text += " next " + coq_list(moves.size(), [&](Index i) {
            const std::optional<Bounds>& ends = moves[i].interval;
            if (!ends) return coq_entry(moves[i].next, moves[i].probability);
            return coq_entry(moves[i].next, ends->lower) + " -- " + coq_number(ends->upper);
          });
  std::vector<std::string> rewards;
  for (const Transition& move : moves) {
    if (move.reward != 0) rewards.push_back(coq_entry(move.next, move.reward));
  }
  if (!rewards.empty())
    text += " paying " + coq_list(rewards.size(), [&](Index i) { return rewards[i]; });
  return text;
}

std::string coq_model(const Model& model) {
  return coq_states(model, [&](Index s) {
    const auto line = [&](Index a) {
      return coq_comment("action", a, model.action_label(s, a)) + " " +
             coq_row(model, model.row(s, a));
    };
    return coq_list(model.actions(s), line, "\n      ");
  });
}

std::string coq_choice(const std::vector<Policy::Choice>& mix) {
  return coq_list(mix.size(),
                  [&](Index i) { return coq_entry(mix[i].action, mix[i].probability); });
}

std::string coq_policy(const Model& model, const Policy& policy) {
  return coq_states(model, [&](Index s) { return coq_choice(policy.choices(s)); });
}

/// A further field of a record, which a stationary policy leaves out.
std::string coq_changes(std::string_view field, const Policy& policy) {
  const std::vector<Policy::Change>& changes = policy.changes();
  if (changes.empty()) return "";
  const auto line = [&](Index i) {
    const Policy::Change& change = changes[i];
    return fmt::format(
        "Change {} {} {}", change.step, change.state,
        change.mix.empty() ? coq_choice({{change.action, 1}}) : coq_choice(change.mix));
  };
  return fmt::format(";\n  {} := {}", field, coq_list(changes.size(), line, "\n    "));
}

std::string coq_set(const std::vector<Index>& states) {
  return coq_list(states.size(), [&](Index i) { return std::to_string(states[i]) + "%N"; });
}

std::string coq_outcome(const Problem& problem, const Rational& discount) {
  if (problem.reach)
    return fmt::format("Reaching {} {}", coq_set(*problem.reach), coq_set(problem.avoid));
  if (problem.stay) return "Staying " + coq_set(*problem.stay);
  if (problem.occupy) return "Occupying " + coq_set(*problem.occupy);
  return "SumOfRewards (" + coq_number(discount) + ")";
}

std::string coq_criterion(const Problem& problem) {
  return Objective(problem).match(
      [&](const objective::Finite& asked) {
        return fmt::format("WithHorizon {} ({})", asked.steps,
                           coq_outcome(problem, asked.discount()));
      },
      [](const objective::Discounted& asked) {
        return "DiscountedReward (" + coq_number(asked.factor) + ")";
      },
      [&](const objective::Average& asked) {
        return asked.of_time ? "ShareOfTime " + coq_set(problem.occupy.value()) : "AverageReward";
      },
      [&](const objective::Total& asked) {
        return asked.must_arrive ? "RewardToArrive " + coq_set(problem.arrive.value())
                                 : "TotalReward";
      },
      [&](const objective::Reach& asked) {
        if (asked.never) return "StayingForEver " + coq_set(problem.stay.value());
        return fmt::format("Reachability {} {}", coq_set(problem.reach.value()),
                           coq_set(problem.avoid));
      });
}

std::string coq_threshold(const Model& model, const std::optional<Threshold>& threshold) {
  if (!threshold) return "";
  constexpr std::array kRelations = {"Below", "AtMost", "AtLeast", "Above"};
  return fmt::format(";\n  threshold := Threshold {} {} ({})", coq_set(initial_states(model)),
                     kRelations.at(static_cast<std::size_t>(threshold->relation)),
                     coq_number(threshold->bound));
}

std::string coq_verdict(std::optional<Threshold::Verdict> verdict) {
  if (!verdict) return "";
  constexpr std::array kVerdicts = {"Holds", "Refuted", "Undecided"};
  return fmt::format(";\n  verdict := {}", kVerdicts.at(static_cast<std::size_t>(*verdict)));
}

std::string coq_question(const Model& model, const Problem& problem) {
  const std::optional<Policy>& given = problem.policy;
  return fmt::format(
      "{{|\n  asked := {};\n  until := {};\n  minimize := {};\n  nature_helps := {};\n"
      "  given_policy := {}{}\n|}}",
      coq_criterion(problem), coq_set(problem.until), problem.minimize, problem.nature_helps,
      given ? "Some " + coq_policy(model, *given) + coq_changes("given_changes", *given) : "None",
      coq_threshold(model, problem.threshold));
}

std::string coq_values(const Model& model, const Result& result) {
  if (result.infinite.empty()) return "map Amount " + coq_vector(model, result.value);
  return coq_states(model, [&](Index s) -> std::string {
    if (result.infinite[s] != 0) return result.infinite[s] > 0 ? "Inf" : "MinusInf";
    return "Amount (" + coq_number(result.value[s]) + ")";
  });
}

std::string coq_claim(const Model& model, const Result& result) {
  const std::optional<Rational>& loss = result.policy_loss_bound;
  return fmt::format(
      "{{|\n  values := {};\n  error_bound := {};\n  claimed_policy := {};\n"
      "  policy_loss_bound := {};\n  relative := {}{}{}\n|}}",
      coq_values(model, result), coq_number(result.error_bound), coq_policy(model, result.policy),
      loss ? "Some (" + coq_number(*loss) + ")" : "None", result.problem.relative,
      coq_changes("claimed_changes", result.policy), coq_verdict(result.verdict));
}

std::string coq_triple(const Model& model, const Witness::Triple& side) {
  const std::string lists =
      fmt::format("{} {} {}", coq_vector(model, side.gain), coq_vector(model, side.bias),
                  coq_vector(model, side.slope));
  if (side.rank.empty()) return fmt::format("(Triple {})", lists);
  return fmt::format("(Ranked {} {})", lists,
                     coq_vector(model, {side.rank.begin(), side.rank.end()}));
}

std::string coq_witness(const Model& model, const Result& result) {
  const Witness& witness = result.witness;
  if (result.problem.horizon) return fmt::format("Steps {}", witness.bits);
  if (result.arithmetic == Arithmetic::exact && Objective(result.problem).shows_solution())
    return "Exact " + coq_vector(model, result.bias);
  if (witness.lower == Witness::Triple()) return "Rounded " + coq_vector(model, result.bias);
  return fmt::format("Triples {} {}", coq_triple(model, witness.lower),
                     coq_triple(model, witness.for_upper()));
}

/// The precision of a solve shows in the length of its numbers.
std::size_t solving_bits(const Result& result) {
  const Witness& witness = result.witness;
  std::size_t bits = std::max<std::size_t>(std::numeric_limits<double>::digits, witness.bits);
  for (const std::vector<Rational>* const vector :
       {&result.value, &witness.lower.gain, &witness.lower.bias, &witness.for_upper().gain,
        &witness.for_upper().bias}) {
    for (const Rational& x : *vector)
      bits = std::max(bits, mpz_sizeinbase(mpq_numref(x.backend().data()), 2));
  }
  return bits;
}

std::string coq_evidence(const Model& model, const Result& result) {
  std::string witness = coq_witness(model, result);
  if (!is_curved(model.set())) return witness;
  return fmt::format("Searching {} ({})", solving_bits(result) + kSpareSearchBits, witness);
}

}  // namespace

std::string coq_theorem(const Model& model, const Result& result) {
  return fmt::format(
      "{}\nDefinition the_model : model_data := {}.\n"
      "\nDefinition the_question : question_data := {}.\n"
      "\nDefinition the_claim : claim := {}.\n"
      "\n(** This serves the proof, and is no part of the statement. *)\n"
      "Definition the_evidence : evidence := {}.\n{}",
      kCoqOpening, coq_model(model), coq_question(model, result.problem), coq_claim(model, result),
      coq_evidence(model, result), kCoqTheorem);
}

}  // namespace rmdp::report
