// The two forms of what rmdp learn found.
#pragma once

#include <string>

#include "rmdp/learn/lesson.hpp"

namespace rmdp::report {

std::string learn_report(const Model& model, const Lesson& lesson);
std::string learn_json(const Model& model, const Lesson& lesson);

}  // namespace rmdp::report
