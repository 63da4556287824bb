#include "rmdp/learn/learner_run.hpp"

#include <fmt/format.h>

#include <array>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/error.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/reward_range.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/structure.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace learner_runs {
namespace {

/// The model as the truth: its optimal values are solved for once, and only if they are needed.
class Truth {
 public:
  Truth(Model model, const Problem& problem, bool exact)
      : model_(std::move(model)), problem_(without_policy(problem)) {
    if (exact) options_.arithmetic = Arithmetic::exact;
  }

  [[nodiscard]] bool is_known() const { return ModelData::of(model_).notes.knows_probabilities(); }

  /// What Algorithm 1 is told of H0 or Hσ, if the option does not say.
  Rational span(Reduction which, const char* option, const NoticeSink& notify) {
    if (!is_known()) {
      throw InputError(fmt::format(
          "{} is needed, since the model has no probabilities; --algorithm agnostic needs no spans",
          option));
    }
    const bool plain = which == Reduction::nominal && has_nature(model_);
    const Model model = plain ? without_nature(model_) : model_;
    const Result result = plain ? solve(model, {}, options_) : optimum();
    const OptimalSpan found = optimal_span(model, result);
    if (found.status == OptimalSpan::Status::gain_varies ||
        rmdp::span(result.value) > 2 * result.error_bound) {
      throw InputError(fmt::format(
          "the model's {} gain differs between states, so it has no optimal bias span; give {}, "
          "or use --algorithm agnostic",
          to_string(which), option));
    }
    if (!found.least()) {
      notify(fmt::format("{} is not given, and the {} span found is {}", option, to_string(which),
                         found.upper ? "only an upper bound" : "that of an inexact bias"));
    }
    return found.upper.value_or(std::max<Rational>(1, result.span));
  }

  std::optional<Regret> regret(const Policy& policy) {
    const Result& best = optimum();
    const Result own = solve(model_, with_policy(problem_, policy), options_);
    if (!best.infinite.empty() || !own.infinite.empty()) return std::nullopt;
    const auto error = [](const Result& result) -> Rational {
      return result.error_bound * (result.problem.relative ? sup_norm(result.value) : 1);
    };
    const Rational loss = greatest(negated_if_costs(difference(best.value, own.value), problem_));
    return Regret{problem_.minimize ? greatest(own.value) : least(own.value),
                  std::max<Rational>(0, loss), error(best) + error(own)};
  }

 private:
  const Result& optimum() {
    if (!optimum_) optimum_ = solve(model_, problem_, options_);
    return *optimum_;
  }

  Model model_;
  Problem problem_;
  SolveOptions options_;
  std::optional<Result> optimum_;
};

void note_other_setting(const Model& model, const NoticeSink& notify) {
  const Mdp<double> mdp = lower<double>(model);
  const double slack = 0x1p-48;
  if (least(mdp.reward) < -slack || greatest(mdp.reward) > 1 + slack) {
    notify(
        "some rewards lie outside [0, 1], where the paper's guarantees, and the lower bounds, "
        "need not hold; rescale the rewards, and ε with them");
  }
  if (model.support() != Support::full || !ModelData::of(model).transition_reward.empty()) {
    notify("the paper's guarantees are for full support and no transition rewards");
  }
  if (ModelData::of(model).notes.knows_probabilities() &&
      test_unichain(model).verdict == Unichain::Verdict::violated) {
    notify("the model breaks Assumption 1, which the paper's guarantees need; see rmdp check");
  }
}

/// All that was counted or drawn, as one batch.
Counts all_counts(const Model& model, const LearnerPlan& plan, LearnerRun& run) {
  const std::vector<Counts>& tables = plan.tables;
  if (!tables.empty()) return tables.size() == 1 ? tables[0] : pooled(tables[0], tables[1]);
  run.seed = plan.seed;
  RandomStream stream(plan.seed, 0);
  return Sampler(model).observe(stream, plan.samples);
}

Samples one_batch(const Model& model, const LearnerPlan& plan, LearnerRun& run) {
  Samples samples = to_samples(model, all_counts(model, plan, run));
  run.samples = samples.size;
  return samples;
}

void run_informed(const Model& model, const LearnerPlan& plan, Truth& truth, LearnerRun& run,
                  const NoticeSink& notify) {
  const Samples samples = one_batch(model, plan, run);
  std::optional<Rational> h0;
  if (!plan.robust_only) h0 = plan.h0 ? *plan.h0 : truth.span(Reduction::nominal, "--h0", notify);
  const Rational h_sigma =
      plan.h_sigma ? *plan.h_sigma : truth.span(Reduction::robust, "--h-sigma", notify);
  const SpanSetting spans{h0.value_or(h_sigma), h_sigma, model.largest_radius(),
                          plan.epsilon.value()};
  InformedResult result =
      learn_informed(samples, spans.epsilon, spans.h0, spans.h_sigma, plan.arithmetic);
  run.spans = spans;
  run.policy = std::move(result.policy);
  run.solved = {result.reduction, std::move(result.discount)};
}

void judge_search(const Model& model, const Candidate& best, LearnerRun& run,
                  const NoticeSink& notify) {
  const Rational bound(best.lower_bound);
  const Rational floor = reward_range(model).first;
  run.vacuous = bound <= floor;
  if (bound > floor) return;
  notify(fmt::format(
      "warning: the lower bound {} says nothing, since every policy earns at least {}, and so "
      "nothing vouches for the policy; try more samples, or --algorithm confidence",
      to_short(bound), to_short(floor)));
}

void keep_search(const AgnosticSetting& setting, AgnosticResult result, LearnerRun& run) {
  run.samples = setting.nominal_samples + setting.robust_samples;
  run.policy = Policy::deterministic(result.best().actions);
  run.solved = {result.best().reduction, dyadic_discount(result.best().level)};
  run.search.emplace(setting, std::move(result));
}

void run_robust_only(const Model& model, const LearnerPlan& plan, LearnerRun& run) {
  const Samples samples = one_batch(model, plan, run);
  keep_search(robust_only_setting(model.pairs(), samples.size, to_double(model.largest_radius()),
                                  plan.constants),
              learn_robust_only(samples, plan.constants, plan.arithmetic), run);
}

void run_agnostic(const Model& model, LearnerPlan plan, LearnerRun& run, const NoticeSink& notify) {
  std::vector<Counts>& tables = plan.tables;
  if (tables.size() < 2) run.seed = plan.seed;
  if (tables.size() == 1) {
    RandomStream stream(plan.seed, 0);
    auto [first, second] = halves(tables[0], stream);
    tables = {std::move(first), std::move(second)};
    notify("the counts were split at random into a nominal and a robust half");
  }
  const bool drawn = tables.empty();
  const AgnosticSetting setting{model.pairs(),
                                drawn ? plan.samples / 2 : fewest_samples(tables[0]),
                                drawn ? plan.samples - plan.samples / 2 : fewest_samples(tables[1]),
                                to_double(model.largest_radius()),
                                to_double(plan.epsilon.value()),
                                plan.constants};
  setting.require_horizons();
  const auto batch = [&](std::size_t which, std::uint64_t size) {
    return drawn ? draw_samples(model, size, plan.seed, which) : to_samples(model, tables[which]);
  };
  keep_search(setting,
              learn_agnostic(batch(0, setting.nominal_samples), batch(1, setting.robust_samples),
                             plan.epsilon.value(), plan.constants, plan.arithmetic),
              run);
}

void run_with_bounds(const Model& model, const LearnerPlan& plan, LearnerRun& run,
                     const NoticeSink& notify) {
  if (!plan.tables.empty() && Objective(plan.problem).earns_rewards()) require_whole_rewards(model);
  const Confidence& found =
      run.confidence.emplace(run_confidence(model, plan.problem, all_counts(model, plan, run),
                                            plan.constants.delta, plan.arithmetic, notify));
  run.samples = found.fewest_samples;
  run.policy = found.bounds.policy;
  run.vacuous = found.vacuous;
}

/// The model as the algorithm takes it. Throws InputError if it cannot.
Model settled_for(const Model& given, const LearnerPlan& plan, const NoticeSink& notify) {
  if (plan.algorithm == Algorithm::confidence) {
    require_no_intervals(given);
    return with_one_reading(given, plan.problem);
  }
  require_balls(given, "the paper");
  require_known_states(given, {});
  Model model = with_one_reading(given.with_discount(std::nullopt), {});
  note_other_setting(model, notify);
  return model;
}

}  // namespace
}  // namespace learner_runs

Rational dyadic_discount(unsigned level) { return 1 - Rational(Integer(1), Integer(1) << level); }

const char* to_string(Algorithm algorithm) {
  constexpr std::array kNames = {"informed", "agnostic", "confidence"};
  return kNames.at(static_cast<std::size_t>(algorithm));
}

void LearnerPlan::validate() const {
  if (robust_only && algorithm == Algorithm::confidence) {
    throw InputError("--robust-only: only informed and agnostic have this variant");
  }
  if (algorithm != Algorithm::confidence && problem != Problem()) {
    throw InputError(fmt::format(
        "--algorithm {} maximises the long-run average, and takes no other question and no "
        "--policy; --algorithm confidence does",
        to_string(algorithm)));
  }
  if (!needs_epsilon()) return;
  if (!epsilon)
    throw InputError(fmt::format("--epsilon is required by --algorithm {}", to_string(algorithm)));
  if (*epsilon > 1) {
    throw InputError(
        fmt::format("--epsilon: {} is above 1, the most that the algorithms are stated for",
                    exact_text(*epsilon)));
  }
}

LearnerRun run_learner(const Model& given, LearnerPlan plan, const NoticeSink& notify) {
  const Model model = learner_runs::settled_for(given, plan, notify);
  if (plan.tables.empty() && plan.samples == 0) plan.tables = {own_counts(model)};
  learner_runs::Truth truth(model, plan.problem, plan.arithmetic == Arithmetic::exact);
  LearnerRun run;
  run.algorithm = plan.algorithm;
  run.problem = plan.problem;
  run.robust_only = plan.robust_only;
  run.epsilon = plan.epsilon;
  run.arithmetic = plan.arithmetic;
  if (plan.algorithm == Algorithm::confidence) {
    learner_runs::run_with_bounds(model, plan, run, notify);
  } else if (plan.algorithm == Algorithm::informed) {
    learner_runs::run_informed(model, plan, truth, run, notify);
  } else if (plan.robust_only) {
    learner_runs::run_robust_only(model, plan, run);
  } else {
    learner_runs::run_agnostic(model, std::move(plan), run, notify);
  }
  if (run.search) learner_runs::judge_search(model, run.search->second.best(), run, notify);
  if (truth.is_known()) run.regret = truth.regret(run.policy);
  return run;
}

}  // namespace rmdp
