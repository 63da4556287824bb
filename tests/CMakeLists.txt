find_package(GTest REQUIRED)
include(GoogleTest)

rmdp_sources(sources)
list(FILTER sources EXCLUDE REGEX "^(fuzz/main|rapidcheck/|released/)")
add_executable(rmdp_tests ${sources})
target_link_libraries(rmdp_tests PRIVATE
  rmdp_report GTest::gtest_main GTest::gmock nlohmann_json::nlohmann_json
  rmdp_instances rmdp_properties rmdp_brute_force)
set_source_files_properties(support/program.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON
  COMPILE_DEFINITIONS "RMDP_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";RMDP_BINARY_DIR=\"${PROJECT_BINARY_DIR}\";RMDP_COMPILER=\"${CMAKE_CXX_COMPILER}\"")
# Tests spend their time in the library; to optimise or sanitize them would only slow the build.
target_compile_options(rmdp_tests PRIVATE -O0 -fno-sanitize=all)
rmdp_precompile(rmdp_tests <nlohmann/json.hpp> <gtest/gtest.h> <gmock/gmock.h>)
add_dependencies(rmdp_tests rmdp_cli rmdp-verify)
gtest_discover_tests(rmdp_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# These reach the library as a user does, and have a main that fixes RapidCheck's seed.
find_package(rapidcheck REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS rapidcheck/*.cpp)
add_executable(rmdp_rapidcheck_tests ${sources} support/program.cpp)
target_include_directories(rmdp_rapidcheck_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(rmdp_rapidcheck_tests PRIVATE rmdp::rmdp rapidcheck GTest::gmock)
target_compile_options(rmdp_rapidcheck_tests PRIVATE -O0 -fno-sanitize=all)
rmdp_warnings(rmdp_rapidcheck_tests)
add_dependencies(rmdp_rapidcheck_tests rmdp_cli)
gtest_discover_tests(rmdp_rapidcheck_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# The example, and the copy of it that the first release had, are projects of their own, so they are
# built against an installed copy. A sanitized library links only into sanitized programs.
if(NOT RMDP_SANITIZE)
  set(prefix ${CMAKE_CURRENT_BINARY_DIR}/installed)
  add_test(NAME Package.Installs
    COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix})
  set_tests_properties(Package.Installs PROPERTIES FIXTURES_SETUP installed)
  function(rmdp_test_project name folder)
    add_test(NAME ${name}
      COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${folder} ${name}
              --build-generator ${CMAKE_GENERATOR}
              --build-options -DCMAKE_PREFIX_PATH=${prefix} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
                              ${ARGN}
              --test-command solver_test)
    set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED installed ENVIRONMENT RC_PARAMS=seed=1)
  endfunction()
  rmdp_test_project(Package.BuildsTheExample ${PROJECT_SOURCE_DIR}/examples/cpp
                    -DCMAKE_REQUIRE_FIND_PACKAGE_rapidcheck=ON)
  rmdp_test_project(Promises.TheReleasedExampleBuilds ${CMAKE_CURRENT_SOURCE_DIR}/released/example)
endif()

# One test for each file of the Python module's, so that they share the cores.
if(RMDP_BUILD_PYTHON)
  file(GLOB files CONFIGURE_DEPENDS python/test_*.py)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    add_test(NAME Python.${name} COMMAND Python::Interpreter -B -m pytest -q -rs ${file})
    set_tests_properties(Python.${name} PROPERTIES ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;RMDP_PROGRAMS=${PROJECT_BINARY_DIR}")
  endforeach()
endif()
