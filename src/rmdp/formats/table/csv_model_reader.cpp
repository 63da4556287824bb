// Reads a model from a table with a line for each transition, as CRAAM's files are.
#include <fmt/format.h>

#include "rmdp/formats/assembler.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

Model read_csv_model(TextInput& input, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  enum : std::size_t { kState, kAction, kNext, kProbability, kReward };
  const bool need_next = !options.optional_next;
  TableReader table(input, {columns::state(),
                            columns::action(),
                            {columns::next().names, need_next, Column::Holds::states},
                            {columns::probability().names, need_next},
                            {{"reward", "r", "rew", "rewards", "transition_reward"}}});
  if (table.has(kNext) != table.has(kProbability)) {
    input.fail(table.line(), "the header needs both 'idstateto' and 'probability', or neither");
  }
  Assembler model(input, options);
  while (table.next()) {
    const LabelKey state = model.state(table.id(kState));
    const Index action = model.action(table.id(kAction));
    const Packed reward = table.number(kReward, model.numbers());
    if (!table.has(kNext)) {
      model.add_row({state, action, reward, Packed(), table.line()}, {});
      continue;
    }
    const Packed weight = table.number(kProbability, model.numbers());
    if (weight.is_negative()) {
      table.fail(kProbability, fmt::format("{} is negative", cited(table.cell(kProbability))));
    }
    model.add_transition(state, action, {model.state(table.id(kNext)), weight, reward},
                         table.line());
  }
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  return std::move(model).finish(notices);
}

}  // namespace rmdp
