# Apart from the other layers, so that a program which uses them needs no MPI.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(cereal REQUIRED)

add_library(crosspoint_mpi STATIC launch.cpp ranks.cpp)
target_link_libraries(crosspoint_mpi PUBLIC crosspoint::campaign
                                     PRIVATE MPI::MPI_CXX cereal::cereal fmt::fmt)
crosspoint_options(crosspoint_mpi)
crosspoint_cold(crosspoint_mpi)
