rmdp_sources(sources)
pybind11_add_module(rmdp_python MODULE NO_EXTRAS ${sources})
set(package ${PROJECT_BINARY_DIR}/python/rmdp)
set_target_properties(rmdp_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(rmdp_python PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(rmdp_python PRIVATE RMDP_VERSION="${PROJECT_VERSION}")
target_link_libraries(rmdp_python PRIVATE rmdp::rmdp rmdp_checker rmdp::mpfr TBB::tbb)
target_link_options(rmdp_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
# The time goes to the library, so more optimisation would only slow the build.
target_compile_options(rmdp_python PRIVATE -O1)
rmdp_warnings(rmdp_python)

if(SKBUILD)
  install(TARGETS rmdp_python DESTINATION rmdp COMPONENT python)
else()
  # With these links, PYTHONPATH=build/python finds the whole package.
  file(GLOB files CONFIGURE_DEPENDS rmdp/*.py rmdp/*.pyi rmdp/py.typed)
  file(MAKE_DIRECTORY ${package})
  foreach(file IN LISTS files)
    cmake_path(GET file FILENAME name)
    file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
