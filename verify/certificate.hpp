// The public header of the target rmdp_checker, for programs outside this project: verify::check,
// verify::check_for_problem and verify::Heartbeat.
#pragma once

#include "checker/certificate.hpp"
#include "checker/heartbeat.hpp"
#include "checker/json.hpp"
