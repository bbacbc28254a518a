# The Python module needs no compiling. It is copied, with a file that says where the library is from there.
set(DENSESI_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python module is installed, under the prefix")

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} densesi/*.py densesi/py.typed)
foreach(source ${sources})
  configure_file(${source} ${PROJECT_BINARY_DIR}/python/${source} COPYONLY)
endforeach()
set(to_library ../..)
configure_file(build.json.in ${PROJECT_BINARY_DIR}/python/densesi/build.json @ONLY)

cmake_path(ABSOLUTE_PATH DENSESI_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE folder)
file(RELATIVE_PATH to_library ${folder}/densesi ${CMAKE_INSTALL_FULL_LIBDIR})
configure_file(build.json.in build.json @ONLY)
install(FILES ${sources} ${CMAKE_CURRENT_BINARY_DIR}/build.json DESTINATION ${DENSESI_PYTHON_DIR}/densesi)
