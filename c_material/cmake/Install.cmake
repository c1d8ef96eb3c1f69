# The library with its CMake and pkg-config files. All paths are relative, so the tree can move.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/shale)
set(shale_data_dir ${CMAKE_INSTALL_DATADIR}/shale)

install(TARGETS shale shale_static EXPORT shale-targets)
install(EXPORT shale-targets NAMESPACE shale:: DESTINATION ${package_dir})
install(DIRECTORY include/shale TYPE INCLUDE)
install(FILES hosts/fortran/shale.f90 DESTINATION ${shale_data_dir})

configure_package_config_file(cmake/shale-config.cmake.in shale-config.cmake
  INSTALL_DESTINATION ${package_dir} PATH_VARS shale_data_dir)
write_basic_package_version_file(shale-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/shale-config.cmake
  ${PROJECT_BINARY_DIR}/shale-config-version.cmake cmake/FortranModule.cmake
  DESTINATION ${package_dir})

file(RELATIVE_PATH from_libraries_to_headers
  ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/shale.pc.in shale.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/shale.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
