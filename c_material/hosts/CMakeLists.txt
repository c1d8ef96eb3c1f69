# Each adapter carries its own copy of the library, so that a host needs that one file.
shale_export_headers(shale_hosts ${CMAKE_CURRENT_SOURCE_DIR})
add_library(shale_host_point OBJECT host_point.c)
target_link_libraries(shale_host_point PUBLIC shale_hosts_headers shale::static)
shale_configure(shale_host_point)

add_library(shale_umat SHARED umat/umat.c)
add_library(shale_mfront SHARED mfront/behaviour.c mfront/description.c)
foreach(adapter shale_umat shale_mfront)
  target_link_libraries(${adapter} PRIVATE shale_host_point)
  if(NOT APPLE)
    target_link_options(${adapter} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
  shale_configure(${adapter})
  install(TARGETS ${adapter} EXPORT shale-targets)
endforeach()

set_target_properties(shale_umat PROPERTIES EXPORT_NAME umat)
set_target_properties(shale_mfront PROPERTIES EXPORT_NAME mfront)

# CalculiX asks for a name in capitals and without an underscore.
set(calculix_link $<TARGET_FILE_DIR:shale_umat>/libSHALEUMAT.so)
add_custom_command(TARGET shale_umat POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE_NAME:shale_umat> ${calculix_link})
install(FILES ${calculix_link} TYPE LIB)
