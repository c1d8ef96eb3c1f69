# Each folder of src/ is a module that can include only those above it; see Modules.cmake.
if(CMAKE_BUILD_TYPE STREQUAL Debug AND DEAL_II_BUILD_TYPE MATCHES Debug)
  set(deal_ii_build DEBUG)
else()
  set(deal_ii_build RELEASE)
endif()

function(shale_use_deal_ii target)
  deal_ii_setup_target(${target} ${deal_ii_build})
  target_include_directories(${target} PRIVATE include)
  # deal.II asks for doubled braces. Distributions add -g, which doubles the build time.
  target_compile_options(${target} PRIVATE -Wno-missing-braces $<$<CONFIG:Release>:-g0>)
endfunction()

function(shale_add_app_module name)
  shale_add_module(app_${name} src/${name} ${ARGN})
  shale_use_deal_ii(app_${name})
endfunction()

# The table of keys is C, and so must stay clear of deal.II's C++ flags.
shale_add_module(app_keys src/input USES shale_keys SOURCES keys.c)

shale_add_app_module(common USES shale_study SOURCES ranks.cc text.cc timing.cc)
shale_add_app_module(input USES app_common SOURCES
  depth_table.cc describe_case.cc gmsh_cells.cc gmsh_file.cc gmsh_library.cc ground.cc
  physics_list.cc read_casing.cc read_gmsh_settings.cc read_mesh_settings.cc
  read_pore_settings.cc read_settings.cc schedule.cc settings.cc variation.cc)
target_include_directories(app_input SYSTEM PRIVATE ${GMSH_HEADER_DIR})
target_link_libraries(app_input ${GMSH_API_LIBRARY})
shale_add_app_module(mesh USES app_input SOURCES
  built_in.cc discretization.cc gmsh.cc hole.cc layout.cc mesh.cc pressure_space.cc
  supports.cc wall.cc wall_rings.cc)
shale_add_app_module(physics USES app_mesh SOURCES
  momentum.cc darcy.cc casing.cc far_field.cc flow.cc follower.cc layers.cc loads.cc model.cc
  ring.cc ring_contact.cc rock.cc wall_rock.cc wall_strength.cc)
set_source_files_properties(src/physics/momentum.cc src/physics/darcy.cc PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>) # the cell loops
shale_add_app_module(solve USES app_physics SOURCES
  linear_solver.cc newton.cc preconditioner.cc step_error.cc step_plan.cc stepper.cc unlocking.cc)
shale_add_app_module(output USES app_solve SOURCES
  case_pictures.cc casing_findings.cc checkpoint.cc checkpoint_header.cc closure.cc doubts.cc
  failures.cc fields.cc findings.cc newton_table.cc outcome.cc probes.cc recorder.cc report.cc
  result_table.cc results.cc snapshot.cc study_pictures.cc table_files.cc wall_table.cc)
shale_add_app_module(run USES app_output SOURCES
  check.cc mud_window.cc repeat.cc run_case.cc run_study.cc threshold.cc)

add_executable(dealii_app src/main.cc)
target_link_libraries(dealii_app app_run app_keys)
shale_use_deal_ii(dealii_app)
shale_configure(dealii_app)
shale_install_program(dealii_app)
install(DIRECTORY include/shale TYPE INCLUDE)
