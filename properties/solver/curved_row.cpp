// Every form of the search in a KL or χ² ball, against plain bisection in MPFR. That knows no dual:
// it tilts the row until its divergence, computed by the definition, reaches the radius.
#include <fmt/format.h>

#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/kernel.hpp"

namespace rmdp::properties::curved_row {
namespace {

constexpr long kBits = 500;
constexpr int kHalvings = 250;
/// The reference is within 2^-kReferenceBits of the keys' span, far below any error that is tested.
constexpr unsigned kReferenceBits = 100;
constexpr long kTestedBits = 70;

Case generate(Draw& draw) {
  const bool nasty = draw.one_in(2);
  const Model model = draw_curved(draw, draw_any_model(draw, nasty, 6, 1));
  Case given{.model = model};
  for (const char* name : {"v", "w"})
    given.vectors[name] = draw_vector(draw, model.states(), nasty);
  if (draw.one_in(3)) given.numbers["helps"] = 1;
  return given;
}

Real divergence(SetKind kind, const std::vector<Real>& p, const Row& row) {
  Real sum = 0;
  for (std::size_t i = 0; i < p.size(); ++i) {
    const Real q(row.transitions[i].probability);
    Real log = p[i] / q;
    if (kind == SetKind::kl && p[i] > 0) mpfr_log(log.get(), log.get(), MPFR_RNDN);
    sum += kind == SetKind::kl ? p[i] * log : (p[i] - q) * (p[i] - q) / q;
  }
  return sum;
}

/// For keys from 0 to 1.
std::vector<Real> tilted(SetKind kind, const Row& row, const std::vector<Real>& keys,
                         const Real& strength) {
  std::vector<Real> p;
  Real total = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    Real weight = -strength * keys[i];
    if (kind == SetKind::kl) mpfr_exp(weight.get(), weight.get(), MPFR_RNDN);
    if (kind == SetKind::chi2) weight = std::max<Real>(weight + 1, 0);
    total += p.emplace_back(weight * Real(row.transitions[i].probability));
  }
  return scaled(std::move(p), 1 / total);
}

struct Reference {
  Rational value;
  Rational span;
};

Reference least_mean(SetKind kind, const Row& row, const std::vector<Rational>& keys) {
  const Rational width = span(keys);
  if (width == 0) return {keys.front(), 0};
  const Precision precision(kBits);
  const std::vector<Real> unit = convert_all<Real>(scaled(shifted(keys, -least(keys)), 1 / width));
  Real low(0x1p-200);
  Real high(0x1p200);
  for (int i = 0; i < kHalvings; ++i) {
    Real middle = low * high;
    mpfr_sqrt(middle.get(), middle.get(), MPFR_RNDN);
    (divergence(kind, tilted(kind, row, unit, middle), row) <= Real(row.radius) ? low : high) =
        middle;
  }
  const std::vector<Real> p = tilted(kind, row, unit, low);
  Real mean = 0;
  for (std::size_t i = 0; i < p.size(); ++i) mean += p[i] * unit[i];
  return {least(keys) + width * convert<Rational>(mean), width};
}

class Judge {
 public:
  Judge(Trial& t, Rational share)
      : t_(t),
        share_(std::move(share)),
        problem_{.nature_helps = t.has("helps")},
        v_(convert_all<Rational>(convert_all<double>(t.state_vector("v")))) {
    const Model& model = t.model();
    const Rational sign = problem_.nature_helps ? -1 : 1;
    for (Index s = 0; s < model.states(); ++s) {
      const Row row = model.row(s, 0);
      std::vector<Rational> keys;
      for (const Transition& move : row.transitions)
        keys.push_back(sign * (v_[move.next] + move.reward));
      Reference found = least_mean(model.set(), row, keys);
      t.nontrivial_if(keys.size() > 2 && row.radius > 0 &&
                      found.value - least(keys) > found.span / 1000);
      truth_.push_back({row.reward + sign * found.value, found.span});
    }
  }

  template <class T>
  void enclosures(const std::string& name) {
    const Mdp<T> mdp = lower<T>(t_.model(), problem_);
    const std::vector<T> v = convert_all<T>(v_);
    Nature<T> nature(mdp, v);
    const Rational size = convert<Rational>(mdp.magnitude) + sup_norm(v_);
    t_.each_state([&](Index s) {
      const Enclosed<T> step = nature.enclose(s, s, mdp.entries(s, 0));
      const auto error = convert<Rational>(step.error);
      within(name, v_[s] + convert<Rational>(step.value), s, error);
      if constexpr (!kIsExact<T>) {
        const auto roundings = convert<Rational>(sweep_error<T>(mdp.width, convert<T>(size)));
        t_.at_most(name + ": its bound ≤ 20 allowances", error, 20 * roundings);
      }
    });
  }

  void kernels() {
    for (const auto& instructions : slab_sweeps()) {
      Kernel kernel(t_.model(), problem_, instructions.second);
      const std::vector<double> v = convert_all<double>(v_);
      std::vector<double> image;
      // The first sweep leaves parameters that suit another vector.
      kernel.sweep(convert_all<double>(t_.state_vector("w")), 1, image);
      kernel.sweep(v, 1, image);
      const Rational error(kernel.error(kernel.magnitude() + sup_norm(v)));
      t_.each_state([&](Index s) { within(instructions.first, Rational(image[s]), s, error); });
    }
  }

  void rows() {
    const Mdp<Rational> mdp = lower<Rational>(t_.model(), problem_);
    Nature<Rational> nature(mdp, v_);
    t_.each_state([&](Index s) {
      const Row row = t_.model().row(s, 0);
      const auto moves = nature.worst_row(s);
      const Precision precision(4 * kBits);
      std::vector<Real> p(row.transitions.size());
      Rational total = 0;
      for (const auto& move : moves) {
        p[move.entry - mdp.first_entry[s]] = Real(move.mass);
        total += move.mass;
      }
      t_.equal("the row in rationals sums to 1", total, 1);
      t_.at_most("its divergence ≤ radius", convert<Rational>(divergence(t_.model().set(), p, row)),
                 row.radius + Rational(1e-300));
      within("its value", nature.payoff(s, moves), s, truth_[s].span / Rational(1e20));
    });
  }

 private:
  void within(const std::string& name, const Rational& value, Index s, const Rational& error) {
    const Rational doubt = truth_[s].span / (Integer(1) << kReferenceBits);
    t_.at_most(name + ": error ≤ its bound", abs(value - truth_[s].value), share_ * error + doubt);
  }

  Trial& t_;
  Rational share_;
  Problem problem_;
  std::vector<Rational> v_;  ///< Doubles, so that every arithmetic has the same.
  std::vector<Reference> truth_;
};

void conclude(Trial& t, const Rational& share) {
  Judge judge(t, share);
  judge.enclosures<double>("double");
  judge.enclosures<Rational>("rationals");
  judge.kernels();
  judge.rows();
  const Precision precision(kTestedBits);
  judge.enclosures<Real>("MPFR");
}

void hypotheses(Trial& t) {
  const Model& model = t.model();
  t.assume("KL or χ² balls, and one action a state",
           is_curved(model.set()) && model.pairs() == model.states());
  const Rational size = lower<Rational>(model).magnitude + sup_norm(t.state_vector("v")) +
                        sup_norm(t.state_vector("w"));
  t.assume("numbers far from overflow", size < Rational(1e200));
}

const bool registered = register_claim(
    {.id = "solver-curved-row",
     .title = "The worst value in a KL or χ² ball is enclosed, tightly",
     .statement =
         "In doubles, in MPFR, in rationals and on each instruction set of the tuned kernel, "
         "a row's worst value is within its bound of what bisection finds. That bound is at "
         "most 20 times the allowance for rounding. In rationals the row lies in its ball.",
     .twin = "the error is at most a thousandth of that bound",
     .nontrivial = "a row of three successors or more has a radius too small to gather its mass"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 1000)); }});

}  // namespace
}  // namespace rmdp::properties::curved_row
