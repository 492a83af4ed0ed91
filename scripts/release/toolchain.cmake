# Lets CMake drive `zig c++`. ZIG is the program and ZIG_TARGET the triple; CMAKE_SYSTEM_NAME comes with them.
set(CMAKE_CXX_COMPILER ${ZIG} c++ -target ${ZIG_TARGET})
if(ZIG_TARGET MATCHES "^x86_64")
  # Every x64 processor, but with leave to use 512-bit registers in the functions that ask for AVX-512.
  list(APPEND CMAKE_CXX_COMPILER -mcpu=x86_64+evex512)
endif()

# CMake would learn these by linking test programs, for which zig builds its C++ library a second time.
set(CMAKE_CXX_COMPILER_ID_RUN TRUE)
set(CMAKE_CXX_COMPILER_FORCED TRUE)
set(CMAKE_CXX_COMPILER_ID Clang)
set(CMAKE_CXX_COMPILER_VERSION 19)
set(CMAKE_CXX_COMPILER_FRONTEND_VARIANT GNU)
set(CMAKE_CXX_STANDARD_COMPUTED_DEFAULT 17)
set(CMAKE_CXX_EXTENSIONS_COMPUTED_DEFAULT ON)
set(CMAKE_HAVE_PTHREAD_H TRUE)
set(CMAKE_HAVE_LIBC_PTHREAD TRUE)

# zig's linker writes no dependency file, and no install name is ever changed.
set(CMAKE_LINK_DEPENDS_USE_LINKER FALSE)
set(CMAKE_INSTALL_NAME_TOOL false)
