# Fails unless the judges in FOLDER are independent. Every file may include the standard library,
# GMP, nlohmann-json and the headers of its own folder. Beyond that:
#   checker/      nothing;
#   brute_force/  the checker's headers;
#   FOLDER        the headers of both, since the public headers there only pass them on.
get_filename_component(FOLDER "${FOLDER}" ABSOLUTE)
file(GLOB_RECURSE files RELATIVE "${FOLDER}" "${FOLDER}/*.cpp" "${FOLDER}/*.hpp")
if(NOT files)
  message(FATAL_ERROR "${FOLDER} has no source files to check")
endif()

foreach(file IN LISTS files)
  get_filename_component(own_folder "${file}" DIRECTORY)
  if(own_folder STREQUAL "")
    set(other_folder "(checker/|brute_force/)?")
  elseif(own_folder STREQUAL "brute_force")
    set(other_folder "(\\.\\./checker/)?")
  else()
    set(other_folder "")
  endif()

  file(STRINGS "${FOLDER}/${file}" lines REGEX "^[ \t]*#[ \t]*include")
  foreach(line IN LISTS lines)
    if(line MATCHES "^#include \"(${other_folder}[a-z_]+\\.hpp)\"$")
      if(EXISTS "${FOLDER}/${own_folder}/${CMAKE_MATCH_1}")
        continue()
      endif()
    elseif(line MATCHES "^#include <([a-z_]+|gmpxx\\.h|nlohmann/json\\.hpp)>$")
      continue()
    endif()
    message(FATAL_ERROR "${FOLDER}/${file} must stay independent, but has: ${line}")
  endforeach()
endforeach()
