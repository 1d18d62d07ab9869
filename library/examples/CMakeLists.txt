# A project that uses Crosspoint: the installed one, or the one at -DCROSSPOINT_URL=GIT_URL.
cmake_minimum_required(VERSION 3.25)
project(uses-crosspoint LANGUAGES CXX)

if(CROSSPOINT_URL)
  include(FetchContent)
  FetchContent_Declare(crosspoint GIT_REPOSITORY ${CROSSPOINT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(crosspoint)
elseif(NOT TARGET crosspoint::crosspoint)
  find_package(crosspoint 0.1 REQUIRED)
endif()

foreach(name verdict own_model resumable)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE crosspoint::crosspoint)
endforeach()
