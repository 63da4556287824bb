rmdp_sources(sources)
add_library(rmdp STATIC ${sources})
add_library(rmdp::rmdp ALIAS rmdp)
target_compile_features(rmdp PUBLIC cxx_std_20)
target_include_directories(rmdp
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${PROJECT_SOURCE_DIR}/src ${RMDP_random123_INCLUDE_DIR})
target_link_libraries(rmdp
  PUBLIC Boost::boost rmdp::gmp
  PRIVATE rmdp::mpfr rmdp::klu rmdp::archive rmdp::icuuc rmdp::utf8proc
          LibLZMA::LibLZMA ZLIB::ZLIB fmt::fmt TBB::tbb hwy::hwy Threads::Threads
          $<BUILD_INTERFACE:Eigen3::Eigen>)
# This file includes itself, once for each instruction set.
set_source_files_properties(ambiguity/sweep_slab.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
rmdp_position_independent(rmdp)
rmdp_warnings(rmdp)
rmdp_precompile(rmdp)

# The library with its internal headers, for our own programs and tests.
add_library(rmdp_internal INTERFACE)
target_include_directories(rmdp_internal INTERFACE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR})
target_link_libraries(rmdp_internal
  INTERFACE rmdp rmdp::mpfr fmt::fmt)

# A fused multiply-add would let a seed give other samples on another processor.
set_source_files_properties(random/binomial.cpp PROPERTIES
  COMPILE_OPTIONS -ffp-contract=off SKIP_PRECOMPILE_HEADERS ON)
