# What cmake --install delivers of the C interface. Each part is optional, since a build of some targets may lack it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS densesi_core densesi_lapack LIBRARY OPTIONAL)
install(FILES ${PROJECT_SOURCE_DIR}/include/densesi_core.h ${PROJECT_SOURCE_DIR}/include/densesi_core.f90 TYPE INCLUDE)

file(RELATIVE_PATH to_includes ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/densesi-core.pc.in densesi-core.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/densesi-core.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

configure_file(${CMAKE_CURRENT_LIST_DIR}/densesi-coreConfig.cmake.in config.cmake @ONLY)
write_basic_package_version_file(version.cmake COMPATIBILITY AnyNewerVersion)
set(packages densesi-core)
if(NOT DENSESI_PLUGIN)
  list(APPEND packages densesi)  # or the plugin's package of that name includes this one
endif()
foreach(package ${packages})
  set(folder ${CMAKE_INSTALL_LIBDIR}/cmake/densesi-core)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/config.cmake DESTINATION ${folder} RENAME ${package}Config.cmake)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/version.cmake DESTINATION ${folder} RENAME ${package}ConfigVersion.cmake)
endforeach()
