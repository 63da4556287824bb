find_package(GTest REQUIRED)
include(GoogleTest)

rmdp_sources(sources)
list(REMOVE_ITEM sources fuzz/main.cpp)
add_executable(rmdp_tests ${sources})
target_link_libraries(rmdp_tests PRIVATE
  rmdp_internal rmdp_experiments GTest::gtest_main GTest::gmock
  rmdp_instances rmdp_properties rmdp_brute_force)
set_source_files_properties(support/program.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON
  COMPILE_DEFINITIONS "RMDP_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";RMDP_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# Tests spend their time in the library; optimising them would only slow the build.
target_compile_options(rmdp_tests PRIVATE -O0)
rmdp_precompile(rmdp_tests <nlohmann/json.hpp> <gtest/gtest.h> <gmock/gmock.h>)
add_dependencies(rmdp_tests rmdp_cli rmdp-verify)
gtest_discover_tests(rmdp_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# The example is a project of its own, so it is built against an installed copy. A sanitized library
# links only into sanitized programs.
if(NOT RMDP_SANITIZE)
  set(prefix ${CMAKE_CURRENT_BINARY_DIR}/installed)
  add_test(NAME Package.Installs
    COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix})
  add_test(NAME Package.BuildsTheExample
    COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${PROJECT_SOURCE_DIR}/examples/cpp example
            --build-generator ${CMAKE_GENERATOR}
            --build-options -DCMAKE_PREFIX_PATH=${prefix} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
            --test-command solver_test)
  set_tests_properties(Package.Installs PROPERTIES FIXTURES_SETUP installed)
  set_tests_properties(Package.BuildsTheExample PROPERTIES FIXTURES_REQUIRED installed)
endif()
