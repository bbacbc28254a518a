include(Enable.cmake)
if(NOT DENSESI_HAVE_FORTRAN)
  return()
endif()

# The module's code goes into libdensesi and its .mod beside densesi.h, so Fortran links with the same flags as C.
set(module_dir ${PROJECT_BINARY_DIR}/fortran)
add_library(densesi_fortran OBJECT densesi.F90 densesi_c.F90)
set_target_properties(densesi_fortran PROPERTIES POSITION_INDEPENDENT_CODE ON Fortran_MODULE_DIRECTORY ${module_dir})
target_link_libraries(densesi_fortran PRIVATE densesi::slepc)
target_sources(densesi PRIVATE $<TARGET_OBJECTS:densesi_fortran>)
target_include_directories(densesi INTERFACE $<BUILD_INTERFACE:${module_dir}>)
install(FILES ${module_dir}/densesi.mod ${module_dir}/densesi_c.mod TYPE INCLUDE)
