cmake_minimum_required(VERSION 3.20)
project(shale_suite LANGUAGES C)

include(GNUInstallDirs)
include(c_material/cmake/Settings.cmake)

option(SHALE_BUILD_APP "Build dealii_app, if deal.II is found" ${SHALE_IS_TOP_LEVEL})
option(SHALE_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(SHALE_BUILD_FUZZERS "Build the libFuzzer targets; needs clang" OFF)

add_subdirectory(c_material)

if(SHALE_BUILD_APP)
  include(cmake/AppDependencies.cmake)
  if(app_lacks)
    message(NOTICE "Building the C parts alone, without dealii_app: ${app_lacks}.")
  else()
    add_subdirectory(dealii_app)
  endif()
endif()

if(SHALE_BUILD_TESTS OR SHALE_BUILD_FUZZERS)
  enable_language(CXX)
  add_subdirectory(tests/fuzz)
endif()
if(SHALE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples/c)
  add_subdirectory(tests)
endif()

if(SHALE_IS_TOP_LEVEL)
  install(DIRECTORY prm examples DESTINATION ${CMAKE_INSTALL_DATADIR}/shale
    PATTERN measured EXCLUDE)
  install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/shale)
  install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/shale)
  include(cmake/Packages.cmake)
endif()
