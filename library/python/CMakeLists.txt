# The package `crosspoint` in python/ of the build folder: Python sources around the compiled _core,
# which sees only the library's header.
option(CROSSPOINT_WHEEL "Install the module with its own copy of the library, as pip does" OFF)
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/crosspoint)
Python_add_library(crosspoint_python MODULE WITH_SOABI core.cpp supervisor.cpp)
target_link_libraries(crosspoint_python PRIVATE crosspoint::crosspoint pybind11::headers Threads::Threads)
target_include_directories(crosspoint_python PRIVATE ${PROJECT_BINARY_DIR}/library/include)
target_compile_definitions(crosspoint_python PRIVATE CROSSPOINT_VERSION="${PROJECT_VERSION}")
crosspoint_options(crosspoint_python)
crosspoint_cold(crosspoint_python)
set_target_properties(crosspoint_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden)

file(GLOB sources CONFIGURE_DEPENDS crosspoint/*.py crosspoint/*.pyi crosspoint/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()

if(CROSSPOINT_WHEEL)
  # A wheel can hold no links, so the library goes without a version in its name.
  set_property(TARGET crosspoint_library PROPERTY VERSION)
  set_property(TARGET crosspoint_library PROPERTY SOVERSION)
  set_target_properties(crosspoint_python PROPERTIES INSTALL_RPATH $ORIGIN)
  install(TARGETS crosspoint_python crosspoint_library crosspoint-simgrid DESTINATION . COMPONENT wheel)
else()
  include(GNUInstallDirs)
  set(CROSSPOINT_PYTHON_FOLDER lib/python3/dist-packages CACHE STRING
      "Where the Python module is installed, under the prefix")
  set(folder ${CROSSPOINT_PYTHON_FOLDER}/crosspoint)
  file(RELATIVE_PATH to_libraries /${folder} /${CMAKE_INSTALL_LIBDIR})
  set_target_properties(crosspoint_python PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries})
  install(TARGETS crosspoint_python DESTINATION ${folder})
  install(FILES ${sources} DESTINATION ${folder})
endif()
