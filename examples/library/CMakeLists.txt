cmake_minimum_required(VERSION 3.25)
project(core_of_two LANGUAGES CXX)

# With -DROBUSTALIGN_URL=..., it is built from that git repository; otherwise it must be installed.
if(ROBUSTALIGN_URL)
  include(FetchContent)
  FetchContent_Declare(robustalign GIT_REPOSITORY ${ROBUSTALIGN_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(robustalign)
else()
  find_package(robustalign 0.1 REQUIRED)
endif()

add_executable(core_of_two main.cpp)
target_link_libraries(core_of_two PRIVATE robustalign::robustalign)
