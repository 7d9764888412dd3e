# Finds all that the build needs before it stops, so that one message names everything that is missing.
set(missing_on_debian)
set(missing_on_macos)

# Arguments: Debian's package, Homebrew's, and then those of find_package.
macro(need debian homebrew name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    string(APPEND missing_on_debian " ${debian}")
    string(APPEND missing_on_macos " ${homebrew}")
  endif()
endmacro()

# Arguments: Debian's package, Homebrew's, a variable for the folder, and a header.
macro(need_header debian homebrew folder header)
  find_path(${folder} ${header})
  if(NOT ${folder})
    string(APPEND missing_on_debian " ${debian}")
    string(APPEND missing_on_macos " ${homebrew}")
  endif()
endmacro()

need(libboost-dev boost Boost 1.74 CONFIG)
need(libeigen3-dev eigen Eigen3 NO_MODULE)
need(libfmt-dev fmt fmt 9)
need(libhwy-dev highway hwy 1.0)
need(nlohmann-json3-dev nlohmann-json nlohmann_json 3.11)
need(libtbb-dev tbb TBB 2021)
need(zlib1g-dev zlib ZLIB)
need(libbz2-dev bzip2 BZip2)
need(liblzma-dev xz LibLZMA)
need(libzstd-dev zstd zstd CONFIG)
# Debian 12's gemmi has no file for CMake, and does not say that it needs PEGTL.
need_header(gemmi-dev gemmi GEMMI_INCLUDE_DIR gemmi/cif.hpp)
need_header(tao-pegtl-dev pegtl PEGTL_INCLUDE_DIR tao/pegtl.hpp)
if(ROBUSTALIGN_PROGRAM)
  need(libcli11-dev cli11 CLI11 2.1)
endif()
if(ROBUSTALIGN_PYTHON_PACKAGE)
  need(python3-dev python Python 3.11 COMPONENTS Interpreter Development.Module)
endif()

if(missing_on_debian)
  message(FATAL_ERROR "robustalign cannot be built without these packages.\n"
                      "  On Debian: apt install${missing_on_debian}\n"
                      "  With Homebrew: brew install${missing_on_macos}")
endif()
