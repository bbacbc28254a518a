# What cmake --install and cpack deliver.
#
# A real and a complex installation can share a prefix. The real one has the plain names. The complex one keeps what
# differs in folders of its own, and links the plain names to it unless the real one is there.
include(CMakePackageConfigHelpers)

set(suffix ${CMAKE_SHARED_LIBRARY_SUFFIX})
set(lib ${CMAKE_INSTALL_LIBDIR})
set(shared_include_dir ${CMAKE_INSTALL_INCLUDEDIR})
if(DENSESI_SCALAR STREQUAL real)
  set(name densesi)
  set(library_dir ${lib})
  set(program_dir ${CMAKE_INSTALL_BINDIR})
  set(include_dir ${shared_include_dir})
else()
  set(name densesi-complex)
  set(library_dir ${lib}/${name})
  set(program_dir ${library_dir})
  set(include_dir ${shared_include_dir}/${name})
  set(name_link NAMELINK_SKIP)
endif()
set(package_dir ${lib}/cmake/${name})
set(library ${library_dir}/$<TARGET_FILE_NAME:densesi>)
cmake_path(ABSOLUTE_PATH library_dir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_library_dir)
cmake_path(ABSOLUTE_PATH program_dir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_program_dir)
cmake_path(ABSOLUTE_PATH include_dir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_include_dir)

# Each plain name, and what it stands for in a complex installation.
set(plain_names
    ${lib}/libdensesi${suffix} ${library}
    ${lib}/libdensesi${suffix}.${PROJECT_VERSION_MAJOR} ${library}
    ${lib}/pkgconfig/densesi.pc ${lib}/pkgconfig/${name}.pc
    ${lib}/cmake/densesi/densesiConfig.cmake ${package_dir}/${name}Config.cmake
    ${lib}/cmake/densesi/densesiConfigVersion.cmake ${package_dir}/${name}ConfigVersion.cmake
    ${CMAKE_INSTALL_BINDIR}/densesi-solve ${program_dir}/densesi-solve)
foreach(file densesi.h densesi.mod densesi_c.mod)
  list(APPEND plain_names ${shared_include_dir}/${file} ${include_dir}/${file})
endforeach()
install(SCRIPT plugin/cmake/Links.cmake)
if(DENSESI_SCALAR STREQUAL real)
  install(CODE "densesi_remove_links(\"${plain_names}\")")
endif()

function(densesi_add_fortran)
  set(CMAKE_INSTALL_INCLUDEDIR ${include_dir})  # its modules differ with the scalar type
  add_subdirectory(plugin/fortran)
endfunction()
densesi_add_fortran()

set_target_properties(densesi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS densesi EXPORT densesiTargets LIBRARY DESTINATION ${library_dir} ${name_link}
        INCLUDES DESTINATION ${include_dir})
install(FILES include/densesi.h DESTINATION ${include_dir})
install(EXPORT densesiTargets NAMESPACE densesi:: DESTINATION ${package_dir})
configure_file(plugin/cmake/densesiConfig.cmake.in package/${name}Config.cmake @ONLY)
write_basic_package_version_file(package/${name}ConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES plugin/cmake/HostTarget.cmake ${PROJECT_BINARY_DIR}/package/${name}Config.cmake
              ${PROJECT_BINARY_DIR}/package/${name}ConfigVersion.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH pc_include_dir ${CMAKE_INSTALL_FULL_LIBDIR} ${full_include_dir})
list(TRANSFORM DENSESI_HOST_INCLUDES PREPEND -I OUTPUT_VARIABLE includes)
list(TRANSFORM DENSESI_HOST_DEFINITIONS PREPEND -D OUTPUT_VARIABLE definitions)
list(TRANSFORM DENSESI_SLEPC_LIBRARY_DIRS PREPEND -Wl,-rpath, OUTPUT_VARIABLE run_paths)
string(JOIN " " pc_flags ${includes} ${definitions})
string(JOIN " " pc_libraries ${run_paths} ${DENSESI_HOST_LIBRARIES})
configure_file(plugin/cmake/densesi.pc.in package/${name}.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/${name}.pc DESTINATION ${lib}/pkgconfig)

if(TARGET densesi-solve)
  file(RELATIVE_PATH to_library ${full_program_dir} ${full_library_dir})
  set_target_properties(densesi-solve PROPERTIES INSTALL_RPATH "$ORIGIN/${to_library}" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS densesi-solve DESTINATION ${program_dir})
  install(FILES plugin/program/solve/densesi-solve.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(own_names ${lib}/libdensesi_${DENSESI_SCALAR}${suffix} ${library})
if(DENSESI_SCALAR STREQUAL complex)
  list(APPEND own_names ${lib}/$<TARGET_SONAME_FILE_NAME:densesi> ${library}
                        ${CMAKE_INSTALL_BINDIR}/densesi-solve-complex ${program_dir}/densesi-solve)
  install(CODE "densesi_make_links(\"${plain_names}\" UNLESS \"${lib}/libdensesi_real${suffix}\")")
endif()
install(CODE "densesi_make_links(\"${own_names}\")")

if(PROJECT_IS_TOP_LEVEL)
  include(plugin/cmake/Manual.cmake)
  include(plugin/cmake/Debian.cmake)
endif()
