#include "rmdp/formats/table/observed_steps.hpp"

#include <fmt/format.h>

#include "rmdp/support/wording.hpp"

namespace rmdp {

Column ObservedSteps::count_column() {
  return {{"count", "counts", "n", "freq", "frequency", "samples", "visits", "observations", "size",
           "total"},
          false};
}

ObservedSteps::ObservedSteps(const TextInput& input, TableReader& table, Places places)
    : input_(input), table_(table), places_(places) {
  if (table.has(places.count)) return;
  const Column of_a_log{{"reward", "r", "cost", "t", "time", "step", "timestep", "timestamp",
                         "date", "id", "episode", "episode_id", "run", "trajectory", "truncated"}};
  for (const std::string& name : table.ignored()) {
    if (columns::probability().is_named(name)) {
      input.fail(table.line(), fmt::format("the table has the column {} and no counts, so it is a "
                                           "model and not a record of steps; to learn from a "
                                           "model, give either --samples N or --counts FILE",
                                           cited(name)));
    }
    if (!of_a_log.is_named(name)) doubtful_column_ = name;
  }
}

std::optional<Packed> ObservedSteps::count(NumberPool& pool) {
  if (table_.has(places_.count)) {
    const Packed count = table_.number(places_.count, pool);
    const bool is_plain = count.is_decimal() && count.places() == 0;
    if (!count.is_negative() && (is_plain || denominator(pool.exact(count)) == 1)) return count;
    table_.fail(places_.count,
                fmt::format("{} is not a count; give a whole number of samples, 0 or more",
                            cited(table_.cell(places_.count))));
  }
  const std::string_view next = table_.cell(places_.next);
  if (next.empty()) {
    if (unfinished_++ == 0) first_unfinished_ = table_.line();
    return std::nullopt;
  }
  if (!doubtful_column_.empty() &&
      !transitions_
           .insert(fmt::format("{}\n{}\n{}", table_.cell(places_.state),
                               table_.cell(places_.action), next))
           .second) {
    doubtful_column_.clear();
  }
  return Packed::one();
}

void ObservedSteps::finish(std::vector<std::string>& notices) const {
  if (!doubtful_column_.empty() && !transitions_.empty()) {
    input_.fail(0,
                fmt::format("no column is called 'count', and no transition repeats as in a "
                            "log; if the column {} has counts, call it 'count', and else remove it",
                            cited(doubtful_column_)));
  }
  if (unfinished_ == 0) return;
  notices.push_back(fmt::format("{}: passed over {} without a next state (the first is line {})",
                                input_.name(), counted(unfinished_, "line"), first_unfinished_));
}

}  // namespace rmdp
