cmake_minimum_required(VERSION 3.20)
project(shale_suite LANGUAGES C)

option(SHALE_BUILD_APP "Build dealii_app, if deal.II is found" ON)
option(SHALE_BUILD_TESTS "Build the tests and benchmarks" OFF)

include(GNUInstallDirs)
include(c_material/cmake/Settings.cmake)
add_subdirectory(c_material)

if(SHALE_BUILD_TESTS)
  enable_language(CXX)
  enable_testing()
  add_subdirectory(tests)
endif()
