// What a model checker prints, alone or within its log:
//
//     Result: 0.7 (+/- 1.0E-6; rel err 1.4E-6)                 PRISM
//     Result: [0.25,0.5] (range of values over initial states)
//     Result: true                                             of a threshold
//     Results (including zeros) for filter true:               and then a line for each state
//     Probabilities (non-zero only) for all states:            likewise
//     Result (for initial states): 7/10 (approx. 0.7)          Storm
//     Result (for 'true' states): {0.7, 1, 0}
#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp::auditing {
namespace log_answer {
namespace {

/// Empty unless every item between the commas is an entry.
std::vector<Entry> entries_in(std::string_view list) {
  std::vector<Entry> entries;
  for (std::size_t start = 0; start <= list.size();) {
    const std::string_view item = list.substr(start, list.find(',', start) - start);
    std::optional<Entry> entry = entry_spelt(trimmed(item));
    if (!entry) return {};
    entries.push_back(std::move(*entry));
    start += item.size() + 1;
  }
  return entries;
}

/// The entries between the brackets that the text opens with.
std::vector<Entry> bracketed(std::string_view text, char open, char close) {
  const std::size_t end = text.find(close);
  if (!text.starts_with(open) || end == std::string_view::npos) return {};
  return entries_in(text.substr(1, end - 1));
}

/// Empty unless the text is one number, with nothing after it but a remark in brackets.
std::optional<Entry> one_number(std::string_view text) {
  return entry_spelt(trimmed(text.substr(0, text.find(" ("))));
}

/// PRISM's sound methods give a bound. Its others give an estimate, and say so.
std::optional<Entry> stated_error(std::string_view text) {
  constexpr std::string_view kOpening = "(+/- ";
  const std::size_t at = text.find(kOpening);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(at + kOpening.size());
  return entry_spelt(trimmed(text.substr(0, text.find_first_of(";)"))));
}

/// Empty unless the line heads one of PRISM's vectors.
std::optional<Unlisted> unlisted_under(std::string_view line) {
  const bool sparse = line.find(" (non-zero only) ") != std::string_view::npos;
  const bool for_all = line.ends_with(" for all states:") || line.ends_with(" for filter true:");
  if (for_all) return sparse ? Unlisted::zero : Unlisted::missing;
  if (sparse || line.find(" (including zeros) ") != std::string_view::npos)
    return Unlisted::not_claimed;
  return std::nullopt;
}

class Reader {
 public:
  Reader(const TextInput& input, const Reading& reading) : input_(input), reading_(reading) {}

  std::optional<RawAnswer> run(std::string_view text) && {
    for (line_ = 1; !text.empty(); ++line_) {
      std::string_view line = take_line(text);
      const auto opens_with = [&](std::string_view opening) {
        if (!line.starts_with(opening)) return false;
        line = trimmed(line.substr(opening.size()));
        return true;
      };
      if (opens_with("Result:") || opens_with("Result (for initial states):")) {
        read_result(line);
      } else if (opens_with("Value in the initial state:")) {
        repeated_ = one_number(line);
      } else if (opens_with("Result (for 'true' states):")) {
        read_storms_vector(line);
      } else if (opens_with("Range of values over initial states:")) {
        if (const std::vector<Entry> ends = bracketed(line, '[', ']'); ends.size() == 2)
          ranges_.push_back({ends[0], ends[1]});
      } else if (const std::optional<Unlisted> unlisted = unlisted_under(line)) {
        take_vector(read_listed_vector(input_, text, line_ + 1, *unlisted, reading_));
      } else if (!answer_ && stray_line_ == 0) {
        const std::optional<Assignment> stray = assignment_in(line, line_);
        if (stray && !stray->state.starts_with('(') && entry_spelt(stray->entry))
          stray_line_ = line_;
      }
    }
    if (stray_line_ != 0 && !result_.empty()) {
      input_.fail(stray_line_,
                  "these values stand under no heading that is known; give them alone, "
                  "or leave them out");
    }
    return std::move(*this).finish();
  }

 private:
  void refuse_second(bool has_first) const {
    if (has_first)
      input_.fail(line_, "this is a second result; keep only that of the question to judge");
  }

  void read_result(std::string_view text) {
    if (const std::optional<bool> holds = verdict_spelt(text.substr(0, text.find(' ')))) {
      refuse_second(holds_ || !result_.empty());
      holds_ = holds;
    }
    std::vector<Entry> ends = bracketed(text, '[', ']');
    if (ends.size() != 2) ends.clear();
    if (const std::optional<Entry> number = one_number(text)) ends = {*number};
    if (ends.empty()) return;
    refuse_second(holds_ || !result_.empty());
    result_ = std::move(ends);
    error_ = stated_error(text);
  }

  void read_storms_vector(std::string_view text) {
    RawAnswer answer;
    if ((answer.numbers[reading_.unnamed] = bracketed(text, '{', '}')).empty()) {
      input_.fail(line_,
                  "Storm prints each value only for a few states; give the file of --exportresult");
    }
    take_vector(std::move(answer));
  }

  void take_vector(RawAnswer answer) {
    refuse_second(answer_.has_value());
    answer_ = std::move(answer);
  }

  /// Without the label "init", a number that repeats an entry of the vector is judged with it.
  void add_initial(const Entry& number) {
    RawAnswer& answer = answer_.value();
    if (!initial_states(reading_.model).empty()) {
      answer.ranges.push_back({number, number});
    } else if (std::ranges::count(answer.numbers[reading_.unnamed], number) == 0) {
      answer.unread.emplace_back("the line for 'the initial value'");
    }
  }

  /// The bound is for the vector's entry in the initial state, and for no other.
  void add_initial_error(const Entry& error) {
    RawAnswer& answer = answer_.value();
    const std::vector<Index> initial = initial_states(reading_.model);
    std::vector<Entry> errors(answer.numbers[reading_.unnamed].size(), kInfinite);
    std::size_t at = initial.size() == 1 ? initial[0] : errors.size();
    if (initial.size() == 1 && !answer.states.empty())
      at = std::ranges::find(answer.states, initial[0]) - answer.states.begin();
    if (at >= errors.size()) {
      answer.unread.emplace_back("the 'error bound' of the result");
      return;
    }
    errors[at] = error;
    answer.numbers[kErrorBound] = std::move(errors);
  }

  std::optional<RawAnswer> finish() && {
    if (holds_) (answer_ ? *answer_ : answer_.emplace()).holds = holds_;
    if (result_.empty()) return std::move(answer_);
    if (result_.size() == 2) {
      (answer_ ? *answer_ : answer_.emplace()).ranges.push_back({result_[0], result_[1]});
    } else if (answer_) {
      add_initial(result_[0]);
      if (error_) add_initial_error(*error_);
    } else {
      answer_.emplace().numbers[reading_.unnamed] = result_;
      if (error_) answer_->numbers[kErrorBound] = {*error_};
    }
    if (repeated_ && *repeated_ != result_[0]) add_initial(*repeated_);
    std::ranges::move(ranges_, std::back_inserter(answer_.value().ranges));
    return std::move(answer_);
  }

  const TextInput& input_;
  const Reading& reading_;
  std::size_t line_ = 0;
  std::size_t stray_line_ = 0;
  std::optional<RawAnswer> answer_;
  std::vector<Entry> result_;  ///< One number, or the ends of a range.
  std::optional<bool> holds_;
  std::optional<Entry> error_;
  std::optional<Entry> repeated_;
  std::vector<std::array<Entry, 2>> ranges_;
};

}  // namespace
}  // namespace log_answer

std::optional<RawAnswer> read_log_answer(const TextInput& input, std::string_view text,
                                         const Reading& reading) {
  if (reading.policy_only()) return std::nullopt;
  return log_answer::Reader(input, reading).run(text);
}

}  // namespace rmdp::auditing
