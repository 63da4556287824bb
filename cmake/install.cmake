# `cmake --install`, the package that find_package(rmdp) finds, and the .deb that cpack makes.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rmdp)
install(TARGETS rmdp EXPORT rmdp-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/rmdp TYPE INCLUDE)
install(EXPORT rmdp-targets NAMESPACE rmdp:: DESTINATION ${package_dir})
# Every release keeps the interface of those before it.
write_basic_package_version_file(rmdp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/rmdp-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/rmdp-config-version.cmake
        DESTINATION ${package_dir})
install(FILES README.md CHANGELOG.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC)
if(RMDP_BUILD_PROGRAMS)
  install(TARGETS rmdp_cli rmdp-verify)
  install(DIRECTORY instances DESTINATION ${CMAKE_INSTALL_DATADIR}/rmdp FILES_MATCHING PATTERN *.json)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The rmdp developers")
  set(CPACK_PACKAGE_DESCRIPTION "Solves robust MDPs with proved error bounds, checks the answers with an
independent program, and audits other solvers. Includes the C++ library.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  # The programs' shared libraries are found by inspection; the static library's are listed.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  file(STRINGS scripts/packages linked REGEX "^link ")
  list(TRANSFORM linked REPLACE "^link " "")
  list(JOIN linked ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  include(CPack)
endif()
