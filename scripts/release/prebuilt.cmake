# What an addon needs besides when zig builds it. CMakeLists.txt includes this file.

# zig turns -O3 into -O2, and keeps frame pointers and debugging information unless told otherwise.
foreach(target fragtree_core fragtree)
  target_compile_options(${target} PRIVATE "SHELL:-Xclang -O3" -fomit-frame-pointer -g0 -ffunction-sections)
endforeach()
target_link_options(fragtree PRIVATE -s)

# Parsing these takes most of the time of each file.
set(common_headers <algorithm> <any> <array> <atomic> <bit> <chrono> <cmath> <condition_variable> <cstring>
                   <functional> <memory> <mutex> <numeric> <optional> <span> <stdexcept> <string> <thread>
                   <unordered_map> <vector>)
target_precompile_headers(fragtree_core PRIVATE ${common_headers})
target_precompile_headers(fragtree PRIVATE ${common_headers} <napi.h>)
# As CMake's own, but without `-x c++-header`, which zig does not pass on.
set(CMAKE_CXX_COMPILE_OPTIONS_CREATE_PCH -Xclang -emit-pch -Xclang -include -Xclang <PCH_HEADER>)

if(WIN32)
  # Windows wants to know at link time which file has Node's functions.
  set(node_library ${PROJECT_BINARY_DIR}/node.lib)
  execute_process(COMMAND ${ZIG} dlltool -m i386:x86-64 -d ${NODE_API_DEF} -l ${node_library} COMMAND_ERROR_IS_FATAL ANY)
  target_link_libraries(fragtree PRIVATE ${node_library})
elseif(APPLE)
  target_link_options(fragtree PRIVATE "SHELL:-undefined dynamic_lookup" LINKER:-dead_strip)
else()
  # The addon carries its own C++ library, which must not mix with the one that Node has loaded.
  file(CONFIGURE OUTPUT exports.map CONTENT "{ global: napi_register_*; node_api_module_*; local: *; };\n")
  target_link_options(fragtree PRIVATE LINKER:--version-script,${PROJECT_BINARY_DIR}/exports.map LINKER:--gc-sections)
endif()
