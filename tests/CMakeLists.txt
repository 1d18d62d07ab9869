find_package(Catch2 2.13 REQUIRED)
include(Catch)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cycles/*.cpp support/*.cpp system/*.cpp theory/*.cpp
     unit/*.cpp)
add_executable(crosspoint-tests ${sources})
target_include_directories(crosspoint-tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(crosspoint-tests
  PRIVATE crosspoint::crosspoint crosspoint::report Catch2::Catch2WithMain fmt::fmt
          nlohmann_json::nlohmann_json)
target_compile_definitions(crosspoint-tests PRIVATE CROSSPOINT_RECORDER="$<TARGET_FILE:record-fft>"
                                                    CROSSPOINT_BINARY_DIR="${PROJECT_BINARY_DIR}"
                                                    CROSSPOINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The work is done in the libraries; the tests themselves only need to compile quickly.
target_compile_options(crosspoint-tests PRIVATE -O0)
crosspoint_options(crosspoint-tests)
crosspoint_precompile(crosspoint-tests <catch2/catch.hpp> <nlohmann/json.hpp>)
add_dependencies(crosspoint-tests crosspoint crosspoint-manuals record-fft)

catch_discover_tests(crosspoint-tests TEST_SPEC "~[long]")
catch_discover_tests(crosspoint-tests TEST_SPEC "[long]~[builds]" PROPERTIES LABELS long)
# Those that compile the library come first, so that no core is left idle at the end.
catch_discover_tests(crosspoint-tests TEST_SPEC "[builds]" PROPERTIES LABELS long COST 1000)

add_subdirectory(fuzz)
