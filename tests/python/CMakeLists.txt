get_directory_property(python DIRECTORY ${PROJECT_SOURCE_DIR}/library/python DEFINITION Python_EXECUTABLE)
file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  add_test(NAME "Python: ${name}" COMMAND ${python} -B -m pytest -q ${file})
  set_tests_properties("Python: ${name}" PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;CROSSPOINT_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
# It compiles the library, so it comes first.
set_tests_properties("Python: test_installation" PROPERTIES LABELS long COST 1000)
