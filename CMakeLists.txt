# The one list of sources and flags: for cmake-js, for the prebuilt addons (scripts/release) and for the C++ tests.
cmake_minimum_required(VERSION 3.16)
project(fragtree LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

option(FRAGTREE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(FRAGTREE_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
if(FRAGTREE_SANITIZE AND FRAGTREE_SANITIZE_THREADS)
  message(FATAL_ERROR "AddressSanitizer and ThreadSanitizer need a build each.")
endif()

if(NOT MSVC)
  # Without fused multiply-add, every instruction set and the TypeScript engine round alike.
  add_compile_options(-Wall -Wextra -Wno-psabi -ffp-contract=off -fno-math-errno)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND NOT MSVC)
  # Only what is inlined into a vector kernel gets its instruction set: see native/support/dispatch.hpp.
  add_compile_options("SHELL:-mllvm -inlinehint-threshold=5000")
endif()
if(FRAGTREE_SANITIZE)
  add_compile_options(-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(FRAGTREE_SANITIZE _GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(FRAGTREE_SANITIZE_THREADS)
  add_compile_options(-O1 -g -fsanitize=thread)
  add_compile_definitions(FRAGTREE_SANITIZE FRAGTREE_SANITIZE_THREADS)
  add_link_options(-fsanitize=thread)
endif()

set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} native/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "^native/(binding|test)/")
add_library(fragtree_core OBJECT ${core_sources})
target_include_directories(fragtree_core PUBLIC native)
target_link_libraries(fragtree_core PUBLIC Threads::Threads)

if(CMAKE_JS_VERSION OR FRAGTREE_PREBUILT)
  file(GLOB binding_sources CONFIGURE_DEPENDS native/binding/*.cpp)
  add_library(fragtree SHARED ${binding_sources} ${CMAKE_JS_SRC})
  set_target_properties(fragtree PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(fragtree SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_link_libraries(fragtree PRIVATE fragtree_core ${CMAKE_JS_LIB})
  # Without these, a C++ exception, or ending a busy worker, aborts the process.
  target_compile_definitions(fragtree PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_ADDON_API_CPP_EXCEPTIONS_ALL
                                              NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)

  # The loader refuses an addon of another version, or with another fingerprint: see scripts/native-fingerprint.js.
  file(GLOB_RECURSE interface CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} native/*.hpp native/binding/*.cpp)
  list(FILTER interface EXCLUDE REGEX "^native/test/")
  list(SORT interface)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS package.json ${interface})
  set(digests "")
  foreach(path IN LISTS interface)
    file(READ ${path} text)
    string(REPLACE "\r" "" text "${text}")
    string(SHA256 digest "${text}")
    string(APPEND digests ${digest})
  endforeach()
  string(SHA256 fingerprint "${digests}")
  file(READ package.json manifest)
  string(REGEX MATCH "\"version\": *\"([^\"]+)\"" version_entry "${manifest}")
  set_property(SOURCE native/binding/addon.cpp PROPERTY COMPILE_DEFINITIONS FRAGTREE_VERSION="${CMAKE_MATCH_1}"
                                                                            FRAGTREE_FINGERPRINT="${fingerprint}")

  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Node unloads an addon with the last worker that used it, while its threads may still be ending.
    target_link_options(fragtree PRIVATE LINKER:-z,nodelete)
  endif()
  if(FRAGTREE_PREBUILT)
    include(scripts/release/prebuilt.cmake)
  endif()
  if(MSVC AND CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET}
                            ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
else()
  file(GLOB test_sources CONFIGURE_DEPENDS native/test/*.cpp)
  add_executable(fragtree_tests ${test_sources})
  target_link_libraries(fragtree_tests PRIVATE fragtree_core)
endif()
