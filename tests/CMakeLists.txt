find_package(GTest REQUIRED)
include(GoogleTest)

add_library(test_host STATIC support/host.cc)
target_include_directories(test_host PUBLIC support)
target_link_libraries(test_host PUBLIC shale::shale)
shale_configure(test_host)

add_executable(library_tests
  library/closed_forms_test.cc library/fast_solver_test.cc library/material_text_test.cc
  library/stacks_test.cc library/state_test.cc)
target_link_libraries(library_tests PRIVATE test_host von_mises_law GTest::gmock GTest::gtest_main)
target_compile_definitions(library_tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(library_tests PRIVATE -O1)
shale_configure(library_tests)

# A locale with a decimal comma and an unusual capital I, compiled here so that none is installed.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
if(NOT EXISTS ${locales}/tr_TR.UTF-8/LC_NUMERIC)
  file(MAKE_DIRECTORY ${locales})
  execute_process(COMMAND localedef -i tr_TR -f UTF-8 ${locales}/tr_TR.UTF-8 ERROR_QUIET)
endif()
gtest_discover_tests(library_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60
  PROPERTIES LABELS library ENVIRONMENT LOCPATH=${locales})

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(kernel_benchmark benchmarks/kernel_benchmark.cc)
  target_link_libraries(kernel_benchmark PRIVATE test_host benchmark::benchmark)
  shale_configure(kernel_benchmark)
endif()
