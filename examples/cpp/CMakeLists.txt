# A project of its own that uses rmdp: installed, or fetched with -DRMDP_GIT_URL=….
cmake_minimum_required(VERSION 3.21)
project(rmdp_example LANGUAGES CXX)

set(RMDP_GIT_URL "" CACHE STRING "Fetch rmdp from here in place of finding it")
if(RMDP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(rmdp GIT_REPOSITORY ${RMDP_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(rmdp)
else()
  find_package(rmdp 0.1 REQUIRED)
endif()
find_package(GTest REQUIRED)

add_executable(solver_test solver_test.cpp)
target_link_libraries(solver_test PRIVATE rmdp::rmdp GTest::gtest_main)

# Only <rmdp/rapidcheck.hpp> needs RapidCheck.
find_package(rapidcheck QUIET)
if(rapidcheck_FOUND)
  target_sources(solver_test PRIVATE conjecture_test.cpp)
  target_link_libraries(solver_test PRIVATE rapidcheck)
else()
  message(STATUS "RapidCheck was not found, so conjecture_test.cpp is left out")
endif()

enable_testing()
add_test(NAME solver_test COMMAND solver_test)
