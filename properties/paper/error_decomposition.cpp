// Lemmas 17 and 23, which are one statement with the true and the empirical model exchanged. The
// left side comes from robust solves and the right from plain linear ones. Any worst kernel may be
// meant, so the vector "ties" picks among them. The proofs drop a factor γ, which bounds the ratio.
#include "properties/frame/property.hpp"
#include "properties/generators/empirical.hpp"
#include "properties/generators/models.hpp"
#include "properties/paper/worst_chain.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::properties::error_decomposition {
namespace {

using Vector = std::vector<Rational>;

/// Nature drops the rich state 0 into the deeper of two pits, and the sample may change which one
/// that is. Each branch of the maximum then misses what the other sees.
Case two_pits(Draw& draw) {
  const Rational fall = draw.proper_fraction();
  const Rational truth(draw.integer(1, 9), 10);
  const Rational seen(draw.integer(1, 9), 10);
  return {.model = ModelBuilder(3)
                       .add(0, {1, {{0, 1}}, fall})
                       .add(1, {0, {{0, Rational(1, 2)}, {1, Rational(1, 2)}}})
                       .add(2, {0, {{0, truth}, {2, 1 - truth}}})
                       .build(),
          .numbers = {{"discount", 1 - draw.tiny(3)}},
          .vectors = {{empirical_row(2, 0), {seen, 0, 1 - seen}}}};
}

Case draw_kernels(Draw& draw) {
  Case given = draw.one_in(5) ? two_pits(draw) : draw_sampled_model(draw);
  given.vectors["ties"] = draw_vector(draw, given.model.value().states());
  return given;
}

Policy optimal_policy(const Model& model, const Case& given) {
  return solve_exact(model, {.discount = given.numbers.at("discount")}).policy;
}

/// V is the policy's value in the model `from`, and V′ in `to`, whose worst kernels are Q(·).
struct Sides {
  Rational error;   ///< ‖V′ − V‖
  Rational first;   ///< The branch with the resolvent of Q(V).
  Rational second;  ///< That with the resolvent of Q(V′).
};

Sides sides_of(const Trial& t, const Model& from, const Model& to) {
  const Problem problem{.discount = t.discount(), .policy = t.policy()};
  const Vector value = solve_exact(from, problem).value;
  const Vector other = solve_exact(to, problem).value;
  const auto kernel = [&](const Model& model, const Vector& v) {
    return worst_chain(model, t.policy(), v, t.state_vector("ties"));
  };
  const std::vector<Row> before = kernel(from, value);
  const std::vector<Row> after = kernel(to, value);
  const auto branch = [&](std::vector<Row> rows) {
    for (std::size_t s = 0; s < rows.size(); ++s) {
      rows[s].reward = abs(expectation(after[s], value) - expectation(before[s], value));
    }
    const Model chain = one_action_model(std::move(rows));
    return sup_norm(solve_exact(chain, without_policy(problem)).value);
  };
  return {sup_norm(difference(other, value)), branch(after), branch(kernel(to, other))};
}

/// The branches of the maximum. A twin keeps one.
enum class Keep { both, first, second };

constexpr const char* kNontrivial =
    "the two branches differ, and the error is more than half of the larger";

void conclude(Trial& t, const std::string& error, const Sides& sides, Keep keep) {
  const Rational larger = std::max(sides.first, sides.second);
  const Rational& one = keep == Keep::first ? sides.first : sides.second;
  t.at_most(error + " ≤ the larger branch", sides.error, keep == Keep::both ? larger : one);
  t.nontrivial_if(sides.first != sides.second && 2 * sides.error > larger);
}

Case generate_for_optimal(Draw& draw) {
  Case given = draw_kernels(draw);
  given.policy = optimal_policy(given.model.value(), given);
  return given;
}

void assume_optimal(Trial& t) {
  assume_discounted_setting(t);
  const Rational& discount = t.discount();
  t.assume("a deterministic optimal policy",
           t.policy().is_deterministic() &&
               solve_exact(t.model(), {.discount = discount, .policy = t.policy()}).value ==
                   solve_exact(t.model(), {.discount = discount}).value);
}

void conclude_for_optimal(Trial& t, Keep keep) {
  conclude(t, "‖Û − U‖", sides_of(t, t.model(), empirical_model(t.given())), keep);
}

const bool optimal_registered = register_claim(
    {.id = "lemma-17",
     .title = "Two resolvents bound the optimal policy's error",
     .statement =
         "At a discount 1/2 ≤ γ < 1, let U and Û be the robust discounted values of a "
         "deterministic optimal policy under the "
         "true and an empirical kernel, P(V) and P̂(V) its worst kernels for a vector V in the two "
         "models, and d = |(P̂(U) − P(U))U|. Then ‖Û − U‖ is at most the larger of "
         "‖(I − γP̂(U))⁻¹d‖ and ‖(I − γP̂(Û))⁻¹d‖.",
     .twin = "(1) the branch with P̂(Û) is dropped; (2) that with P̂(U) is",
     .nontrivial = kNontrivial},
    {.generator = generate_for_optimal,
     .hypotheses = assume_optimal,
     .conclusion = [](Trial& t) { conclude_for_optimal(t, Keep::both); },
     .twin_conclusion = [](Trial& t) { conclude_for_optimal(t, Keep::first); },
     .further_twins = {[](Trial& t) { conclude_for_optimal(t, Keep::second); }},
     .cases = 500});

/// Every policy is within some solver tolerance, and the bound does not depend on it.
Case generate_for_learned(Draw& draw) {
  Case given = draw_kernels(draw);
  given.policy = draw.one_in(2) ? draw_policy(draw, given.model.value(), true)
                                : optimal_policy(empirical_model(given), given);
  return given;
}

void conclude_for_learned(Trial& t, Keep keep) {
  conclude(t, "‖Ŵ − W‖", sides_of(t, empirical_model(t.given()), t.model()), keep);
}

const bool learned_registered = register_claim(
    {.id = "lemma-23",
     .title = "Two resolvents bound the learned policy's error",
     .statement =
         "At a discount 1/2 ≤ γ < 1, let W and Ŵ be the robust discounted values of the learned "
         "policy under the true and "
         "the empirical kernel, P(V) and P̂(V) its worst kernels for a vector V in the two models, "
         "and d = |(P̂(Ŵ) − P(Ŵ))Ŵ|. Then ‖Ŵ − W‖ is at most the larger of ‖(I − γP(Ŵ))⁻¹d‖ and "
         "‖(I − γP(W))⁻¹d‖.",
     .twin = "(1) the branch with P(Ŵ) is dropped; (2) that with P(W) is",
     .nontrivial = kNontrivial},
    {.generator = generate_for_learned,
     .hypotheses = assume_discounted_setting,
     .conclusion = [](Trial& t) { conclude_for_learned(t, Keep::both); },
     .twin_conclusion = [](Trial& t) { conclude_for_learned(t, Keep::second); },
     .further_twins = {[](Trial& t) { conclude_for_learned(t, Keep::first); }},
     .cases = 500});

}  // namespace
}  // namespace rmdp::properties::error_decomposition
