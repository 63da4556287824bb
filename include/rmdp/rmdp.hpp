// The whole public interface.
#pragma once

#include "rmdp/arrays.hpp"
#include "rmdp/audit.hpp"
#include "rmdp/curve.hpp"
#include "rmdp/details.hpp"
#include "rmdp/error.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/io.hpp"
#include "rmdp/learn.hpp"
#include "rmdp/model.hpp"
#include "rmdp/number.hpp"
#include "rmdp/property.hpp"
#include "rmdp/solve.hpp"
#include "rmdp/structure.hpp"
