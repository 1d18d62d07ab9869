# What `cmake --install` copies, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS crosspoint-simgrid)
install(TARGETS crosspoint_library EXPORT crosspoint INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY library/include/ TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/crosspoint)
install(EXPORT crosspoint NAMESPACE crosspoint:: FILE crosspoint-config.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(crosspoint-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/crosspoint-config-version.cmake DESTINATION ${package_folder})

if(NOT CROSSPOINT_PROGRAM)
  return()
endif()

install(TARGETS crosspoint)
install(FILES ${PROJECT_BINARY_DIR}/cli/crosspoint.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cli/completion.bash RENAME crosspoint
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# In the checkout's layout, which keeps the manual's links whole.
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY data/examples data/published DESTINATION ${CMAKE_INSTALL_DOCDIR}/data)
install(DIRECTORY library/examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/library)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Crosspoint developers")
  set(CPACK_PACKAGE_DESCRIPTION
      "Simulates crossbars, multistage networks and buses, solves the analytic\nmodels that fit them, and says how far off each model is.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, openmpi-bin")
  if(CROSSPOINT_PYTHON)
    # The module is compiled for one minor version of Python.
    get_directory_property(minor DIRECTORY library/python DEFINITION Python_VERSION_MINOR)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
        "python3.${minor}, python3-matplotlib, python3-numpy, python3-pandas, python3-tqdm")
  endif()
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
