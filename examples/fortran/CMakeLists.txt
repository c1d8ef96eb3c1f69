cmake_minimum_required(VERSION 3.20)
project(shale_fortran_examples LANGUAGES C Fortran)

find_package(shale 1 REQUIRED)

add_executable(relaxation relaxation.f90)
target_link_libraries(relaxation PRIVATE shale::fortran)

add_executable(umat_relaxation umat_relaxation.f90)
target_link_libraries(umat_relaxation PRIVATE shale::umat)
