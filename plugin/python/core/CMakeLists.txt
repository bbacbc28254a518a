# The method without PETSc and MPI, once for each scalar type. Python loads these with ctypes, so they need none of its
# headers and serve any of its versions.
include(CheckFunctionExists)

# PETSc's own BLAS comes first, if it can be linked alone and has the usual names and integers.
if(DENSESI_PETSC_CONFIGURATION MATCHES "PETSC_BLASLAPACK_UNDERSCORE "
   AND NOT DENSESI_PETSC_CONFIGURATION MATCHES "PETSC_HAVE_64BIT_BLAS_INDICES ")
  densesi_petsc_variable(CMAKE_REQUIRED_LIBRARIES BLASLAPACK_LIB)
  check_function_exists(zhetrf_ DENSESI_CORES_SHARE_BLAS)
endif()
if(NOT DENSESI_CORES_SHARE_BLAS)
  unset(CMAKE_REQUIRED_LIBRARIES)
  set(BLA_SIZEOF_INTEGER 4)
  find_package(LAPACK)
  if(NOT LAPACK_FOUND AND DENSESI_PLUGIN)
    message(WARNING "There is no LAPACK that links without PETSc, so densesi.eigh() will go through the plugin")
    return()
  elseif(NOT LAPACK_FOUND)
    message(FATAL_ERROR "densesi needs BLAS and LAPACK. On Debian, install libopenblas-dev; or set CMAKE_PREFIX_PATH")
  endif()
  set(CMAKE_REQUIRED_LIBRARIES ${LAPACK_LINKER_FLAGS} ${LAPACK_LIBRARIES})
endif()
set(lapack ${CMAKE_REQUIRED_LIBRARIES})
check_function_exists(dsytrf_rk_ DENSESI_CORES_HAVE_SYTRF_RK)

set(root ${PROJECT_SOURCE_DIR}/plugin)
file(GLOB_RECURSE method CONFIGURE_DEPENDS ${root}/base/*.cpp ${root}/matrix/*.cpp ${root}/backend/*.cpp ${root}/method/*.cpp
     ${root}/api/*.cpp)
list(FILTER method EXCLUDE REGEX "/(base/petsc/[^/]*|base/standalone/[^/]*|scalapack/[^/]*|mumps/[^/]*)$")
list(APPEND method ${root}/backend/mumps/without_mumps.cpp)
file(GLOB own CONFIGURE_DEPENDS *.cpp)
densesi_group_core(${method})
list(APPEND method ${root}/base/standalone/one_process.cpp)
find_package(OpenMP COMPONENTS CXX)

foreach(scalar real complex)
  set(core densesi_core_${scalar})
  set(objects ${core}_objects)
  add_library(${objects} OBJECT ${method})
  set_target_properties(${objects} PROPERTIES UNITY_BUILD_MODE GROUP POSITION_INDEPENDENT_CODE ON)
  densesi_compile_as_method(${objects})
  target_include_directories(${objects} PUBLIC ${root})
  target_compile_definitions(${objects} PUBLIC DENSESI_STANDALONE $<$<STREQUAL:${scalar},complex>:DENSESI_COMPLEX>
                             $<$<BOOL:${DENSESI_CORES_HAVE_SYTRF_RK}>:DENSESI_HAVE_SYTRF_RK>)
  if(lapack MATCHES "f2clapack")
    target_compile_definitions(${objects} PRIVATE DENSESI_F2C_LAPACK)
  endif()
  target_link_libraries(${objects} PUBLIC ${lapack} ${CMAKE_DL_LIBS} $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)

  add_library(${core} MODULE ${own})
  set_target_properties(${core} PROPERTIES PREFIX "" OUTPUT_NAME core-${scalar} SUFFIX .so
    LIBRARY_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/python/densesi> INSTALL_RPATH_USE_LINK_PATH ON)
  densesi_compile_as_method(${core})
  target_link_libraries(${core} PRIVATE ${objects})
  target_link_options(${core} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic-functions,--no-undefined>)
  add_dependencies(densesi-python ${core})
  install(TARGETS ${core} DESTINATION ${DENSESI_PYTHON_DIR}/densesi OPTIONAL)  # a build of some targets may lack them
endforeach()
