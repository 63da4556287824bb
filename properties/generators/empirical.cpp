#include "properties/generators/empirical.hpp"

#include <fmt/format.h>

#include <set>

#include "properties/generators/models.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::properties {
namespace {

/// A few samples on the row's successors, perhaps beside many that match it exactly.
std::vector<Rational> draw_frequencies(Draw& draw, const Row& row, Index states) {
  const Rational stray = draw.one_in(3) ? draw.tiny(4) : Rational(1);
  const int samples = draw.integer(1, 5);
  std::vector<Rational> frequencies(states);
  for (const Transition& move : row.transitions) {
    frequencies[move.next] = (1 - stray) * move.probability;
  }
  for (int i = 0; i < samples; ++i) {
    frequencies[row.transitions[draw.index(row.transitions.size())].next] += stray / samples;
  }
  return frequencies;
}

/// Samples cannot stray from a row of one successor, so most such rows get a second.
Model with_forks(Draw draw, const Model& model) {
  ModelBuilder builder(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Draw own = draw.part(s).part(a);
      Row row = model.row(s, a);
      if (row.transitions.size() == 1 && own.index(6) != 0) {
        const Index only = row.transitions[0].next;
        const Index other = (only + 1 + own.index(model.states() - 1)) % model.states();
        const Rational share = own.proper_fraction();
        row.transitions = {{only, 1 - share}, {other, share}};
      }
      builder.add(s, std::move(row));
    }
  }
  return builder.build();
}

}  // namespace

std::string empirical_row(Index state, Index action) {
  return fmt::format("empirical {},{}", state, action);
}

Case draw_sampled_model(Draw& draw) {
  const bool nasty = draw.one_in(3);
  const Model sparse =
      draw_model(draw, {.least_states = draw.pick<Index>({2, 3, 3, 4}), .nasty = nasty});
  const Model forked = with_forks(draw.next(), sparse);
  // A large ball reaches the same worst row from the sample as from the truth.
  const Model model = with_sets_scaled(forked, Rational(1, draw.pick({1, 3, 3, 10})));
  const Rational discount = draw.discount(true);
  Case given{.model = model, .numbers = {{"discount", std::max(discount, 1 - discount)}}};
  const Draw rows = draw.next();
  const int rarity = draw.pick({1, 1, 1, 2});
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Draw own = rows.part(s).part(a);
      const Row row = model.row(s, a);
      if (row.transitions.size() == 1 || !own.one_in(rarity)) continue;
      given.vectors[empirical_row(s, a)] = draw_frequencies(own, row, model.states());
    }
  }
  return given;
}

Model empirical_model(const Case& given) {
  const Model& model = given.model.value();
  ModelBuilder builder(model.states());
  std::set<std::string> used;
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Row row = model.row(s, a);
      if (const auto found = given.vectors.find(empirical_row(s, a));
          found != given.vectors.end()) {
        const std::vector<Rational>& frequencies = found->second;
        if (frequencies.size() != model.states()) {
          throw InputError(fmt::format("'{}' needs one entry for each state", found->first));
        }
        used.insert(found->first);
        row.reward = expected_reward(row);
        row.transitions.clear();
        for (Index next = 0; next < model.states(); ++next) {
          row.transitions.push_back({next, frequencies[next]});
        }
      }
      builder.add(s, std::move(row));
    }
  }
  for (const auto& entry : given.vectors) {
    const std::string& name = entry.first;
    const std::string_view word =
        std::string_view(name).substr(0, name.find_first_of(" 0123456789"));
    if (used.contains(name) || nearest_word(word, {"empirical"}).empty()) continue;
    throw InputError(
        fmt::format("{} names no row of the model; write it as '{}', by the positions of the state "
                    "and the action",
                    cited(name), empirical_row(0, 0)));
  }
  return builder.build();
}

void assume_discounted_setting(Trial& t) {
  t.assume_paper_setting();
  t.assume("γ ≥ 1/2", 2 * t.number("discount") >= 1);
}

}  // namespace rmdp::properties
