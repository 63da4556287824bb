# Settings that all our targets share.

# Every .cpp file under the current folder: adding a claim, command or test needs no list edited.
function(rmdp_sources variable)
  file(GLOB_RECURSE found RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

function(rmdp_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${RMDP_WERROR}>:-Werror>)
endfunction()

# A static library that a shared one may link, such as the Python module. Nothing replaces its
# functions there, so the compiler may still inline them.
function(rmdp_position_independent target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()

# Parsing Boost.Multiprecision costs several times what a typical file does, so it is precompiled,
# unless batches of files share that cost already.
function(rmdp_precompile target)
  if(RMDP_UNITY)
    return()
  endif()
  target_precompile_headers(${target} PRIVATE
    <algorithm> <functional> <map> <optional> <span> <string> <vector>
    <boost/multiprecision/gmp.hpp> <fmt/format.h> ${ARGN})
endfunction()
