execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(_native NB_SUPPRESS_WARNINGS ${sources})
compile_as_unit(_native all ${sources})
target_compile_options(nanobind-static PRIVATE -w -O1)  # our warnings are for our code
target_compile_definitions(_native PRIVATE ROBUSTALIGN_VERSION="${PROJECT_VERSION}")
target_link_libraries(_native PRIVATE robustalign fmt::fmt)
if(NOT APPLE)
  target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)  # another module may hold another robustalign
endif()

# With build/python on its path, Python imports the package as it stands in the checkout.
set(package ${CMAKE_CURRENT_BINARY_DIR}/robustalign)
set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/robustalign robustalign/*.py* robustalign/py.typed)
foreach(script IN LISTS scripts)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/robustalign/${script} ${package}/${script} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS _native DESTINATION robustalign)
  install(TARGETS robustalign_program DESTINATION ${SKBUILD_SCRIPTS_DIR})
  # These libraries are compiled into the wheel, or auditwheel puts them there, and their licences ask to go with them.
  foreach(library IN ITEMS gemmi-dev tao-pegtl-dev libbz2-dev libfmt-dev libhwy-dev liblzma-dev libtbb-dev libzstd-dev)
    file(REAL_PATH /usr/share/doc/${library}/copyright terms)
    install(FILES ${terms} DESTINATION ${SKBUILD_METADATA_DIR}/licenses RENAME ${library}.txt OPTIONAL)
  endforeach()
endif()
