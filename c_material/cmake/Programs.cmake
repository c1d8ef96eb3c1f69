# What both programs share, and the `shale` command. They link libshale like any other host, and
# carry their own copy of the input code, which libshale keeps private.
add_library(shale_support STATIC $<TARGET_OBJECTS:shale_input>
  cli/command_line.c cli/program.c cli/schema.c cli/study.c
  report/field.c report/files.c report/page.c report/plot.c report/study_plot.c report/table.c)
target_include_directories(shale_support PUBLIC . src)
target_link_libraries(shale_support PUBLIC shale::shale m ${CMAKE_DL_LIBS})
shale_configure(shale_support)

add_library(shale_data STATIC
  data/cells.c data/clock.c data/data_file.c data/headings.c data/layout.c data/values.c)
target_link_libraries(shale_data PUBLIC shale_support)
shale_configure(shale_data)

find_path(CMINPACK_INCLUDE_DIR cminpack.h PATH_SUFFIXES cminpack-1)
find_library(CMINPACK_LIBRARY cminpack)
if(NOT CMINPACK_INCLUDE_DIR OR NOT CMINPACK_LIBRARY)
  message(NOTICE "cminpack was not found (Debian: libcminpack-dev): skipping the `shale` command.")
  return()
endif()

add_executable(shale_command
  lab/export_command.c lab/info_command.c lab/keys_command.c lab/lab_command.c lab/lab_report.c
  lab/lab_table.c lab/main.c lab/protocol.c lab/sample.c lab/simulate.c lab/trace.c
  fit/comparison.c fit/fit.c fit/fit_command.c fit/fit_data.c fit/fit_input.c fit/fit_output.c
  fit/fit_parameters.c fit/fit_report.c fit/prescribed.c fit/search.c fit/series.c
  fit/statistics.c)
set_target_properties(shale_command PROPERTIES OUTPUT_NAME shale)
target_include_directories(shale_command SYSTEM PRIVATE ${CMINPACK_INCLUDE_DIR})
target_link_libraries(shale_command PRIVATE shale_data ${CMINPACK_LIBRARY})
shale_configure(shale_command)
shale_install_program(shale_command)
