cmake_minimum_required(VERSION 3.20)
project(shale_c_examples LANGUAGES C)

if(NOT TARGET shale::shale)
  find_package(shale 1 REQUIRED)
endif()

add_executable(relaxation relaxation.c)
target_link_libraries(relaxation PRIVATE shale::shale)

add_library(von_mises_law SHARED von_mises_law.c)
target_link_libraries(von_mises_law PRIVATE shale::shale m)
