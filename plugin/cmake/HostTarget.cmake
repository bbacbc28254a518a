# densesi::slepc: the SLEPc, PETSc and MPI that densesi is built for. The installed package reads this too.
if(NOT TARGET densesi::slepc)
  add_library(densesi::slepc INTERFACE IMPORTED GLOBAL)
  target_include_directories(densesi::slepc INTERFACE ${DENSESI_HOST_INCLUDES})
  target_compile_definitions(densesi::slepc INTERFACE ${DENSESI_HOST_DEFINITIONS})
  target_link_libraries(densesi::slepc INTERFACE ${DENSESI_HOST_LIBRARIES})
endif()
