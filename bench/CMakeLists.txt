find_package(benchmark REQUIRED)
rmdp_find_c_library(flint flint/fmpz_mat.h libflint-dev)
rmdp_refuse_missing()

rmdp_sources(sources)
add_executable(rmdp-bench ${sources})
target_link_libraries(rmdp-bench PRIVATE
  rmdp_internal rmdp_instances rmdp::flint benchmark::benchmark)
target_compile_definitions(rmdp-bench PRIVATE
  RMDP_BINARY_DIR="${PROJECT_BINARY_DIR}" RMDP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(rmdp-bench rmdp_cli rmdp-verify)
rmdp_warnings(rmdp-bench)
