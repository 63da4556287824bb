// The words of a verdict. Text and numbers from the files are shortened, so that no file can flood
// the output or add a line to it. A shortened number is marked "about".
#include "messages.hpp"

#include <array>

namespace verify {
namespace {

constexpr std::size_t kLongestQuote = 60;
constexpr std::size_t kLongestExactNumber = 48;
constexpr std::size_t kMostDecimalPlaces = 40;

/// The radii of the file's rows, so that a model without any is not taken for a robust one.
std::string radius_range(const Model& model) {
  const mpq_class* least = nullptr;
  const mpq_class* greatest = nullptr;
  for (const std::vector<Row>& rows : model.rows) {
    for (const Row& row : rows) {
      if (row.idle) continue;
      if (!least || row.radius < *least) least = &row.radius;
      if (!greatest || row.radius > *greatest) greatest = &row.radius;
    }
  }
  if (!least || !greatest) return "all 0";
  if (*least == *greatest) return "all " + shown(*least);
  return "from " + shown(*least) + " to " + shown(*greatest);
}

std::string problem_line(const Model& model, const Problem& problem) {
  std::string goal = problem.minimize ? "minimise " : "maximise ";
  goal += problem.discount ? "at discount " + shown(*problem.discount) : "the long-run average";

  std::string support = model.support == Support::full ? "full support" : "nominal support";
  if (problem.support) support += " (override)";

  const std::string radius = problem.radius ? "radius " + shown(*problem.radius) + " (override)"
                                            : "the model's radii (" + radius_range(model) + ")";

  const std::size_t count = model.rows.size();
  const std::string states = std::to_string(count) + (count == 1 ? " state" : " states");
  return "Problem: " + states + "; " + goal + "; " + support + "; " + radius + ".\n";
}

std::string value_line(const Result& result) {
  const std::string quantity = result.problem.discount ? "value" : "gain";
  const std::string distance =
      result.error_bound == 0 ? "exactly" : "within " + shown(result.error_bound) + " of";
  const std::string truth = result.problem.policy ? "that of the given policy" : "the optimal one";
  return "Every " + quantity + " is " + distance + " " + truth + ".\n";
}

std::string policy_line(const Result& result) {
  if (!claims_loss(result)) return "No loss is bounded.\n";
  if (claimed_loss(result) == 0) return "The policy is optimal.\n";
  return "The policy loses at most " + shown(claimed_loss(result)) + " to an optimal one.\n";
}

std::string bias_line(const Result& result) {
  if (result.problem.discount) return "";
  return result.exact ? "The bias solves the Bellman equation.\n"
                      : "The bias has no error bound.\n";
}

std::string span_line(const Result& result) {
  return "The span, " + shown(result.span) + ", is that of the vector given.";
}

Failure rejected(const std::string& cause) { return {Status::rejected, cause}; }

Failure rejected_at(const Model& model, std::size_t s, const std::string& cause) {
  return rejected("state " + quote(model.labels[s]) + ": " + cause);
}

}  // namespace

std::string quote(const std::string& text) {
  std::string shortened = text.substr(0, kLongestQuote);
  if (text.size() > kLongestQuote) shortened += "...";
  for (char& character : shortened) {
    if (static_cast<unsigned char>(character) < ' ') character = '?';
  }
  return '"' + shortened + '"';
}

std::string shown(const mpq_class& number) {
  std::string exact = number.get_str();
  if (exact.size() <= kLongestExactNumber) return exact;
  const mpf_class rounded(number, 128);
  std::array<char, 64> text{};
  gmp_snprintf(text.data(), text.size(), "about %.20Fg", rounded.get_mpf_t());
  return text.data();
}

std::string shown_near_one(const mpq_class& sum) {
  mpq_class shifted = sum;
  for (std::size_t places = 1; places <= kMostDecimalPlaces; ++places) {
    shifted *= 10;
    if (shifted.get_den() != 1) continue;
    std::string digits = shifted.get_str();
    if (sum < 1) digits.insert(0, "0");
    return digits.insert(1, ".");
  }
  if (sum.get_str().size() <= kLongestExactNumber) return sum.get_str();
  return (sum < 1 ? "1 minus " : "1 plus ") + shown(abs(sum - 1));
}

std::string row_name(const Model& model, RowPlace place) {
  return "state " + quote(model.labels[place.state]) + ", action " +
         quote(model.rows[place.state][place.action].action);
}

std::string established(const Model& model, const Result& result) {
  return problem_line(model, result.problem) + value_line(result) + policy_line(result) +
         bias_line(result) + span_line(result);
}

namespace rejection {

Failure negative_error_bound() { return rejected("error_bound is negative"); }

Failure negative_loss_bound() { return rejected("policy_loss_bound is negative"); }

Failure exact_with_an_error() { return rejected("an exact result must have error_bound 0"); }

Failure another_policy() { return rejected("policy is not the one that the problem gives"); }

Failure least_bias_not_zero() { return rejected("the least bias is not 0"); }

Failure wrong_span() { return rejected("span is not that of the bias or value given"); }

Failure level_rises(const Model& model, std::size_t s) {
  return rejected_at(model, s, "an action leads to a better gain than is claimed here");
}

Failure level_falls(const Model& model, std::size_t s) {
  return rejected_at(model, s, "the policy leads to a worse gain than is claimed here");
}

Failure error_not_proved(const Model& model, std::size_t s, const mpq_class& printed,
                         const mpq_class& one_bound, const mpq_class& other_bound) {
  return rejected_at(model, s,
                     shown(printed) + " is not within error_bound of both proved bounds, " +
                         shown(one_bound) + " and " + shown(other_bound));
}

Failure loss_not_proved(const Model& model, std::size_t s, const mpq_class& proved_loss) {
  return rejected_at(model, s, "policy_loss_bound is below the proved " + shown(proved_loss));
}

}  // namespace rejection
}  // namespace verify
