# What a user of the library must link. It is installed, and find_package(rmdp) reads it.

# Defines rmdp::NAME for a C library that ships no CMake package.
function(rmdp_find_c_library name header)
  if(TARGET rmdp::${name})
    return()
  endif()
  find_path(RMDP_${name}_INCLUDE_DIR ${header} PATH_SUFFIXES suitesparse REQUIRED)
  find_library(RMDP_${name}_LIBRARY ${name} REQUIRED)
  add_library(rmdp::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(rmdp::${name} PROPERTIES
    IMPORTED_LOCATION ${RMDP_${name}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${RMDP_${name}_INCLUDE_DIR})
endfunction()

rmdp_find_c_library(gmp gmp.h)
rmdp_find_c_library(mpfr mpfr.h)
rmdp_find_c_library(klu klu.h)
rmdp_find_c_library(zip zip.h)
rmdp_find_c_library(utf8proc utf8proc.h)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(ZLIB REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
