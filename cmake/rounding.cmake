# The proofs of rounding need IEEE arithmetic in the order written, so the build refuses -ffast-math
# and each part of it that can change a value. src/rmdp/support/ieee.hpp catches what arrives by
# other ways, such as a compiler wrapper.
function(rmdp_refuse_fast_math)
  string(TOUPPER "${CMAKE_BUILD_TYPE};${CMAKE_CONFIGURATION_TYPES}" types)
  list(TRANSFORM types PREPEND CMAKE_CXX_FLAGS_)
  get_target_property(folder rmdp SOURCE_DIR)
  get_target_property(flags rmdp COMPILE_OPTIONS)
  foreach(variable CMAKE_CXX_COMPILER_ARG1 CMAKE_CXX_FLAGS ${types})
    get_directory_property(more DIRECTORY ${folder} DEFINITION ${variable})
    list(APPEND flags "${more}")
  endforeach()
  get_directory_property(more DIRECTORY ${folder} COMPILE_OPTIONS)
  get_target_property(legacy rmdp COMPILE_FLAGS)
  set(unsafe
    -Ofast -ffast-math -funsafe-math-optimizations -fassociative-math -freciprocal-math
    -ffinite-math-only -fno-signed-zeros -fno-honor-nans -fno-honor-infinities -fapprox-func
    "-ffp-model=(fast|aggressive)" "-fdenormal-fp-math=(preserve-sign|positive-zero)"
    -fsingle-precision-constant)
  list(JOIN unsafe "|" pattern)
  if("${flags} ${more} ${legacy}" MATCHES "(${pattern})")
    message(FATAL_ERROR "rmdp's error bounds are false under ${CMAKE_MATCH_1}. "
                        "Give that flag to your own targets alone, with target_compile_options.")
  endif()
endfunction()

# At the very end, so that it sees what a project that fetches this one adds later.
cmake_language(DEFER DIRECTORY ${CMAKE_SOURCE_DIR} CALL rmdp_refuse_fast_math)
