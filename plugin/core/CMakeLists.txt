# The method without PETSc and MPI, once for each scalar type, behind the C interface of densesi_core.h.
include(../cmake/Lapack.cmake)
if(NOT DENSESI_LAPACK AND DENSESI_PLUGIN)
  message(WARNING "There is no LAPACK that links without PETSc, so there will be no libdensesi_core, and densesi.eigh() "
                  "will go through the plugin")
  return()
elseif(NOT DENSESI_LAPACK)
  message(FATAL_ERROR "densesi needs BLAS and LAPACK. On Debian, install libopenblas-dev; or set CMAKE_PREFIX_PATH")
endif()
message(STATUS "The core's BLAS and LAPACK: ${DENSESI_LAPACK}")
set(CMAKE_REQUIRED_LIBRARIES ${DENSESI_LAPACK})
check_function_exists(dsytrf_rk_ DENSESI_CORES_HAVE_SYTRF_RK)
unset(CMAKE_REQUIRED_LIBRARIES)
add_library(densesi_core_lapack INTERFACE)
target_link_libraries(densesi_core_lapack INTERFACE ${DENSESI_LAPACK} ${CMAKE_DL_LIBS})

set(root ${PROJECT_SOURCE_DIR}/plugin)
file(GLOB_RECURSE method CONFIGURE_DEPENDS ${root}/base/*.cpp ${root}/matrix/*.cpp ${root}/backend/*.cpp ${root}/method/*.cpp
     ${root}/api/*.cpp)
list(FILTER method EXCLUDE REGEX "/(base/petsc/[^/]*|base/standalone/[^/]*|scalapack/[^/]*|mumps/[^/]*)$")
list(APPEND method ${root}/backend/mumps/without_mumps.cpp)
densesi_group_core(${method})
list(APPEND method ${root}/base/standalone/one_process.cpp)
file(GLOB interface CONFIGURE_DEPENDS *.cpp)
find_package(OpenMP COMPONENTS CXX)

foreach(scalar real complex)
  set(objects densesi_core_${scalar}_objects)
  add_library(${objects} OBJECT ${method})
  set_target_properties(${objects} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_include_directories(${objects} PUBLIC ${root})
  target_compile_definitions(${objects} PUBLIC DENSESI_STANDALONE $<$<BOOL:${DENSESI_CORES_HAVE_SYTRF_RK}>:DENSESI_HAVE_SYTRF_RK>)
  if(scalar STREQUAL complex)
    # A namespace of its own lets both scalar types share a library.
    target_compile_definitions(${objects} PUBLIC DENSESI_COMPLEX densesi=densesi_complex)
    list(FILTER interface EXCLUDE REGEX "/services.cpp$")
  endif()
  if(DENSESI_LAPACK MATCHES "f2clapack")
    target_compile_definitions(${objects} PRIVATE DENSESI_F2C_LAPACK)
  endif()
  target_link_libraries(${objects} PUBLIC densesi_core_lapack $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)

  set(door densesi_core_${scalar})
  add_library(${door} OBJECT ${interface})
  target_include_directories(${door} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${door} PRIVATE DENSESI_VERSION="${PROJECT_VERSION}")
  target_link_libraries(${door} PRIVATE ${objects})
  foreach(part ${objects} ${door})
    set_target_properties(${part} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    densesi_compile_as_method(${part})
  endforeach()
endforeach()

# densesi_link_core(TARGET SHARED|MODULE)
function(densesi_link_core target kind)
  add_library(${target} ${kind} $<TARGET_OBJECTS:densesi_core_real> $<TARGET_OBJECTS:densesi_core_complex>
              $<TARGET_OBJECTS:densesi_core_real_objects> $<TARGET_OBJECTS:densesi_core_complex_objects>)
  target_link_libraries(${target} PRIVATE densesi_core_lapack $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
  densesi_export_only(${target} ${PROJECT_SOURCE_DIR}/plugin/core/exports.map)
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

# The standard library's templates would be exported, whatever the visibility.
function(densesi_export_only target map)
  if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    target_link_options(${target} PRIVATE "LINKER:--version-script=${map}" LINKER:-Bsymbolic-functions
                        $<$<NOT:$<BOOL:${DENSESI_SANITIZE}>>:LINKER:--no-undefined>)
    set_target_properties(${target} PROPERTIES LINK_DEPENDS ${map})
  endif()
endfunction()

# Python loads its own copy with ctypes, so that needs none of its headers and serves any of its versions.
if(DENSESI_PYTHON_CORES AND NOT DENSESI_SANITIZE)  # Python has not the sanitizers' runtime
  densesi_link_core(densesi_python_core MODULE)
  include(../python/Native.cmake)
  target_link_libraries(densesi_python_core PRIVATE densesi_python_native)
  set_target_properties(densesi_python_core PROPERTIES PREFIX "" OUTPUT_NAME core SUFFIX .so
    LIBRARY_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/python/densesi>)
  add_dependencies(densesi-python densesi_python_core)
  install(TARGETS densesi_python_core DESTINATION ${DENSESI_PYTHON_DIR}/densesi OPTIONAL)  # a build of some targets may lack it
endif()

if(DENSESI_CORE)
  densesi_link_core(densesi_core SHARED)
  add_library(densesi::core ALIAS densesi_core)
  set_target_properties(densesi_core PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(densesi_core PUBLIC ${PROJECT_SOURCE_DIR}/include)
  add_subdirectory(../drop_in drop_in)
  include(../cmake/InstallCore.cmake)
endif()
