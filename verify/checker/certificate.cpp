// Holds each claim of a result against the interval that its witness proves, by one exact
// Bellman step. docs/certificate.md specifies the checks and proves that they suffice.
#include "certificate.hpp"

#include <algorithm>

#include "model.hpp"

namespace verify {
namespace {

enum class Side { lower, upper };

[[noreturn]] void reject(const Model& model, std::size_t s, const std::string& cause) {
  throw Failure(Status::rejected, "state " + quote(model.labels[s]) + ": " + cause);
}

/// An expected level and an expected reward plus vector, compared in that order.
using Worth = std::pair<mpq_class, mpq_class>;

std::size_t words(const mpq_class& number) { return mpz_size(number.get_den_mpz_t()); }

/// The common denominator, or 1 if that would take much more room than the entries themselves.
mpz_class common_scale(const Vector& vector, const Vector& level) {
  std::size_t total = 0;
  for (std::size_t s = 0; s < vector.size(); ++s) total += words(vector[s]) + words(level[s]);
  const std::size_t room = (4 * total + (1U << 19)) / vector.size();
  mpz_class scale = 1;
  for (const Vector* entries : {&vector, &level})
    for (const mpq_class& entry : *entries) {
      if (scale % entry.get_den() != 0) scale = lcm(scale, entry.get_den());
      if (mpz_size(scale.get_mpz_t()) > room) return 1;
    }
  return scale;
}

/// One Bellman step, with vectors and rewards multiplied by a scale. Any positive scale is correct;
/// a common denominator is fast, since it leaves only the model's own small denominators.
struct Step {
  Support support;
  mpq_class scale;
  std::vector<Worth> states = {};  ///< Each state's level and discounted vector entry, scaled.
  Worth least = {};                ///< The least of these.
  std::size_t work = 0;            ///< The words of denominator in all sums so far.

  void add(Worth& sum, const mpq_class& weight, const Worth& term) {
    limit_size(sum.first += weight * term.first);
    limit_size(sum.second += weight * term.second);
    const std::size_t size = words(sum.first) + words(sum.second);
    if (size > 64 && (work += size) > 1U << 26)
      throw Failure(Status::undecided, "too many large denominators without a common multiple");
  }

  /// The least worth over the row's ball: mass `radius` moves from the best successors to the
  /// worst state that nature may choose.
  Worth worst(const Row& row) {
    std::vector<std::pair<Worth, const mpq_class*>> successors;
    successors.reserve(row.next.size());
    for (const Transition& move : row.next) {
      Worth& worth = successors.emplace_back(states[move.state], &move.probability).first;
      if (move.reward != 0) worth.second += scale * move.reward;
    }
    std::ranges::sort(successors, [](const auto& a, const auto& b) { return b.first < a.first; });
    Worth sum(0, scale * row.reward);
    add(sum, row.radius, support == Support::full ? least : successors.back().first);
    mpq_class to_move = row.radius;
    for (const auto& [worth, probability] : successors) {
      const mpq_class moved = std::min(to_move, *probability);
      to_move -= moved;
      add(sum, *probability - moved, worth);
    }
    return sum;
  }
};

/// For a maximising agent, a bound in each state on the value or gain of `policy`, or if that is
/// null (upper side only) of every policy. With a discount `level` must be all zeros. The model's
/// transition rewards must be 0 under full support. Rejects a level that drifts the wrong way.
Vector proved_bound(const Model& model, const std::optional<mpq_class>& discount, Side side,
                    const Policy* policy, const Vector& vector, const Vector& level) {
  const std::size_t n = vector.size();
  const bool upper = side == Side::upper;
  Step step{model.support, common_scale(vector, level)};
  step.states.reserve(n);
  for (std::size_t s = 0; s < n; ++s)
    step.states.emplace_back(step.scale * level[s], step.scale * vector[s] * discount.value_or(1));
  step.least = std::ranges::min(step.states);

  std::optional<mpq_class> extreme;
  for (std::size_t s = 0; s < n; ++s) {
    std::optional<Worth> backup;
    if (policy) backup.emplace();
    for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
      if (policy && (*policy)[s][a] == 0) continue;
      const Worth worth = step.worst(model.rows[s][a]);
      if (policy) step.add(*backup, (*policy)[s][a], worth);
      if (!policy && (!backup || *backup < worth)) backup = worth;
    }
    const auto& [own_level, own_entry] = step.states[s];
    if (upper ? backup->first > own_level : backup->first < own_level)
      reject(model, s,
             upper ? "an action leads to a better gain than is claimed here"
                   : "the policy leads to a worse gain than is claimed here");
    if (backup->first != own_level) continue;
    const mpq_class residual = backup->second - own_entry / discount.value_or(1) - own_level;
    if (!extreme || (upper ? residual > *extreme : residual < *extreme)) extreme = residual;
  }
  // There is one: from a state of least (upper side) or greatest level, the level cannot drift.
  const mpq_class shift = extreme.value() / step.scale / (1 - discount.value_or(0));
  Vector bound = discount ? vector : level;
  for (mpq_class& entry : bound) entry += shift;
  return bound;
}

/// A number for a message: exact where that is short.
std::string shown(const mpq_class& number) {
  std::string text = number.get_str();
  if (text.size() <= 48) return text;
  gmp_snprintf(text.data(), text.size(), "about %.20Fg", mpf_class(number, 128).get_mpf_t());
  return text.substr(0, text.find('\0'));
}

void require(bool condition, const char* cause) {
  if (!condition) throw Failure(Status::rejected, cause);
}

/// The claims that need no model.
void check_form(const Result& result) {
  require(result.error_bound >= 0, "error_bound is negative");
  require(result.policy_loss_bound.value_or(0) >= 0, "policy_loss_bound is negative");
  require(!result.exact || result.error_bound == 0, "an exact result must have error_bound 0");
  require(result.problem.policy.value_or(result.policy) == result.policy,
          "policy is not the one that the problem gives");
  const auto [least, most] = std::ranges::minmax(result.bias.empty() ? result.value : result.bias);
  require(result.bias.empty() || least == 0, "the least bias is not 0");
  require(result.span == most - least, "span is not that of the bias or value given");
}

/// Applies the overrides, and turns costs into rewards so that the agent always maximises.
void pose(Model& model, const Problem& problem) {
  const int sign = problem.minimize ? -1 : 1;
  model.support = problem.support.value_or(model.support);
  for (std::vector<Row>& rows : model.rows)
    for (Row& row : rows) {
      if (problem.radius && !row.idle) row.radius = *problem.radius;
      row.reward *= sign;
      for (Transition& move : row.next) {
        move.reward *= sign;
        if (model.support == Support::nominal) continue;
        limit_size(row.reward += move.probability * move.reward, row.next.size());
        move.reward = 0;
      }
    }
}

bool claims_loss(const Result& claim) { return !claim.problem.policy || claim.policy_loss_bound; }

/// `model` is posed; the result and the witness are still in the user's sign.
void check_bounds(const Model& model, const Result& result, Witness witness) {
  const Problem& problem = result.problem;
  const Vector flat(model.rows.size());
  if (problem.discount) witness.lower_gain = witness.upper_gain = flat;
  if (problem.minimize) {
    std::swap(witness.lower_gain, witness.upper_gain);
    for (Vector* entries : {&witness.vector, &witness.lower_gain, &witness.upper_gain})
      for (mpq_class& entry : *entries) entry = -entry;
  }
  const auto bound = [&](Side side, const Policy* policy, const Vector& level) {
    return proved_bound(model, problem.discount, side, policy, witness.vector, level);
  };
  const Policy* given = problem.policy ? &result.policy : nullptr;
  const Vector lower = bound(Side::lower, &result.policy, witness.lower_gain);
  const Vector upper = bound(Side::upper, given, witness.upper_gain);
  const Vector optimum = given && claims_loss(result) ? bound(Side::upper, nullptr, flat) : upper;

  const int sign = problem.minimize ? -1 : 1;
  for (std::size_t s = 0; s < flat.size(); ++s) {
    const mpq_class value = sign * result.value[s];
    if (upper[s] - value > result.error_bound || value - lower[s] > result.error_bound)
      reject(model, s,
             shown(result.value[s]) + " is not within error_bound of both proved bounds, " +
                 shown(sign * lower[s]) + " and " + shown(sign * upper[s]));
    if (claims_loss(result) && optimum[s] - lower[s] > result.policy_loss_bound.value_or(0))
      reject(model, s, "policy_loss_bound is below the proved " + shown(optimum[s] - lower[s]));
  }
}

void check_claims(const Model& model, const Result& result) {
  // An exact result is its own witness, which is how its bias is known to solve the equation.
  if (result.witness && !result.exact) return check_bounds(model, result, *result.witness);
  if (result.problem.discount) return check_bounds(model, result, {result.value, {}, {}});
  try {
    check_bounds(model, result, {result.bias, result.value, result.value});
  } catch (const Failure&) {
    if (result.exact) throw;
    const Vector flat(model.rows.size());
    check_bounds(model, result, {result.bias, flat, flat});
  }
}

std::string established(const Model& model, const Result& result) {
  const Problem& problem = result.problem;
  std::string text = "Problem: " + std::to_string(model.rows.size()) + " states; ";
  text += problem.minimize ? "minimise " : "maximise ";
  text += problem.discount ? "at discount " + shown(*problem.discount) : "the long-run average";
  text += model.support == Support::full ? "; full support" : "; nominal support";
  text += problem.support ? " (override); " : "; ";
  text += problem.radius ? "radius " + shown(*problem.radius) + " (override)" : "the model's radii";
  text += problem.discount ? ".\nEvery value is " : ".\nEvery gain is ";
  text += result.error_bound == 0 ? "exactly " : "within " + shown(result.error_bound) + " of ";
  text += problem.policy ? "that of the given policy.\n" : "the optimal one.\n";
  const mpq_class loss = result.policy_loss_bound.value_or(0);
  if (loss > 0) text += "The policy loses at most " + shown(loss) + " to an optimal one.\n";
  if (loss == 0) text += claims_loss(result) ? "The policy is optimal.\n" : "No loss is bounded.\n";
  if (!problem.discount && result.exact) text += "The bias solves the Bellman equation.\n";
  if (!problem.discount && !result.exact) text += "The bias has no error bound.\n";
  return text + "The span, " + shown(result.span) + ", is that of the vector given.";
}

}  // namespace

Verdict check(const std::string& model_text, const std::string& result_text,
              const std::string& model_name, const std::string& result_name) try {
  const Json model_json(model_text, model_name), result_json(result_text, result_name);
  const std::size_t count = declared_states(model_json);
  result_json.at("format").one_of({"rmdp-result/1"});
  // Room for a large declared count is made only once the result is seen to be as long.
  if (count > 100'000) one_per_state(result_json.at("states"), count);
  Model model = read_model(model_json);
  const Result result = read_result(result_json, model);
  check_form(result);
  pose(model, result.problem);
  check_claims(model, result);
  return {Status::accepted, established(model, result)};
} catch (const Failure& failure) {
  return {failure.status, failure.what()};
}

}  // namespace verify
