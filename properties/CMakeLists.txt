rmdp_require(rapidcheck RapidCheck librapidcheck-dev)
rmdp_refuse_missing()

# An object library, because a static one would drop the claims: nothing refers to them by name.
rmdp_sources(sources)
list(FILTER sources EXCLUDE REGEX "^experiments/")
add_library(rmdp_properties OBJECT ${sources})
target_link_libraries(rmdp_properties PUBLIC rmdp_internal rmdp_instances rmdp_brute_force
                                      PRIVATE rapidcheck)
# The time goes to GMP and the library, so more optimisation would only slow the build.
target_compile_options(rmdp_properties PRIVATE $<$<NOT:$<BOOL:${RMDP_SANITIZE}>>:-O1>)
rmdp_warnings(rmdp_properties)
rmdp_precompile(rmdp_properties <list> <variant>)

add_subdirectory(experiments)
