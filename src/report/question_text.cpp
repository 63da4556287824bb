#include "report/question_text.hpp"

#include <fmt/format.h>

#include <array>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/unicode.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::report {
namespace asked_text {
namespace {

std::string set_text(const std::string& name, const std::vector<Index>& states) {
  constexpr std::size_t kLongestName = 60;
  const std::string size = counted(states.size(), "state");
  if (name.empty() || name.size() > kLongestName) return "a set of " + size;
  return fmt::format("{} ({})", without_controls(name), size);
}

/// Empty if the question is about rewards.
std::string chance_text(const Problem& problem, const std::string& name) {
  const std::string steps = counted(problem.horizon.value_or(0), "step");
  if (problem.reach) {
    return "chance of reaching " + set_text(name, *problem.reach) +
           (problem.horizon ? " within " + steps : "");
  }
  if (problem.stay) {
    return "chance of staying in " + set_text(name, *problem.stay) +
           (problem.horizon ? " for " + steps : " for ever");
  }
  if (!problem.occupy) return "";
  const std::string set = set_text(name, *problem.occupy);
  return problem.horizon ? fmt::format("chance of being in {} after {}", set, steps)
                         : "long-run share of time in " + set;
}

std::string reward_text(const Model& model, const Problem& problem, const std::string& name) {
  const bool is_property = !problem.property.empty();
  std::string noun = problem.minimize && !is_property ? "cost" : "reward";
  if (const std::string& structure = ModelData::of(model).notes.reward_name;
      is_property && !structure.empty()) {
    noun += fmt::format(" \"{}\"", without_controls(structure));
  }
  if (problem.arrive) {
    return fmt::format("total {} to arrive in {}, infinite for a run that never does", noun,
                       set_text(name, *problem.arrive));
  }
  if (!problem.horizon) return Objective(problem).title(noun);
  const Rational discount = Objective(problem).discount();
  return fmt::format("total {} over {}{}", noun, counted(*problem.horizon, "step"),
                     discount < 1 ? " at discount " + exact_text(discount) : "");
}

}  // namespace
}  // namespace asked_text

std::string question_text(const Model& model, const Problem& problem, const SetNames& names) {
  using namespace asked_text;
  const bool is_property = !problem.property.empty();
  const bool nature_chooses = model.has_intervals() || model.largest_radius() > 0;
  const std::string chance = chance_text(problem, names.target);
  const char* best = problem.minimize ? "Least" : "Greatest";
  if (chance.empty() && !is_property) best = "Optimal";
  if (is_property && !nature_chooses && model.pairs() == model.states()) best = "The";
  std::string text =
      fmt::format("{} {}", problem.policy ? "The given policy's" : best,
                  chance.empty() ? reward_text(model, problem, names.target) : chance);
  if (!problem.avoid.empty()) text += ", avoiding " + set_text(names.avoid, problem.avoid);
  if (!problem.until.empty()) text += ", until " + set_text(names.until, problem.until);
  // A property's aims are no one's wishes, so there nature neither helps nor opposes.
  if (is_property && nature_chooses) {
    return text + (problem.minimize == problem.nature_helps ? ", where nature minimises"
                                                            : ", where nature maximises");
  }
  if (problem.nature_helps) return text + ", with nature's help";
  return nature_chooses ? text + ", against nature" : text;
}

std::string model_text(const Model& model) {
  std::string sets = fmt::format("{}{}radius {}", model.radius_override() ? "" : "largest ",
                                 model.set() == SetKind::tv ? "" : in_words(model.set()) + " ",
                                 exact_text(model.largest_radius()));
  if (!is_curved(model.set())) sets += fmt::format(", {} support", name_of(model.support()));
  if (model.has_intervals()) sets = model.largest_radius() > 0 ? "intervals, " + sets : "intervals";
  return fmt::format("{}, {}, {}", counted(model.states(), "state"),
                     counted(model.pairs(), "state-action pair"), sets);
}

std::string threshold_text(const Threshold& threshold) {
  constexpr std::array kWords = {"below", "at most", "at least", "above"};
  return fmt::format("{} {}", kWords.at(static_cast<std::size_t>(threshold.relation)),
                     exact_text(threshold.bound));
}

}  // namespace rmdp::report
