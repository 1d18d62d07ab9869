# A request for a version would exclude either 2 or 3; support/catch.hpp serves both.
find_package(Catch2 REQUIRED)
if(Catch2_VERSION VERSION_LESS 2.13)
  message(FATAL_ERROR "The tests need Catch2 2.13 or later, and found ${Catch2_VERSION}")
endif()
include(Catch)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cycles/*.cpp support/*.cpp system/*.cpp theory/*.cpp
     unit/*.cpp)
add_executable(crosspoint-tests ${sources})
crosspoint_expose(crosspoint-tests PRIVATE tests)
target_link_libraries(crosspoint-tests
  PRIVATE crosspoint::crosspoint crosspoint::report bench_samples Catch2::Catch2WithMain fmt::fmt
          nlohmann_json::nlohmann_json)
target_compile_definitions(crosspoint-tests PRIVATE CROSSPOINT_RECORDER="$<TARGET_FILE:record-fft>"
                                                    CROSSPOINT_BINARY_DIR="${PROJECT_BINARY_DIR}"
                                                    CROSSPOINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                    CROSSPOINT_CATCH_VERSION=${Catch2_VERSION_MAJOR})
# The work is done in the libraries; the tests themselves only need to compile quickly.
target_compile_options(crosspoint-tests PRIVATE -O0)
crosspoint_options(crosspoint-tests)
# A unit for each folder, within which private names must differ.
set_target_properties(crosspoint-tests PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
add_dependencies(crosspoint-tests crosspoint crosspoint-manuals record-fft)

# Stand-ins for calls into the system, which tests load through LD_PRELOAD.
foreach(name flock mpi_threads)
  add_library(mock_${name} MODULE mocks/${name}.cpp)
  target_link_libraries(mock_${name} PRIVATE ${CMAKE_DL_LIBS})
  # Child processes inherit LD_PRELOAD, and may lack the sanitizers' runtime.
  target_compile_options(mock_${name} PRIVATE -fno-sanitize=all)
  target_link_options(mock_${name} PRIVATE -fno-sanitize=all)
  crosspoint_options(mock_${name})
  add_dependencies(crosspoint-tests mock_${name})
endforeach()

# Version 3 would draw another seed for each run.
set(seeded EXTRA_ARGS --rng-seed 0)
catch_discover_tests(crosspoint-tests ${seeded} TEST_SPEC "~[long]")
catch_discover_tests(crosspoint-tests ${seeded} TEST_SPEC "[long]~[builds]" PROPERTIES LABELS long)
# Those that compile the library come first, so that no core is left idle at the end.
catch_discover_tests(crosspoint-tests ${seeded} TEST_SPEC "[builds]" PROPERTIES LABELS long COST 1000)

if(CROSSPOINT_PYTHON)
  add_subdirectory(python)
endif()
add_subdirectory(fuzz)
if(NOT CROSSPOINT_SANITIZE)
  add_subdirectory(races)
endif()
