# Each folder is a module that exports its headers as "FOLDER/file.h". No include path leads to a
# parent folder, so the compiler refuses a header of any module that is not named under USES.
include_guard(GLOBAL)

# Defines TARGET_headers, which exports the headers of `folder` and of the modules that follow.
function(shale_export_headers target folder)
  get_filename_component(folder ${folder} ABSOLUTE)
  get_filename_component(name ${folder} NAME)
  set(exported ${CMAKE_CURRENT_BINARY_DIR}/exported/${target})
  file(MAKE_DIRECTORY ${exported})
  file(CREATE_LINK ${folder} ${exported}/${name} SYMBOLIC)
  add_library(${target}_headers INTERFACE)
  target_include_directories(${target}_headers INTERFACE ${exported})
  list(TRANSFORM ARGN APPEND _headers)
  target_link_libraries(${target}_headers INTERFACE ${ARGN})
endfunction()

# shale_add_module(TARGET FOLDER SOURCES file... USES module...) makes a static library.
function(shale_add_module target folder)
  cmake_parse_arguments(PARSE_ARGV 2 module "" "" "SOURCES;USES")
  shale_export_headers(${target} ${folder} ${module_USES})
  list(TRANSFORM module_SOURCES PREPEND ${folder}/)
  add_library(${target} STATIC ${module_SOURCES})
  target_link_libraries(${target} ${target}_headers ${module_USES}) # deal.II needs the plain form
  shale_configure(${target})
endfunction()
