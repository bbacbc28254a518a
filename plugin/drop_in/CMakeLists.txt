# The library that stands in for LAPACK's generalized Hermitian solvers. It knows the core by densesi_core.h alone.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(densesi_lapack SHARED ${sources})
add_library(densesi::lapack ALIAS densesi_lapack)
target_include_directories(densesi_lapack PRIVATE ..)
target_link_libraries(densesi_lapack PRIVATE densesi_core densesi_core_lapack)
densesi_export_only(densesi_lapack ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(densesi_lapack PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN> INSTALL_RPATH_USE_LINK_PATH ON)
