#include "rmdp/formats/table/observed_steps.hpp"

#include <fmt/format.h>

#include "rmdp/formats/text/non_numbers.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/unicode.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

Column ObservedSteps::count_column() {
  return {{"count", "counts", "n", "freq", "frequency", "samples", "visits", "observations", "size",
           "total"},
          false};
}

ObservedSteps::ObservedSteps(const TextInput& input, TableReader& table, Places places)
    : input_(input), table_(table), places_(places) {
  if (table.has(places.count)) {
    is_vague_ =
        !Column{{"count", "counts", "freq", "frequency"}}.is_named(table.title(places.count));
    return;
  }
  const Column of_a_log{{"reward", "r", "cost", "t", "time", "step", "timestep", "timestamp",
                         "date", "id", "episode", "episode_id", "run", "trajectory", "truncated"}};
  for (const std::string& name : table.ignored()) {
    if (columns::probability().is_named(name)) {
      input.fail(table.line(), fmt::format("the table has the column {} and no counts, so it is a "
                                           "model and not a record of steps; to learn from a "
                                           "model, give either --samples N or --counts FILE",
                                           cited(name)));
    }
    if (!of_a_log.is_named(name)) other_column_ = name;
  }
}

void ObservedSteps::tally() {
  int& lines = lines_of_[fmt::format("{}\n{}\n{}", table_.cell(places_.state),
                                     table_.cell(places_.action), table_.cell(places_.next))];
  most_lines_ = std::max(most_lines_, ++lines);
}

Packed ObservedSteps::count(NumberPool& pool) {
  constexpr int kLinesOfALog = 4;
  if (is_vague_ || (!other_column_.empty() && most_lines_ < 2)) tally();
  if (is_vague_ && most_lines_ == kLinesOfALog) {
    table_.fail(places_.count,
                "this transition keeps coming back, as in a log; if the column has counts, call it "
                "'count', and else remove it");
  }
  if (table_.has(places_.count)) {
    const Packed count = table_.number(places_.count, pool);
    const bool is_plain = count.is_decimal() && count.places() == 0;
    if (!count.is_negative() && (is_plain || denominator(pool.exact(count)) == 1)) return count;
    table_.fail(places_.count,
                fmt::format("{} is not a count; give a whole number of samples, 0 or more",
                            cited(table_.cell(places_.count))));
  }
  const std::string_view next = table_.cell(places_.next);
  if (next.empty() || marks_missing(next)) {
    table_.fail(places_.next,
                "the next state is missing; if the run ended there, name a state for that, and if "
                "the log only stops there, remove the line");
  }
  ++lines_;
  return Packed::one();
}

void ObservedSteps::finish(std::vector<std::string>& notices) const {
  if (!other_column_.empty() && most_lines_ == 1) {
    input_.fail(0,
                fmt::format("no column is called 'count', and no transition repeats as in a "
                            "log; if the column {} has counts, call it 'count', and else remove it",
                            cited(other_column_)));
  }
  if (is_vague_ && most_lines_ > 1) {
    notices.push_back(
        fmt::format("{}: the column {} is taken for counts, and repeated transitions add up",
                    input_.name(), cited(table_.title(places_.count))));
  }
  if (lines_ == 0) return;
  notices.push_back(fmt::format("{}: there is no column 'count', so this is a log of {}",
                                input_.name(), counted(lines_, "step")));
}

void note_lookalikes(const std::string& file, const Model& model,
                     std::vector<std::string>& notices) {
  const auto look_through = [&](const std::vector<Label>& labels, const char* nouns) {
    std::unordered_map<std::string, const std::string*> first_like;
    for (const Label& label : labels) {
      const auto* const name = std::get_if<std::string>(&label);
      if (name == nullptr) continue;
      std::string plain = case_folded(*name);
      if (plain.ends_with('.')) plain.pop_back();
      const auto [first, is_new] = first_like.try_emplace(std::move(plain), name);
      if (is_new) continue;
      notices.push_back(
          fmt::format("{}: {} and {} count as two {}; if they are one, spell them alike", file,
                      cited(*first->second), cited(*name), nouns));
      return;
    }
  };
  look_through(ModelData::of(model).state_labels, "states");
  look_through(ModelData::of(model).action_labels, "actions");
}

}  // namespace rmdp
