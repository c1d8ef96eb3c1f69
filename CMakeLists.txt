cmake_minimum_required(VERSION 3.20)
project(shale_suite LANGUAGES C)

include(GNUInstallDirs)
include(c_material/cmake/Settings.cmake)

option(SHALE_BUILD_APP "Build dealii_app, if deal.II is found" ${SHALE_IS_TOP_LEVEL})
option(SHALE_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(SHALE_BUILD_FUZZERS "Build the libFuzzer targets; needs clang" OFF)

add_subdirectory(c_material)

if(SHALE_BUILD_APP)
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
    find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
  endif()
  if(deal.II_FOUND AND DEAL_II_WITH_TRILINOS AND DEAL_II_WITH_P4EST AND DEAL_II_WITH_MUPARSER)
    add_subdirectory(dealii_app)
  else()
    message(NOTICE "deal.II 9.4 or later with Trilinos, p4est and muParser was not found "
                   "(Debian: libdeal.ii-dev): building the C parts alone, without dealii_app.")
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
