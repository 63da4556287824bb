# Read by find_package(rmdp). It defines the target rmdp::rmdp.
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
rmdp_refuse_missing()
include(${CMAKE_CURRENT_LIST_DIR}/rmdp-targets.cmake)
