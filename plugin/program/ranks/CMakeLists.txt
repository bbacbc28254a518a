add_executable(densesi-ranks main.cpp traffic.cpp ../benchmark/race.cpp)
target_link_libraries(densesi-ranks PRIVATE densesi_support)
set_source_files_properties(traffic.cpp elpa_peer.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# ELPA must be built on the MPI and the ScaLAPACK of PETSc.
pkg_check_modules(DENSESI_ELPA QUIET IMPORTED_TARGET elpa>=2022.11)
if(DENSESI_ELPA_FOUND)
  target_sources(densesi-ranks PRIVATE elpa_peer.cpp)
  target_compile_definitions(densesi-ranks PRIVATE DENSESI_HAVE_ELPA)
  target_link_libraries(densesi-ranks PRIVATE PkgConfig::DENSESI_ELPA)
endif()
