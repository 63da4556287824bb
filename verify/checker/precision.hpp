// Chooses the precision at which KL and χ² balls are searched. See precision.cpp.
#pragma once

#include <functional>

#include "pose.hpp"
#include "result.hpp"

namespace verify {

/// Calls `prove`, which throws Failure unless it proves the result on this model. After a rejection
/// it may call it again with a finer search. It returns only straight after a call that returned,
/// and in which every backup erred to the safe side.
void prove_at_some_precision(PosedModel& model, const Result& result,
                             const std::function<void()>& prove);

}  // namespace verify
