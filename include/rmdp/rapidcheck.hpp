// Generators for RapidCheck. This header is optional: rmdp.hpp leaves it out, and a program that
// includes it links RapidCheck itself. docs/reference/library.md has an example.
//
// Every value is valid and keeps to its options, and so does every shrink of it. A seed may give
// other values in another release.
#pragma once

#include <rapidcheck.h>

#include <ostream>
#include <utility>
#include <vector>

#include "rmdp/audit.hpp"
#include "rmdp/detail/drawn.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {
namespace detail {

template <class T>
rc::Shrinkable<T> shrinkable(Drawn<T> drawn) {
  struct Shrinks {
    typename Drawn<T>::Next next;

    rc::Maybe<rc::Shrinkable<T>> operator()() {
      if (auto simpler = next()) return shrinkable(std::move(*simpler));
      return rc::Nothing;
    }
  };
  return rc::shrinkable::just(std::move(drawn.value),
                              rc::Seq<rc::Shrinkable<T>>(Shrinks{std::move(drawn.next_simpler)}));
}

}  // namespace detail

namespace gen {

/// The models of audit_solver, with more states as RapidCheck's size grows. A model shrinks to
/// fewer states, actions and successors, and to plainer numbers. Drawing from a family out of range
/// throws InputError.
inline rc::Gen<Model> model(const ModelFamily& family = {}) {
  return [family](rc::Random random, int size) {
    return detail::shrinkable(detail::draw_model(family, random.next(), size));
  };
}

/// For ModelFamily::set. It shrinks to total variation.
inline rc::Gen<SetKind> set_kind() {
  return rc::gen::element(SetKind::tv, SetKind::contamination, SetKind::chi2, SetKind::kl);
}

// While a model from gen::model shrinks, what these drew for it follows its states and actions.

/// Half of them are drawn as randomised. A policy shrinks toward each state's first action.
inline rc::Gen<Policy> policy(const Model& model) {
  return [model](rc::Random random, int /*size*/) {
    return detail::shrinkable(detail::draw_policy(model, random.next()));
  };
}

inline rc::Gen<Policy> deterministic_policy(const Model& model) {
  return [model](rc::Random random, int /*size*/) {
    return detail::shrinkable(detail::draw_deterministic_policy(model, random.next()));
  };
}

/// A problem of one of these kinds that solve() takes for this model. It shrinks toward Problem{},
/// as far as they allow. Drawing throws InputError if none fits, as `arrive` does not where a
/// reward is negative.
inline rc::Gen<Problem> problem(const Model& model, const std::vector<Question>& questions) {
  return [model, questions](rc::Random random, int /*size*/) {
    return detail::shrinkable(detail::draw_problem(model, questions, random.next()));
  };
}

/// Of the four kinds that most solvers know.
inline rc::Gen<Problem> problem(const Model& model) {
  using enum Question;
  return problem(model, {average, discounted, total, reach});
}

/// Of every kind. A later release may add more.
inline rc::Gen<Problem> any_problem(const Model& model) {
  using enum Question;
  return problem(model, {average, discounted, total, reach, horizon, arrive, stay, occupy});
}

}  // namespace gen

// RapidCheck prints a counterexample through these, as the input and the flags of `rmdp solve`.
// A policy and a problem give positions, which in a generated model are also the labels.

inline void showValue(const Model& model, std::ostream& out) { out << to_json(model); }
inline void showValue(SetKind set, std::ostream& out) { out << to_string(set); }
inline void showValue(const Policy& policy, std::ostream& out) { out << detail::shown(policy); }
inline void showValue(const Problem& problem, std::ostream& out) { out << detail::shown(problem); }

}  // namespace rmdp

/// So that a property can take a `const rmdp::Model&`.
template <>
struct rc::Arbitrary<rmdp::Model> {
  static Gen<rmdp::Model> arbitrary() { return rmdp::gen::model(); }
};
