// A bound says nothing if it is no better than the same policy's without any sample. The cause is
// then found by trial: the first change of the data or of the model that would make it say more.
#include "rmdp/learn/confidence_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace confidence_runs {
namespace {

constexpr int kManyTimes = 10'000;

/// Where a run goes on, by the question, but by the data might as well have ended.
std::string until_advice(const Model& model, const Problem& problem, Index state) {
  const char* flag = problem.reach ? "--avoid" : "--until";
  if (problem.arrive || problem.stay || problem.occupy)
    return "if runs end there, mark those steps in a column 'terminated'";
  return fmt::format("if runs end there, give {} {}", flag,
                     cited(to_string(model.state_label(state))));
}

class Run {
 public:
  Run(const Model& model, const Problem& problem, const Counts& counts, double delta,
      Arithmetic arithmetic)
      : model_(model),
        data_(ModelData::of(model)),
        problem_(problem),
        counts_(counts),
        arithmetic_(arithmetic),
        live_(live_states(model, problem)),
        found_{delta} {}

  Confidence run(const NoticeSink& notify) && {
    count_samples(notify);
    note_assumptions(notify);
    found_.bounds = bounds_over(model_, problem_, plausible(1), arithmetic_);
    if (live_.empty()) return std::move(found_);
    std::ranges::set_intersection(initial_states(model_), live_, std::back_inserter(watched_));
    if (watched_.empty()) watched_ = live_;
    const Counts none;
    blind_ = cautious_side(model_, with_policy(problem_, found_.bounds.policy),
                           plausible_rows(model_, none, found_.delta), arithmetic_);
    if (const std::string cause = why_vacuous(); !cause.empty()) {
      found_.vacuous = true;
      notify(
          fmt::format("warning: the {} bound says nothing{}, and so nothing vouches for the "
                      "policy; {}",
                      problem_.minimize ? "upper" : "lower",
                      watched_.size() < live_.size() ? " in the initial states" : "", cause));
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] Plausible plausible(double weight) const {
    return plausible_rows(model_, counts_, found_.delta, weight);
  }

  [[nodiscard]] bool widens_support() const {
    return model_.support() == Support::nominal && !is_curved(model_.set()) &&
           model_.largest_radius() > 0;
  }

  void count_samples(const NoticeSink& notify) {
    std::vector<std::uint64_t> samples(model_.pairs());
    std::vector<bool> is_entered(model_.states());
    for (const auto& [row, next, count] : counts_) {
      samples[row] += count;
      if (count > 0) is_entered[next] = true;
    }
    const PosedModel posed(model_, problem_);
    std::optional<std::uint64_t> fewest;
    std::size_t pairs = 0;
    std::vector<Index> unleft;
    for (const Index s : live_) {
      const bool is_unleft = data_.notes.unleft_states.contains(s);
      if (data_.is_fixed(data_.first_row[s]) && !is_unleft) continue;
      const auto own = std::span(samples).subspan(data_.first_row[s], model_.actions(s));
      if (is_entered[s] && std::ranges::max(own) == 0) unleft.push_back(s);
      posed.for_each_row(s, [&](Index row) {
        ++pairs;
        if (samples[row] == 0) ++found_.unvisited;
        fewest = std::min(samples[row], fewest.value_or(samples[row]));
      });
    }
    found_.fewest_samples = fewest.value_or(0);
    if (found_.unvisited > 0) {
      notify(fmt::format("there is no sample of {}, of {}; such a pair may lead anywhere",
                         counted(found_.unvisited, "pair"), pairs));
    }
    if (unleft.empty()) return;
    notify(fmt::format("{} is entered and never left{}, so nothing is known of what follows; {}",
                       state_name(model_, unleft[0]),
                       unleft.size() > 1 ? fmt::format(", like {} more", unleft.size() - 1) : "",
                       until_advice(model_, problem_, unleft[0])));
  }

  void note_assumptions(const NoticeSink& notify) const {
    if (widens_support()) {
      notify(fmt::format(
          "no number of samples shows that a probability is 0, so the {} bound lets nature reach "
          "every state, even under nominal support",
          problem_.minimize == problem_.nature_helps ? "lower" : "upper"));
    }
    const auto& observed = data_.notes.observed;
    if (!observed) return;
    std::string text = "the bounds assume that there are no states or actions but the table's";
    if (Objective(problem_).earns_rewards()) {
      text += fmt::format(", that every reward is from {} to {}, and that {}",
                          exact_text(observed->rewards.lower), exact_text(observed->rewards.upper),
                          observed->has_random_rewards ? "each is a fresh draw"
                                                       : "a transition always pays the same");
    }
    notify(text);
  }

  /// Whether they are better than the blind bounds by more than a solve's error, in some state.
  [[nodiscard]] bool say_more(const std::vector<ValueBound>& bounds) const {
    const int sign = problem_.minimize ? -1 : 1;
    const Rational floor = size_floor(model_, problem_);
    return std::ranges::any_of(watched_, [&](Index s) {
      const ValueBound& blind = blind_.bounds[s];
      if (bounds[s].infinite != blind.infinite)
        return sign * (bounds[s].infinite - blind.infinite) > 0;
      return sign * (bounds[s].value - blind.value) >
             2 * blind_.error + default_share() * std::max<Rational>(floor, abs(blind.value));
    });
  }

  [[nodiscard]] bool would_say_more(const Model& model, double weight) const {
    return say_more(cautious_side(model, problem_, plausible(weight), arithmetic_).bounds);
  }

  /// Empty if the bound says something, or there is nothing more to say.
  [[nodiscard]] std::string why_vacuous() const {
    if (say_more(found_.bounds.cautious(problem_))) return "";
    const Objective asked(problem_);
    const bool runs_end =
        asked.has_bias() && asked.earns_rewards() && live_.size() < model_.states();
    const char* const ending =
        "a run that ends earns 0 in the long run; ask for what it earns before, with --discount or "
        "--horizon";
    if (!say_more(found_.bounds.hopeful(problem_))) return runs_end ? ending : "";
    if (would_say_more(model_, HUGE_VAL)) {
      if (would_say_more(model_, kManyTimes)) return "there are too few samples";
      return fmt::format(
          "a transition that was never seen may still be possible, and a run without an end would "
          "meet it; {} times the samples would not help, but --discount or --horizon may",
          kManyTimes);
    }
    if (runs_end) return ending;
    if (model_.largest_radius() > 0 && would_say_more(model_.with_radius(0), HUGE_VAL)) {
      return widens_support() ? "under a radius the bound lets nature reach every state, and more "
                                "samples would not help"
                              : "the radius is the cause, and more samples would not help";
    }
    if (found_.unvisited > 0) return "only samples of the pairs that have none can help";
    return "it would do no better if the observed frequencies were the truth";
  }

  const Model& model_;
  const ModelData& data_;
  const Problem& problem_;
  const Counts& counts_;
  Arithmetic arithmetic_;
  std::vector<Index> live_;
  std::vector<Index> watched_;  ///< The initial ones among those, or else all.
  OneSide blind_;
  Confidence found_;
};

}  // namespace
}  // namespace confidence_runs

Confidence run_confidence(const Model& model, const Problem& problem, const Counts& counts,
                          double delta, Arithmetic arithmetic, const NoticeSink& notify) {
  if (problem.threshold)
    throw InputError("--property: learning bounds a value and decides no threshold; ask with =?");
  const auto& observed = ModelData::of(model).notes.observed;
  if (observed && problem.arrive && observed->rewards.lower < 0) {
    throw InputError(fmt::format(
        "the table has the reward {}, which a step that was never seen may pay too, and --arrive "
        "allows no negative reward",
        exact_text(observed->rewards.lower)));
  }
  if (!observed) require_known_states(model, problem);
  return confidence_runs::Run(model, problem, counts, delta, arithmetic).run(notify);
}

void require_known_states(const Model& model, const Problem& problem) {
  const PosedModel posed(model, problem);
  for (const auto& [state, complaint] : posed.data().notes.unleft_states) {
    if (!posed.plays(state)) continue;
    throw InputError(complaint + "; " + confidence_runs::until_advice(model, problem, state));
  }
}

}  // namespace rmdp
