// A backup in a KL or χ² ball errs a little to the safe side, so a good witness can fail at too low
// a precision. The check is then repeated with twice the bits. It is not if the witness fails even
// with backups that err in its favour, since no precision could help.
#include "precision.hpp"

#include <algorithm>

#include "failure.hpp"

namespace verify {
namespace {

constexpr std::size_t kBitsOfADouble = 53;
constexpr std::size_t kExtraBits = 24;
constexpr std::size_t kMostBitsAtFirst = 256;
constexpr std::size_t kBitsAlwaysTried = 4096;

/// The length of the longest numerator in the witness, which shows the solver's precision.
std::size_t bits_shown(const Result& result) {
  std::size_t bits = kBitsOfADouble;
  if (!result.witness) return bits;
  for (const Triple* triple : {&result.witness->lower, &result.witness->upper}) {
    for (const List list : {triple->gain, triple->bias}) {
      for (const Number entry : list)
        bits = std::max(bits, mpz_sizeinbase(entry->get_num_mpz_t(), 2));
    }
  }
  return std::max(bits, result.witness->bits);
}

bool passes_when_favoured(PosedModel& model, const std::function<void()>& prove) {
  model.favours_witness = true;
  try {
    prove();
  } catch (const Failure& failure) {
    if (failure.status != Status::rejected) throw;
    return false;
  }
  return true;
}

}  // namespace

void prove_at_some_precision(PosedModel& model, const Result& result,
                             const std::function<void()>& prove) {
  const std::size_t shown = bits_shown(result);
  const std::size_t enough = std::max(kBitsAlwaysTried, 2 * shown);
  for (model.bits = std::min(shown, kMostBitsAtFirst) + kExtraBits;; model.bits *= 2) {
    try {
      model.favours_witness = false;
      prove();
      return;
    } catch (const Failure& failure) {
      if (failure.status != Status::rejected || !is_curved(model.set) || model.bits >= enough ||
          !passes_when_favoured(model, prove))
        throw;
    }
  }
}

}  // namespace verify
