# What cmake --install and cpack deliver.
include(CMakePackageConfigHelpers)

add_subdirectory(plugin/python)
add_subdirectory(plugin/fortran)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/densesi)
set_target_properties(densesi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS densesi EXPORT densesiTargets)
install(FILES include/densesi.h TYPE INCLUDE)
install(EXPORT densesiTargets NAMESPACE densesi:: DESTINATION ${package_dir})
configure_file(plugin/cmake/densesiConfig.cmake.in package/densesiConfig.cmake @ONLY)
write_basic_package_version_file(package/densesiConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES plugin/cmake/HostTarget.cmake ${PROJECT_BINARY_DIR}/package/densesiConfig.cmake
              ${PROJECT_BINARY_DIR}/package/densesiConfigVersion.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH pc_include_dir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM DENSESI_HOST_INCLUDES PREPEND -I OUTPUT_VARIABLE includes)
list(TRANSFORM DENSESI_HOST_DEFINITIONS PREPEND -D OUTPUT_VARIABLE definitions)
list(TRANSFORM DENSESI_SLEPC_LIBRARY_DIRS PREPEND -Wl,-rpath, OUTPUT_VARIABLE run_paths)
string(JOIN " " pc_flags ${includes} ${definitions})
string(JOIN " " pc_libraries ${run_paths} ${DENSESI_HOST_LIBRARIES})
configure_file(plugin/cmake/densesi.pc.in package/densesi.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/densesi.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET densesi-solve)
  file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(densesi-solve PROPERTIES INSTALL_RPATH "$ORIGIN/${to_library}" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS densesi-solve)
  install(FILES examples/solve/densesi-solve.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(plugin/cmake/Manual.cmake)
  include(plugin/cmake/Debian.cmake)
endif()
