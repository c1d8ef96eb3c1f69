cmake_minimum_required(VERSION 3.20)

# The version is written once, in the public header.
file(STRINGS include/shale/status.h version_lines REGEX "^#define SHALE_VERSION_")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . shale_version)
project(shale VERSION ${shale_version} LANGUAGES C)

include(GNUInstallDirs)
include(cmake/Settings.cmake)

add_subdirectory(src)
if(SHALE_IS_TOP_LEVEL AND NOT SKBUILD)
  include(cmake/Programs.cmake)
  add_subdirectory(examples)
endif()
