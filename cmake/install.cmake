include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pcycle)
install(TARGETS pcycle_command)
install(TARGETS pcycle EXPORT pcycle-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/pcycle TYPE INCLUDE)
install(EXPORT pcycle-targets NAMESPACE pcycle:: DESTINATION ${package_folder})

# A program written for one release works with every later one.
write_basic_package_version_file(pcycle-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/pcycle-config.cmake cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/pcycle-config-version.cmake
        DESTINATION ${package_folder})
