find_package(CLI11 REQUIRED)

rmdp_sources(sources)
add_executable(rmdp_cli ${sources})
set_target_properties(rmdp_cli PROPERTIES OUTPUT_NAME rmdp)
target_compile_definitions(rmdp_cli PRIVATE RMDP_VERSION="${PROJECT_VERSION}")
target_link_libraries(rmdp_cli PRIVATE
  rmdp_internal rmdp_report rmdp_experiments CLI11::CLI11
  rmdp_instances rmdp_properties)
# Parsing flags takes no time, so more optimisation would only slow the build.
target_compile_options(rmdp_cli PRIVATE $<$<NOT:$<BOOL:${RMDP_SANITIZE}>>:-O1>)
rmdp_warnings(rmdp_cli)
rmdp_precompile(rmdp_cli)
