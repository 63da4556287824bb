// The public header of the target rmdp_checker, for programs outside this project: verify::check
// and verify::check_for_problem.
#pragma once

#include "checker/certificate.hpp"
#include "checker/json.hpp"
