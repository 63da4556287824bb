// rmdp learn: gathers the samples and the spans, runs one algorithm, and judges its policy in the
// model where the kernel is known.
#include "rmdp/learn.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "report/learn_report.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/error.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/structure/spans.hpp"
#include "rmdp/structure/unichain.hpp"

namespace rmdp::cli::learn_command {
namespace {

using namespace report;

[[noreturn]] void refuse(const Arguments& arguments, const std::string& name, const char* cause) {
  throw InputError(fmt::format("{}: {} {}", name, arguments.text(name).value_or(""), cause));
}

/// The model as the truth: its optimal gains are solved for once, and only if they are needed.
class Truth {
 public:
  Truth(Model model, bool exact) : model_(std::move(model)) {
    if (exact) options_.arithmetic = Arithmetic::exact;
  }

  [[nodiscard]] bool is_known() const { return ModelData::of(model_).rows_without_next == 0; }

  /// What Algorithm 1 is told of H0 or Hσ, if the option does not say.
  Rational span(Reduction which, const char* option) {
    if (!is_known()) {
      throw InputError(fmt::format(
          "{} is needed, since the model's rows omit 'next'; --algorithm agnostic needs no spans",
          option));
    }
    const bool plain = which == Reduction::nominal && model_.largest_radius() > 0;
    const Model model = plain ? model_.with_radius(0) : model_;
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
      notify({fmt::format("{} is not given, and the {} span found is {}", option, to_string(which),
                          found.upper ? "only an upper bound" : "that of an inexact bias")});
    }
    return found.upper.value_or(std::max<Rational>(1, result.span));
  }

  Regret regret(const Policy& policy) {
    const Result& best = optimum();
    const Result own = solve(model_, {.policy = policy}, options_);
    return {least(own.value), std::max<Rational>(0, greatest(difference(best.value, own.value))),
            best.error_bound + own.error_bound};
  }

 private:
  const Result& optimum() {
    if (!optimum_) optimum_ = solve(model_, {}, options_);
    return *optimum_;
  }

  Model model_;
  SolveOptions options_;
  std::optional<Result> optimum_;
};

AgnosticConstants constants_of(const Arguments& arguments) {
  const auto read = [&](const std::string& name, double& constant, bool may_be_zero) {
    const auto given = may_be_zero ? arguments.number(name) : arguments.positive(name);
    if (!given) return;
    constant = to_double(*given);
    if (*given < 0) refuse(arguments, name, "is negative");
    if (*given != 0 && !std::isnormal(constant)) {
      refuse(arguments, name, "is out of a double's range");
    }
  };
  AgnosticConstants constants;
  read("--delta", constants.delta, false);
  if (constants.delta >= 1) refuse(arguments, "--delta", "is not below 1");
  read("--c-anchor", constants.c_anchor, true);
  read("--c-grid", constants.c_grid, false);
  read("--c-penalty", constants.c_penalty, true);
  read("--epsilon-opt", constants.epsilon_opt, true);
  return constants;
}

std::optional<Rational> given_span(const Arguments& arguments, const std::string& name) {
  std::optional<Rational> span = arguments.number(name);
  if (span && *span < 1) refuse(arguments, name, "is below 1; H is the larger of 1 and the span");
  return span;
}

void check_source(const Arguments& arguments) {
  std::vector<std::string> files = arguments.all("--counts");
  if (files.empty() != arguments.has("--samples")) {
    throw InputError("give either --samples N, to draw from the model, or --counts FILE");
  }
  if (files.size() > 2) {
    throw InputError("--counts: give one table, or two as the nominal and the robust batch");
  }
  if (files.size() == 2 && files[0] == files[1]) {
    notify({"both batches are one file; the guarantees need independent batches"});
  }
  files.push_back(arguments.text("MODEL").value_or(""));
  if (std::ranges::count(files, "-") > 1) throw InputError("only one file can be standard input");
}

std::vector<Counts> load_counts(const Arguments& arguments, const Model& model) {
  std::vector<Counts> tables;
  for (const std::string& path : arguments.all("--counts")) {
    std::vector<std::string> notices;
    tables.push_back(read_counts(path, model, notices));
    notify(notices);
  }
  return tables;
}

void note_other_setting(const Model& model) {
  const Mdp<double> mdp = lower<double>(model);
  const double slack = 0x1p-48;
  if (least(mdp.reward) < -slack || greatest(mdp.reward) > 1 + slack) {
    notify(
        {"some rewards lie outside [0, 1], where the paper's guarantees, and the lower bounds, "
         "need not hold; rescale the rewards, and ε with them"});
  }
  if (model.support() != Support::full || !ModelData::of(model).transition_reward.empty()) {
    notify({"the paper's guarantees are for full support and no transition rewards"});
  }
  if (ModelData::of(model).rows_without_next == 0 &&
      test_unichain(model).verdict == Unichain::Verdict::violated) {
    notify({"the model breaks Assumption 1, which the paper's guarantees need; see rmdp check"});
  }
}

void note_unused(const Arguments& arguments, const std::vector<std::string>& names,
                 const char* algorithm) {
  for (const std::string& name : names) {
    if (arguments.has(name)) notify({fmt::format("{} does not use {}", algorithm, name)});
  }
}

void run_informed(const Arguments& arguments, const Model& model, Truth& truth, Lesson& lesson) {
  note_unused(arguments, {"--delta", "--c-anchor", "--c-grid", "--c-penalty", "--epsilon-opt"},
              "Algorithm 1");
  const std::vector<Counts> tables = load_counts(arguments, model);
  const Samples samples =
      tables.empty()
          ? draw_samples(model, lesson.samples, lesson.seed.value())
          : to_samples(model, tables.size() == 1 ? tables[0] : pooled(tables[0], tables[1]));
  const auto span = [&](Reduction which, const char* option) {
    const std::optional<Rational> given = given_span(arguments, option);
    return given ? *given : truth.span(which, option);
  };
  const SpanSetting spans{span(Reduction::nominal, "--h0"), span(Reduction::robust, "--h-sigma"),
                          model.largest_radius(), lesson.epsilon};
  InformedResult result =
      learn_informed(samples, lesson.epsilon, spans.h0, spans.h_sigma, lesson.arithmetic);
  if (!tables.empty()) lesson.seed.reset();
  lesson.samples = samples.size;
  lesson.spans = spans;
  lesson.policy = std::move(result.policy);
  lesson.reduction = result.reduction;
  lesson.discount = std::move(result.discount);
}

void run_agnostic(const Arguments& arguments, const Model& model,
                  const AgnosticConstants& constants, Lesson& lesson) {
  note_unused(arguments, {"--h0", "--h-sigma"}, "Algorithm 2");
  const std::uint64_t seed = lesson.seed.value();
  std::vector<Counts> tables = load_counts(arguments, model);
  if (tables.size() == 2) lesson.seed.reset();
  if (tables.size() == 1) {
    RandomStream stream(seed, 0);
    auto [first, second] = halves(tables[0], stream);
    tables = {std::move(first), std::move(second)};
    notify({"the counts were split at random into a nominal and a robust half"});
  }
  const bool drawn = tables.empty();
  const AgnosticSetting setting{
      model.pairs(),
      drawn ? lesson.samples / 2 : fewest_samples(tables[0]),
      drawn ? lesson.samples - lesson.samples / 2 : fewest_samples(tables[1]),
      to_double(model.largest_radius()),
      to_double(lesson.epsilon),
      constants};
  setting.require_horizons();
  const auto batch = [&](std::size_t which, std::uint64_t size) {
    return drawn ? draw_samples(model, size, seed, which) : to_samples(model, tables[which]);
  };
  AgnosticResult result =
      learn_agnostic(batch(0, setting.nominal_samples), batch(1, setting.robust_samples),
                     lesson.epsilon, constants, lesson.arithmetic);
  lesson.samples = setting.nominal_samples + setting.robust_samples;
  lesson.policy = Policy::deterministic(result.best().actions);
  lesson.reduction = result.best().reduction;
  lesson.discount = dyadic_discount(result.best().level);
  lesson.search.emplace(setting, std::move(result));
}

Exit run(const Arguments& arguments) {
  const bool informed = arguments.one_of("--algorithm", {"informed", "agnostic"}) == "informed";
  const bool exact = arguments.one_of("--arith", {"exact", "double"}) == "exact";
  check_source(arguments);
  Lesson lesson;
  lesson.epsilon = arguments.positive("--epsilon").value();
  if (lesson.epsilon > 1) {
    refuse(arguments, "--epsilon", "is above 1, the most that the algorithms are stated for");
  }
  lesson.arithmetic = exact ? Arithmetic::exact : Arithmetic::binary64;
  lesson.samples = arguments.whole("--samples", 1, kMostSamples).value_or(0);
  lesson.seed = arguments.whole("--seed").value_or(1);
  const AgnosticConstants constants = constants_of(arguments);

  const Model model = load_model(arguments, {.optional_next = arguments.has("--counts")});
  note_other_setting(model);
  Truth truth(model, exact);
  if (informed) {
    run_informed(arguments, model, truth, lesson);
  } else {
    run_agnostic(arguments, model, constants, lesson);
  }
  if (truth.is_known()) lesson.regret = truth.regret(lesson.policy);
  fmt::print("{}",
             arguments.has("--json") ? learn_json(model, lesson) : learn_report(model, lesson));
  return Exit::done;
}

const bool kRegistered = register_command(
    {"learn", "Learn a robust policy from samples, by the paper's Algorithm 1 or 2",
     "rmdp learn instances/minimum-span.json --algorithm agnostic --epsilon 0.001 --samples 1e10",
     join({model_options(),
           {{"--algorithm", "informed|agnostic", "Algorithm 1, which knows the spans, or 2",
             Option::Times::required},
            {"--epsilon", "E", "The accuracy in average reward, above 0 and at most 1",
             Option::Times::required},
            {"--samples", "N", "Draw N next states for each pair from MODEL, up to 1e18"},
            {"--counts", "FILE",
             "Use a table state,action,next,count; given twice, the nominal and the robust batch",
             Option::Times::any},
            {"--seed", "N", "For the samples, or the split of one table (default 1)"},
            {"--arith", "exact|double", "Of the discounted solves (default double)"},
            {"--h0", "H", "informed: the nominal span (default: computed from MODEL)"},
            {"--h-sigma", "H", "informed: the robust span (default: computed from MODEL)"},
            {"--delta", "D", "agnostic: the failure probability in the logarithm (default 0.05)"},
            {"--c-anchor", "C", "agnostic: the factor in the anchor's margins (default 2)"},
            {"--c-grid", "C", "agnostic: the divisor of the longest horizon (default 1)"},
            {"--c-penalty", "C", "agnostic: the factor in the penalties (default 6)"},
            {"--epsilon-opt", "E", "agnostic: the solver tolerance in the formulas (default 0)"}}}),
     run});

}  // namespace
}  // namespace rmdp::cli::learn_command
