# Defines shale::fortran in a project that has Fortran enabled. A compiled module suits only the
# compiler that made it, so each project builds its own from the source.
function(shale_add_fortran_module source)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(TARGET shale_fortran OR NOT Fortran IN_LIST languages)
    return()
  endif()
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/shale_modules)
  add_library(shale_fortran STATIC EXCLUDE_FROM_ALL ${source})
  set_target_properties(shale_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY ${modules} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(shale_fortran INTERFACE ${modules})
  target_link_libraries(shale_fortran PUBLIC shale::shale)
  add_library(shale::fortran ALIAS shale_fortran)
endfunction()
