// Reads a model from a table with a line for each transition, as CRAAM's files and Gymnasium's are.
// A table of observations has counts in place of the probabilities, or a line for each step.
#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/formats/assembler.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/table/observed_steps.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/formats/text/non_numbers.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace csv_model {
namespace {

enum : std::size_t {
  kState,
  kAction,
  kNext,
  kProbability,
  kReward,
  kEnding,
  kRadius,
  kDiscount,
  kSupport,
  kSet,
  kOutcome,
  kLower,
  kUpper
};

std::vector<Column> model_columns(const ReadOptions& options) {
  const bool needs_next = options.observations || !options.optional_next;
  Column probability = columns::probability().required_if(needs_next).unless(telling::kLower);
  probability.advice = "for a log of steps or a table of counts, give --observations";
  using Names = std::vector<std::string_view>;
  return {columns::state(),
          columns::action(),
          columns::next().required_if(needs_next),
          options.observations ? ObservedSteps::count_column() : probability,
          {options.reward.empty() ? Names{"reward", "r", "rew", "rewards", "transition_reward"}
                                  : Names{options.reward},
           !options.rewards_unused || !options.reward.empty()},
          telling::ending(),
          {telling::kRadius, false},
          {telling::kDiscount, false},
          {{"support"}, false},
          {{"set"}, false},
          {{"idoutcome"}, false},
          {telling::kLower, false},
          {telling::kUpper, false}};
}

class Reader {
 public:
  Reader(TextInput& input, const ReadOptions& options)
      : input_(input), table_(input, model_columns(options)), model_(input, options) {
    if (options.observations)
      steps_.emplace(input, table_, ObservedSteps::Places{kState, kAction, kNext, kProbability});
  }

  Model run(std::vector<std::string>& notices) && {
    check_header();
    while (table_.next()) read_line();
    if (steps_) steps_->finish(notices);
    notices.insert(notices.end(), table_.notices().begin(), table_.notices().end());
    if (table_.has(kLower) && table_.has(kProbability)) {
      notices.push_back(fmt::format("{}: the column {} is used only where a line has no interval",
                                    input_.name(), cited(table_.title(kProbability))));
    }
    const std::optional<Rational> discount =
        discount_ ? telling::own_discount(input_.name(), *discount_, notices) : std::nullopt;
    if (steps_ || !table_.ignored().empty() || table_.has(kOutcome) || table_.has_remarks())
      model_.note_more_in_file();
    if (second_outcome_ != 0) {
      notices.push_back(input_.name() +
                        ": the lines of every 'idoutcome' were taken together as one model");
    }
    try {
      return std::move(model_).finish(notices).with_discount(discount);
    } catch (const InputError& error) {
      if (second_outcome_ == 0) throw InputError(error.what() + std::string(table_.doubt()));
      input_.fail(second_outcome_,
                  "the column 'idoutcome' holds several models, and only one is read at a time; "
                  "keep the lines of one outcome");
    }
  }

 private:
  void check_header() {
    if (steps_ && table_.has(kLower))
      input_.fail(table_.line(), "observed steps take no intervals");
    if (table_.has(kLower) != table_.has(kUpper)) {
      input_.fail(table_.line(), "intervals need both the columns 'lower' and 'upper'");
    }
    if (!steps_ && table_.has(kNext) != (table_.has(kProbability) || table_.has(kLower))) {
      input_.fail(table_.line(), "the header needs both 'idstateto' and 'probability', or neither");
    }
    for (const std::string& name : table_.ignored()) {
      if (!Column{telling::kRewardEnd}.is_named(name)) continue;
      model_.doubt_rewards(input_.message(
          table_.line(),
          fmt::format("the column {}: {}", cited(name), telling::kNoRewardIntervals)));
    }
  }

  /// R's pomdp package, whose header this is, lets * and NA stand for every state or action.
  std::string_view id(std::size_t column) {
    const std::string_view text = table_.id(column);
    if (from_r_ && (text == "*" || text == "NA")) {
      table_.fail(column,
                  fmt::format("{} for all is not read; give each its own line", cited(text)));
    }
    return text;
  }

  LabelKey state_in(std::size_t column) {
    const LabelKey own = LabelKeys::own_key(table_.cell(column));
    return own != LabelKeys::kFirstNamed ? own : model_.state(id(column));
  }

  Index action_in(std::size_t column) {
    const LabelKey own = LabelKeys::own_key(table_.cell(column));
    return own != LabelKeys::kFirstNamed ? model_.numbered_action(own) : model_.action(id(column));
  }

  Packed radius() {
    if (!table_.has(kRadius)) return {};
    const Packed x = table_.number(kRadius, model_.numbers());
    model_.note_radius(x, table_.cell(kRadius), table_.line());
    return x;
  }

  void read_support() {
    const std::string word = lower_case(table_.cell(kSupport));
    if (support_.empty()) support_ = word;
    if (word != support_ || (word != "full" && word != "nominal")) {
      table_.fail(kSupport,
                  "all lines must say 'full', or all 'nominal'; rename a column that means "
                  "something else");
    }
    model_.set_support(word == "full" ? Support::full : Support::nominal);
  }

  void read_kind() {
    const std::optional<SetKind> kind = set_named(lower_case(table_.cell(kSet)));
    if (!kind || kind != kind_.value_or(*kind)) {
      table_.fail(kSet, fmt::format("all lines must say the same one of {}; rename a column that "
                                    "means something else",
                                    kSetChoices));
    }
    if (!kind_) model_.set_kind(*kind, table_.line());
    kind_ = kind;
  }

  /// Those that must be the same on every line.
  void read_constants() {
    if (table_.has(kOutcome)) {
      if (!outcome_) outcome_ = table_.cell(kOutcome);
      if (second_outcome_ == 0 && outcome_ != table_.cell(kOutcome))
        second_outcome_ = table_.line();
    }
    if (table_.has(kSupport)) read_support();
    if (table_.has(kSet)) read_kind();
    if (!table_.has(kDiscount) || table_.cell(kDiscount) == discount_cell_) return;
    discount_cell_ = table_.cell(kDiscount);
    if (discount_cell_.empty() || marks_missing(discount_cell_)) return;
    NumberPool pool;
    const std::string discount = exact_text(pool.exact(table_.number(kDiscount, pool)));
    if (!discount_) discount_ = discount;
    if (discount_ == discount) return;
    table_.fail(kDiscount,
                "a discount that differs between lines is not read; mark the ends of episodes in a "
                "column 'terminated', and give --discount");
  }

  [[nodiscard]] bool has_interval() const {
    return table_.has(kLower) && !(table_.has(kProbability) && table_.cell(kLower).empty() &&
                                   table_.cell(kUpper).empty());
  }

  void read_line() {
    std::optional<Packed> count;
    if (steps_) count = steps_->count(model_.numbers());
    if (count && count->is_zero()) return;
    read_constants();
    const LabelKey state = state_in(kState);
    const Index action = action_in(kAction);
    const Packed reward = table_.has(kReward) ? table_.number(kReward, model_.numbers()) : Packed();
    const Assembler::RowHead head{state, action, reward, radius(), table_.line()};
    const bool ends = table_.has(kEnding) && table_.flag(kEnding);
    if (!table_.has(kNext)) {
      if (ends) table_.fail(kEnding, "only a transition can end an episode; give the successors");
      return model_.add_row(head, {});
    }
    if (has_interval()) {
      const Packed lower = table_.number(kLower, model_.numbers());
      const Packed upper = table_.number(kUpper, model_.numbers());
      return model_.add_transition(head, {state_in(kNext), lower, reward, ends,
                                          model_.upper_end(lower, upper, table_.line())});
    }
    const Packed weight = count ? *count : table_.number(kProbability, model_.numbers());
    if (weight.is_negative()) {
      table_.fail(kProbability, fmt::format("{} is negative", cited(table_.cell(kProbability))));
    }
    model_.add_transition(head, {state_in(kNext), weight, reward, ends});
  }

  TextInput& input_;
  TableReader table_;
  Assembler model_;
  std::optional<ObservedSteps> steps_;
  bool from_r_ = Column{{"start.state"}}.is_named(table_.title(kState));
  std::optional<std::string> discount_;
  std::string discount_cell_;  ///< The last, as it was written.
  std::string support_;
  std::optional<SetKind> kind_;
  std::optional<std::string> outcome_;
  std::size_t second_outcome_ = 0;  ///< The line on which it first appears.
};

}  // namespace
}  // namespace csv_model

Model read_csv_model(TextInput& input, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  return csv_model::Reader(input, options).run(notices);
}

}  // namespace rmdp
