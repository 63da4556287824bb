// Lemma 26, with the C = 1 that its proof gives. Moving a mass t from a point to the far end of f
// makes the ratio √(1 − t), so no smaller constant will do.
#include <numeric>

#include "properties/frame/elementary.hpp"
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::deviation_under_tv {
namespace {

using Vector = std::vector<Rational>;

/// Often a point mass, or nearly one.
Vector draw_distribution(Draw draw, Index size) {
  Vector q(size);
  Rational left = 1;
  const Index rest = draw.index(size);
  for (Index i = 0; i < size; ++i) {
    if (Draw entry = draw.part(i); entry.one_in(2)) q[i] = left * entry.nasty_fraction();
    left -= q[i];
  }
  q[rest] += left;
  return q;
}

Case generate(Draw& draw) {
  const auto size = static_cast<Index>(draw.integer(2, 6));
  const Vector q = draw_distribution(draw.next(), size);
  Vector moved = draw_distribution(draw.next(), size);
  const Rational share = draw.one_in(2) ? draw.tiny(6) : Rational(1);
  for (Index i = 0; i < size; ++i) moved[i] = q[i] + share * (moved[i] - q[i]);
  const bool nasty = draw.one_in(2);
  return {.vectors = {{"q", q}, {"q'", moved}, {"f", draw_vector(draw, size, nasty)}}};
}

void hypotheses(Trial& t) {
  const std::size_t size = t.vector("f").size();
  if (size == 0 || t.vector("q").size() != size || t.vector("q'").size() != size) {
    throw InputError("the vectors f, q and q' need the same positive length");
  }
  for (const std::string name : {"q", "q'"}) {
    const Vector& q = t.vector(name);
    t.assume(name + " is a distribution",
             least(q) >= 0 && std::accumulate(q.begin(), q.end(), Rational(0)) == 1);
  }
}

Rational variance(const Vector& q, const Vector& f) {
  const Rational mean = std::inner_product(q.begin(), q.end(), f.begin(), Rational(0));
  Rational sum = 0;
  for (std::size_t i = 0; i < q.size(); ++i) sum += q[i] * (f[i] - mean) * (f[i] - mean);
  return sum;
}

void conclude(Trial& t, const Rational& constant) {
  const Vector& f = t.vector("f");
  const Rational one = variance(t.vector("q"), f);
  const Rational other = variance(t.vector("q'"), f);
  Rational distance = 0;
  for (const Rational& moved : difference(t.vector("q"), t.vector("q'")))
    distance += abs(moved) / 2;
  // As a quotient, the difference of the roots keeps its digits, and is exactly 0 where they agree.
  const Interval change =
      one == other ? 0 : abs(one - other) / (sqrt(Interval(one)) + sqrt(Interval(other)));
  const Interval bound = constant * span(f) * sqrt(Interval(distance));
  t.at_most("|sd(q) − sd(q')| ≤ span f √TV", change, bound);
  t.nontrivial_if(exceeds(change, bound / 2));
}

const bool registered = register_claim(
    {.id = "lemma-26",
     .title = "A TV move changes a standard deviation by its root",
     .statement = "For distributions q and q' on a finite set and any vector f, the standard "
                  "deviations of f under the two differ by at most C span(f) √TV(q, q'). The "
                  "paper leaves C open; it is tested here at 1.",
     .twin = "C = 0.99",
     .nontrivial = "the bound would fail with C = 1/2"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); },
     .cases = 1000});

}  // namespace
}  // namespace rmdp::properties::deviation_under_tv
