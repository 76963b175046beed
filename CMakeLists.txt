cmake_minimum_required(VERSION 3.22)
project(headlight VERSION 0.2.0 LANGUAGES C CXX)

option(HEADLIGHT_WERROR "Treat compiler warnings as errors" OFF)
option(HEADLIGHT_BUNDLE "Build for the archive and the wheel, whose libraries scripts/package adds" OFF)
option(HEADLIGHT_FUZZ "Build the fuzzers; needs Clang and the build type Sanitize" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_SANITIZE "-O0 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -DHEADLIGHT_SANITIZED")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Designated initialisers leave members at their defaults on purpose.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-missing-field-initializers -fno-math-errno -fopenmp-simd)
# Results must not depend on the instruction set. No vector is passed between code built for different ones.
add_compile_options(-ffp-contract=off -Wno-psabi)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises these falsely inside std::string.
  add_compile_options(-Wno-maybe-uninitialized -Wno-stringop-overflow -Wno-restrict)
endif()
if(HEADLIGHT_WERROR)
  add_compile_options(-Werror)
endif()
add_compile_definitions(HEADLIGHT_VERSION="${PROJECT_VERSION}" HEADLIGHT_BUNDLE=$<IF:$<BOOL:${HEADLIGHT_BUNDLE}>,true,false>)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(CLI11 REQUIRED)
find_package(FastFloat REQUIRED)
find_package(glm REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET epoxy fmt libdeflate libisal libwebp muparser pugixml spng tinyobjloader_double yaml-cpp)
find_package(GIF REQUIRED)
find_package(meshoptimizer REQUIRED)
# Linked statically, these add nothing to the program's start, and Draco adds only its decoder.
find_library(DRACO_LIBRARY NAMES libdraco.a draco REQUIRED)
find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)
# These are not linked, but loaded by the runs that need them. The code knows each as NAME_LIBRARY and NAME_PACKAGE.
find_library(embree_link NAMES embree4 embree3 REQUIRED)
string(REGEX MATCH "embree[34]\\.so" embree "${embree_link}")
cmake_path(GET embree STEM embree)
list(APPEND late_definitions "EMBREE_HEADER=\"${embree}/rtcore.h\"")
foreach(name assimp embree lzf OpenEXR OpenEXRCore squish tiff webpdemux zip zstd)
  find_library(${name}_link ${name} REQUIRED)
  file(REAL_PATH "${${name}_link}" file)
  string(REGEX REPLACE ".*/(.*\\.so\\.[0-9]+).*" "\\1" soname "${file}")
  string(APPEND late_sonames "${soname}\n")
  # Debian names a library's package after its soname. OpenEXR's two share one.
  string(REPLACE "OpenEXRCore" "OpenEXR" package "${soname}")
  string(REGEX REPLACE "([0-9])\\.so\\." "\\1-" package "${package}")
  string(REPLACE ".so." "" package "${package}")
  string(REPLACE "_" "-" package "${package}")
  string(TOLOWER "${package}" package)
  string(APPEND late_packages ", ${package}")
  if(HEADLIGHT_BUNDLE)
    string(REPLACE ".so" "-headlight.so" soname "${soname}")
  endif()
  string(TOUPPER "${name}" macro)
  list(APPEND late_definitions "${macro}_LIBRARY=\"${soname}\"" "${macro}_PACKAGE=\"${package}\"")
endforeach()
file(WRITE "${PROJECT_BINARY_DIR}/late-libraries.txt" "${late_sonames}")
pkg_check_modules(openexr REQUIRED OpenEXR)
find_path(STB_INCLUDE_DIR stb/stb_image.h REQUIRED)
find_file(LABEL_FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu-sans-fonts TTF REQUIRED)

# Puts files into the program, for embeddedFile() to find by name.
function(embed target)
  foreach(path IN LISTS ARGN)
    string(REPLACE "${PROJECT_SOURCE_DIR}/shaders/" "" name "${path}")
    if(name STREQUAL path)
      cmake_path(GET path FILENAME name)
    endif()
    string(MAKE_C_IDENTIFIER "embedded_${name}" symbol)
    string(APPEND EMBED_DEFINITIONS "EMBED(${symbol}, \"${path}\")\n")
    string(APPEND EMBED_LOOKUPS "  if (name == \"${name}\") return {${symbol}, ${symbol}_end};\n")
  endforeach()
  set(source "${PROJECT_BINARY_DIR}/embedded.cpp")
  configure_file(core/base/embedded.cpp.in "${source}" @ONLY)
  set_source_files_properties("${source}" PROPERTIES OBJECT_DEPENDS "${ARGN}")
  target_sources(${target} PRIVATE "${source}")
endfunction()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.cpp)
file(GLOB embedded_files CONFIGURE_DEPENDS shaders/*/* core/report/*.css core/report/*.js core/image/animation/*.html
                                          core/formats/converters/*.py)
# Filtering the studio environment would add a tenth of a second to every pbr picture, so the build does it.
add_executable(filter_studio scripts/filter_studio.cpp core/image/environment/environment.cpp core/image/environment/panorama.cpp
                             core/base/parallel.cpp core/base/thread_pool.cpp)
target_include_directories(filter_studio PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(filter_studio PRIVATE glm::glm Threads::Threads)
set_target_properties(filter_studio PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
set(studio "${PROJECT_BINARY_DIR}/studio.environment")
add_custom_command(OUTPUT "${studio}" COMMAND filter_studio "${studio}" DEPENDS filter_studio)

add_library(core STATIC ${core_sources})
embed(core ${embedded_files} "${LABEL_FONT}" "${studio}")
target_include_directories(core PUBLIC "${PROJECT_SOURCE_DIR}" shaders)
target_include_directories(core SYSTEM PRIVATE "${STB_INCLUDE_DIR}" PUBLIC ${openexr_INCLUDE_DIRS})
target_compile_definitions(core PUBLIC TINYOBJLOADER_USE_DOUBLE ${late_definitions})
target_link_libraries(core PUBLIC PkgConfig::libraries glm::glm FastFloat::fast_float nlohmann_json::nlohmann_json
                                  meshoptimizer::meshoptimizer "${DRACO_LIBRARY}" "${UTF8PROC_LIBRARY}" GIF::GIF
                                  Threads::Threads ${CMAKE_DL_LIBS})
target_precompile_headers(core PRIVATE <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <optional>
                                       <set> <span> <fmt/core.h> core/base/math.h)

# The sanitizers' variant is not optimised, which builds ten times sooner, except where the tests would wait for it.
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  file(GLOB inner_loops core/bsdf/*.cpp core/image/environment/*.cpp core/geometry/*.cpp core/survey/*.cpp core/trace/*.cpp core/trace/*/*.cpp core/film/*.cpp core/raster/*.cpp core/render/splats/*.cpp)
  set_source_files_properties(${inner_loops} core/image/animation/palette.cpp
                              core/render/realtime/effects/ground.cpp core/render/realtime/sample_target.cpp core/render/realtime/rasterizers/varyings.cpp core/shots/framing.cpp
                              PROPERTIES COMPILE_OPTIONS "-O1;-Wno-pass-failed" SKIP_PRECOMPILE_HEADERS ON)
endif()

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(headlight ${cli_sources})
target_link_libraries(headlight PRIVATE core CLI11::CLI11)
# So that the driver finds the one in cli/memory.cpp.
target_link_options(headlight PRIVATE LINKER:--export-dynamic-symbol=posix_memalign)
# Flags and messages cost no time at run time, but CLI11 and nlohmann-json cost much to optimise.
target_compile_options(headlight PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(headlight PRIVATE <nlohmann/json.hpp> <filesystem> <fmt/core.h> core/base/math.h)

# Each folder's sources are compiled as one, which halves the time of a first build.
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  foreach(source IN LISTS core_sources cli_sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder)
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
  # Its operator delete must not be inlined, or GCC warns of each use.
  set_source_files_properties(cli/memory.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  set_target_properties(core headlight PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endif()

include(packaging/install.cmake)

add_executable(floor EXCLUDE_FROM_ALL scripts/benchmarks/floor.cpp)
target_link_libraries(floor PRIVATE core)

if(HEADLIGHT_FUZZ)
  target_compile_options(core PRIVATE -fsanitize=fuzzer-no-link)
  add_custom_target(fuzzers)
  foreach(ending obj mtl off msh.xml stl ply gltf 3mf fbx amf dxf x3d pcd xyz splat spz colmap transforms collada container ktx2 dds exif frames yaml suite raster)
    add_executable(fuzz-${ending} tests/fuzz/fuzz.cpp)
    target_compile_definitions(fuzz-${ending} PRIVATE FUZZ_TARGET="${ending}")
    target_link_libraries(fuzz-${ending} PRIVATE core -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz-${ending})
  endforeach()
endif()

find_package(doctest QUIET)
if(doctest_FOUND)
  file(GLOB test_sources CONFIGURE_DEPENDS tests/unit/*.cpp)
  add_executable(unit_tests EXCLUDE_FROM_ALL ${test_sources})
  target_link_libraries(unit_tests PRIVATE core doctest::doctest)
  target_compile_options(unit_tests PRIVATE -O0)
endif()
