# Installs the manual, the sample matrices and whatever the manual links to, laid out as in the source tree.
file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} README.md docs/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})

set(parts ${pages} examples/matrices)
foreach(page ${pages})
  file(READ ${page} text)
  string(REPLACE "](" "<link>" text "${text}")  # a lone bracket would upset CMake's lists
  string(REGEX MATCHALL "<link>[-A-Za-z0-9_./]+[)#]" links "${text}")
  cmake_path(GET page PARENT_PATH folder)
  foreach(link ${links})
    string(REGEX REPLACE "^<link>|/?[)#]$" "" link ${link})
    cmake_path(APPEND folder ${link} OUTPUT_VARIABLE part)
    cmake_path(NORMAL_PATH part)
    list(APPEND parts ${part})
  endforeach()
endforeach()
list(REMOVE_DUPLICATES parts)

foreach(part ${parts})
  cmake_path(GET part PARENT_PATH folder)
  if(IS_DIRECTORY ${PROJECT_SOURCE_DIR}/${part})
    install(DIRECTORY ${part} DESTINATION ${CMAKE_INSTALL_DOCDIR}/${folder} PATTERN __pycache__ EXCLUDE)
  else()
    install(FILES ${part} DESTINATION ${CMAKE_INSTALL_DOCDIR}/${folder} OPTIONAL)  # a dead link fails a test instead
  endif()
endforeach()
