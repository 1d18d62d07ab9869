# crosspoint_embed(TARGET OUTPUT FILES...)
#
# Lets TARGET include OUTPUT, which lists {"NAME", "TEXT"} for each file, so that the program needs
# no checkout.
function(crosspoint_embed target output)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(items "")
  foreach(file IN LISTS ARGN)
    cmake_path(GET file FILENAME name)
    file(READ ${file} text)
    string(APPEND items "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  file(WRITE ${folder}/draft "${items}")
  file(COPY_FILE ${folder}/draft ${folder}/${output} ONLY_IF_DIFFERENT)
  target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()
