include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/robustalign)
install(TARGETS robustalign EXPORT robustalignTargets FILE_SET HEADERS)
install(EXPORT robustalignTargets NAMESPACE robustalign:: DESTINATION ${config_folder})
# Every release serves the programs written against an earlier one.
write_basic_package_version_file(robustalignConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/robustalignConfig.cmake ${PROJECT_BINARY_DIR}/robustalignConfigVersion.cmake DESTINATION ${config_folder})

install(FILES README.md CITATION.cff LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES matrices/README.md matrices/LICENSE.biopython DESTINATION ${CMAKE_INSTALL_DOCDIR}/matrices)
install(DIRECTORY docs examples experiments TYPE DOC USE_SOURCE_PERMISSIONS)

if(ROBUSTALIGN_PROGRAM)
  # The program writes its own manual page and completion, so that they match its options.
  add_custom_command(OUTPUT robustalign.1 robustalign.bash DEPENDS robustalign_program
                     COMMAND robustalign_program --man-page > robustalign.1
                     COMMAND robustalign_program --bash-completion > robustalign.bash)
  add_custom_target(manual ALL DEPENDS robustalign.1 robustalign.bash)
  install(TARGETS robustalign_program)
  install(FILES ${PROJECT_BINARY_DIR}/robustalign.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/robustalign.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME robustalign)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The robustalign maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It finds every alignment that no other beats across an interval of evolutionary
distances, and also gives match probabilities, multiple alignments and RNA alignments.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The program needs none of these; linking against the library does.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, libhwy-dev, libtbb-dev, zlib1g-dev, libbz2-dev, liblzma-dev, libzstd-dev")
include(CPack)
