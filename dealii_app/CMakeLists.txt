add_executable(dealii_app
  src/basics.cc src/main.cc src/ranks.cc src/run_case.cc src/timing.cc
  src/input/depth_table.cc src/input/ground.cc src/input/mesh_settings.cc src/input/schedule.cc
  src/input/settings.cc src/input/variation.cc
  src/mesh/gmsh_cells.cc src/mesh/gmsh_file.cc src/mesh/grid.cc src/mesh/make_grid.cc
  src/mesh/supports.cc src/mesh/triangulation.cc
  src/physics/casing.cc src/physics/elements.cc src/physics/loads.cc src/physics/rock.cc
  src/solve/equilibrium.cc src/solve/krylov.cc src/solve/linear_solver.cc
  src/solve/preconditioner.cc
  src/solve/step_plan.cc src/solve/stepper.cc
  src/output/case_pictures.cc src/output/checkpoint.cc src/output/physics_list.cc
  src/output/recorder.cc src/output/report.cc src/output/snapshot.cc src/output/vtu.cc
  src/output/wall.cc)

# The table of keys is C, and so must stay clear of deal.II's C++ flags.
add_library(dealii_app_keys OBJECT src/input/keys.c)
target_include_directories(dealii_app_keys PUBLIC src)
target_link_libraries(dealii_app_keys PUBLIC shale_data shale_report shale_algebra_headers)
shale_configure(dealii_app_keys)

target_include_directories(dealii_app PRIVATE include)
target_link_libraries(dealii_app dealii_app_keys) # deal.II's macro needs the plain signature
if(CMAKE_BUILD_TYPE STREQUAL Debug AND DEAL_II_BUILD_TYPE MATCHES Debug)
  deal_ii_setup_target(dealii_app DEBUG)
else()
  deal_ii_setup_target(dealii_app RELEASE)
  target_compile_options(dealii_app PRIVATE -g0) # distributions add -g, which doubles the build time
  set_source_files_properties(src/physics/elements.cc PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast")
endif()
shale_configure(dealii_app)
target_compile_options(dealii_app PRIVATE -Wno-missing-braces) # deal.II asks for doubled ones
shale_install_program(dealii_app)
install(DIRECTORY include/shale TYPE INCLUDE)
