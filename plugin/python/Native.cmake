# densesi_python_native: the readers and the effective masses, for Python's copy of the core.
find_package(ZLIB)
file(GLOB native CONFIGURE_DEPENDS ${root}/files/*.cpp ${root}/modal/*.cpp ${root}/python/native.cpp)
list(FILTER native EXCLUDE REGEX "/(output_file|vtu|rigid_motion|directions|row_labels)[.]cpp$")
if(NOT ZLIB_FOUND)
  list(TRANSFORM native REPLACE "/files/bytes[.]cpp$" /python/without_zlib.cpp)
endif()
add_library(densesi_python_native OBJECT ${native})
target_include_directories(densesi_python_native PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(densesi_python_native PRIVATE densesi_core_complex_objects PUBLIC $<TARGET_NAME_IF_EXISTS:ZLIB::ZLIB>)
target_compile_options(densesi_python_native PRIVATE -O1)  # more would slow down pip, and hardly speed up a reader
set_target_properties(densesi_python_native PROPERTIES POSITION_INDEPENDENT_CODE ON)
densesi_compile_as_method(densesi_python_native)
