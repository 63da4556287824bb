# Fails unless the judges in FOLDER are independent. Every file may include the standard library,
# GMP, MPFR, nlohmann-json and the headers of its own folder. Beyond that:
#   checker/      its public header, certificate.hpp;
#   brute_force/  its public header, brute_force.hpp, and the checker's headers;
#   FOLDER        the headers of both.
get_filename_component(FOLDER "${FOLDER}" ABSOLUTE)
file(GLOB_RECURSE files RELATIVE "${FOLDER}" "${FOLDER}/*.cpp" "${FOLDER}/*.hpp")
if(NOT files)
  message(FATAL_ERROR "${FOLDER} has no source files to check")
endif()

foreach(file IN LISTS files)
  get_filename_component(own_folder "${file}" DIRECTORY)
  set(allowed "[a-z_]+")
  if(own_folder STREQUAL "")
    string(APPEND allowed "|(checker|brute_force)/[a-z_]+")
  elseif(own_folder STREQUAL "checker")
    string(APPEND allowed "|\\.\\./certificate")
  elseif(own_folder STREQUAL "brute_force")
    string(APPEND allowed "|\\.\\./brute_force|\\.\\./checker/[a-z_]+")
  endif()

  file(STRINGS "${FOLDER}/${file}" lines REGEX "^[ \t]*#[ \t]*include")
  foreach(line IN LISTS lines)
    if(line MATCHES "^#include \"((${allowed})\\.hpp)\"$")
      if(EXISTS "${FOLDER}/${own_folder}/${CMAKE_MATCH_1}")
        continue()
      endif()
    elseif(line MATCHES "^#include <([a-z_]+|gmpxx\\.h|mpfr\\.h|nlohmann/json\\.hpp)>$")
      continue()
    endif()
    message(FATAL_ERROR "${FOLDER}/${file} must stay independent, but has: ${line}")
  endforeach()
endforeach()
