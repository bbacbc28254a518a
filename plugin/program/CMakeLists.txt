find_package(ZLIB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS ../files/*.cpp ../modal/*.cpp support/*.cpp)
add_library(densesi_support STATIC ${sources})
densesi_precompile(densesi_support)
target_link_libraries(densesi_support PUBLIC densesi densesi_internals ZLIB::ZLIB)

foreach(program solve benchmark figures)
  file(GLOB sources CONFIGURE_DEPENDS ${program}/*.cpp)
  add_executable(densesi-${program} ${sources})
  target_link_libraries(densesi-${program} PRIVATE densesi_support)
endforeach()

if(DENSESI_SCALAPACK)
  add_subdirectory(ranks)
endif()
