# The Python module: its sources, and a file that says where the plugin is from there.
set(DENSESI_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python module is installed, under the prefix")
set(built ${PROJECT_BINARY_DIR}/python/densesi)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} densesi/*.py densesi/py.typed)
foreach(source ${sources})
  configure_file(${source} ${PROJECT_BINARY_DIR}/python/${source} COPYONLY)
endforeach()
file(CONFIGURE OUTPUT ${built}/version.txt CONTENT "${PROJECT_VERSION}")
install(FILES ${sources} ${built}/version.txt DESTINATION ${DENSESI_PYTHON_DIR}/densesi)

add_custom_target(densesi-python)

if(DENSESI_PLUGIN)
  add_dependencies(densesi-python densesi)
  set(mumps 0)
  if(DENSESI_MUMPS)
    set(mumps 1)
  endif()
  set(library ../../libdensesi${CMAKE_SHARED_LIBRARY_SUFFIX})
  configure_file(plugin.json.in ${built}/plugin-${DENSESI_SCALAR}.json @ONLY)

  cmake_path(ABSOLUTE_PATH DENSESI_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE folder)
  file(RELATIVE_PATH library ${folder}/densesi
       ${CMAKE_INSTALL_FULL_LIBDIR}/libdensesi_${DENSESI_SCALAR}${CMAKE_SHARED_LIBRARY_SUFFIX})
  configure_file(plugin.json.in plugin-${DENSESI_SCALAR}.json @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/plugin-${DENSESI_SCALAR}.json DESTINATION ${DENSESI_PYTHON_DIR}/densesi)
endif()
