cmake_minimum_required(VERSION 3.20)
project(shale_dealii_example LANGUAGES C CXX)

find_package(shale 1 REQUIRED)
find_package(deal.II 9.4 REQUIRED)

add_executable(oedometer oedometer.cc)
target_link_libraries(oedometer shale::shale) # deal.II's macro needs the plain signature
deal_ii_setup_target(oedometer RELEASE)
