rmdp_sources(sources)
add_library(rmdp_report STATIC ${sources})
target_link_libraries(rmdp_report PUBLIC rmdp_internal rmdp_experiments)
# Laying out text takes no time, so more optimisation would only slow the build.
target_compile_options(rmdp_report PRIVATE $<$<NOT:$<BOOL:${RMDP_SANITIZE}>>:-O1>)
rmdp_warnings(rmdp_report)
rmdp_precompile(rmdp_report)
