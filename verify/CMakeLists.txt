# The judges. They may use GMP, MPFR and nlohmann-json, and nothing of ours outside this folder.
file(GLOB checker_sources CONFIGURE_DEPENDS checker/*.cpp)
list(FILTER checker_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(rmdp_checker STATIC ${checker_sources})
target_link_libraries(rmdp_checker PUBLIC rmdp::gmpxx rmdp::gmp
                      PRIVATE rmdp::mpfr nlohmann_json::nlohmann_json)
rmdp_position_independent(rmdp_checker)

file(GLOB brute_force_sources CONFIGURE_DEPENDS brute_force/*.cpp)
add_library(rmdp_brute_force STATIC ${brute_force_sources})
target_link_libraries(rmdp_brute_force PUBLIC rmdp_checker)

add_executable(rmdp-verify checker/main.cpp)
target_link_libraries(rmdp-verify PRIVATE rmdp_checker)
target_compile_definitions(rmdp-verify PRIVATE RMDP_VERSION="${PROJECT_VERSION}")

# Outsiders include "verify/x.hpp". The targets in here get no include path.
target_include_directories(rmdp_checker INTERFACE
  $<$<NOT:$<BOOL:$<TARGET_PROPERTY:RMDP_SEALED>>>:${PROJECT_SOURCE_DIR}>)

# A relative path needs no include path, so the include lines themselves are checked too.
file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
add_custom_command(OUTPUT includes.checked
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/check_includes.cmake
  COMMAND ${CMAKE_COMMAND} -E touch includes.checked
  DEPENDS ${files} check_includes.cmake VERBATIM)
add_custom_target(rmdp_verify_includes DEPENDS includes.checked)

foreach(target rmdp_checker rmdp_brute_force rmdp-verify)
  set_target_properties(${target} PROPERTIES RMDP_SEALED ON)
  add_dependencies(${target} rmdp_verify_includes)
  rmdp_warnings(${target})
endforeach()

# Runs once the whole project is configured, so that it sees what other folders added.
function(rmdp_check_verify_links)
  foreach(target rmdp_checker rmdp_brute_force rmdp-verify)
    get_property(links TARGET ${target} PROPERTY LINK_LIBRARIES)
    get_property(folders TARGET ${target} PROPERTY INCLUDE_DIRECTORIES)
    list(REMOVE_ITEM links rmdp_checker rmdp::gmpxx rmdp::gmp rmdp::mpfr
         nlohmann_json::nlohmann_json)
    if(links OR folders)
      message(FATAL_ERROR "${target} must stay independent, but uses: ${links} ${folders}")
    endif()
  endforeach()
endfunction()
cmake_language(DEFER DIRECTORY ${PROJECT_SOURCE_DIR} CALL rmdp_check_verify_links)
