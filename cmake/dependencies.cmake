# What a user of the library must link. It is installed, and find_package(rmdp) reads it.

# A search that fails is only noted, so that rmdp_refuse_missing can name all that is missing.
function(rmdp_note_missing what debian_package)
  set_property(GLOBAL APPEND PROPERTY RMDP_MISSING "${what}")
  set_property(GLOBAL APPEND PROPERTY RMDP_MISSING_PACKAGES ${debian_package})
endfunction()

function(rmdp_refuse_missing)
  get_property(missing GLOBAL PROPERTY RMDP_MISSING)
  get_property(packages GLOBAL PROPERTY RMDP_MISSING_PACKAGES)
  if(missing)
    list(REMOVE_DUPLICATES packages)
    list(JOIN missing ", " missing)
    list(JOIN packages " " packages)
    message(FATAL_ERROR "rmdp needs these system libraries, which were not found: ${missing}\n"
                        "On Debian or Ubuntu:\n  sudo apt-get install ${packages}\n")
  endif()
endfunction()

# find_package(NAME ...), with the arguments that follow the Debian package.
macro(rmdp_require name what debian_package)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    rmdp_note_missing("${what}" ${debian_package})
  endif()
endmacro()

# Defines rmdp::NAME for a C library that ships no CMake package.
function(rmdp_find_c_library name header debian_package)
  if(TARGET rmdp::${name})
    return()
  endif()
  find_path(RMDP_${name}_INCLUDE_DIR ${header} PATH_SUFFIXES suitesparse)
  find_library(RMDP_${name}_LIBRARY ${name})
  if(NOT RMDP_${name}_INCLUDE_DIR OR NOT RMDP_${name}_LIBRARY)
    rmdp_note_missing(lib${name} ${debian_package})
    return()
  endif()
  add_library(rmdp::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(rmdp::${name} PROPERTIES
    IMPORTED_LOCATION ${RMDP_${name}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${RMDP_${name}_INCLUDE_DIR})
endfunction()

rmdp_find_c_library(gmp gmp.h libgmp-dev)
rmdp_find_c_library(mpfr mpfr.h libmpfr-dev)
rmdp_find_c_library(klu klu.h libsuitesparse-dev)
rmdp_find_c_library(archive archive.h libarchive-dev)
rmdp_find_c_library(icuuc unicode/ucnv.h libicu-dev)
rmdp_find_c_library(utf8proc utf8proc.h libutf8proc-dev)
rmdp_require(Boost Boost libboost-dev 1.74)
rmdp_require(fmt fmt libfmt-dev)
rmdp_require(LibLZMA liblzma liblzma-dev)
rmdp_require(ZLIB zlib zlib1g-dev)
rmdp_require(hwy Highway libhwy-dev 1.0)
rmdp_require(Threads threads libc6-dev)
rmdp_require(TBB oneTBB libtbb-dev)
