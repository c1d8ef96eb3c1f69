# libFuzzer targets; tools/fuzz.sh builds and runs them. Every build compiles their sources, so
# that they keep up with the code.
set(app ${PROJECT_SOURCE_DIR}/dealii_app/src)
set(prm_needs ${app}/input/keys.c)

add_custom_target(fuzzers)
foreach(source prm.c units.c data.c table.c saved_state.c)
  get_filename_component(name ${source} NAME_WE)
  if(SHALE_BUILD_FUZZERS)
    add_executable(fuzz_${name} fuzz_${source} ${${name}_needs})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${name})
  else()
    add_library(fuzz_${name} OBJECT fuzz_${source})
  endif()
  target_include_directories(fuzz_${name} PRIVATE ${app})
  target_link_libraries(fuzz_${name} PRIVATE shale_sheets shale_cli)
  shale_configure(fuzz_${name})
endforeach()
