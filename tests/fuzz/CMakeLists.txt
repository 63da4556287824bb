# A project of its own, which scripts/fuzz builds with clang: the parsers, and no solver.
cmake_minimum_required(VERSION 3.21)
project(rmdp_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/dependencies.cmake)
find_package(nlohmann_json 3.10 REQUIRED)
rmdp_find_c_library(gmpxx gmpxx.h libgmp-dev)
rmdp_refuse_missing()

file(GLOB_RECURSE parsers CONFIGURE_DEPENDS
  ${root}/src/rmdp/formats/*.cpp ${root}/src/rmdp/model/*.cpp ${root}/src/rmdp/numbers/*.cpp
  ${root}/src/rmdp/property/*.cpp
  ${root}/src/rmdp/audit/answers/*.cpp ${root}/src/rmdp/audit/submission.cpp
  ${root}/src/rmdp/audit/q_values.cpp
  ${root}/src/rmdp/ambiguity/removable.cpp ${root}/src/rmdp/ambiguity/curved.cpp
  ${root}/src/rmdp/learn/counts*.cpp ${root}/src/rmdp/learn/empirical.cpp ${root}/src/rmdp/random/*.cpp
  ${root}/src/rmdp/objective/*.cpp ${root}/src/rmdp/ambiguity/sets.cpp ${root}/src/rmdp/ambiguity/crossing.cpp
  ${root}/src/rmdp/support/wording.cpp ${root}/src/rmdp/support/interrupt.cpp
  ${root}/src/rmdp/support/deadline.cpp
  ${root}/src/rmdp/support/unicode.cpp ${root}/properties/frame/saved_case.cpp)
file(GLOB checker CONFIGURE_DEPENDS ${root}/verify/checker/*.cpp)
list(FILTER checker EXCLUDE REGEX "/main\\.cpp$")
add_executable(rmdp-fuzz main.cpp parsers.cpp ${parsers} ${checker}
  ${root}/verify/brute_force/model.cpp)
set_target_properties(rmdp-fuzz PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 14)
target_include_directories(rmdp-fuzz PRIVATE ${root} ${root}/include ${root}/src)
target_compile_definitions(rmdp-fuzz PRIVATE _GLIBCXX_ASSERTIONS)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(rmdp-fuzz PRIVATE -O1 -gline-tables-only ${sanitizers})
target_link_options(rmdp-fuzz PRIVATE ${sanitizers})
target_link_libraries(rmdp-fuzz PRIVATE
  Boost::boost rmdp::gmpxx rmdp::gmp rmdp::mpfr rmdp::archive rmdp::icuuc rmdp::utf8proc
  LibLZMA::LibLZMA ZLIB::ZLIB fmt::fmt nlohmann_json::nlohmann_json)
