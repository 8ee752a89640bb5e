cmake_minimum_required(VERSION 3.25)
project(Relaydeck VERSION 0.3.0 LANGUAGES CXX)

option(RELAYDECK_TESTS "Build the tests and the benchmark" ON)
option(RELAYDECK_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

# "linux" or "windows": the name of the folders with what differs.
string(TOLOWER ${CMAKE_SYSTEM_NAME} SYSTEM)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(Qt6 6.4 REQUIRED COMPONENTS Core Network SerialBus SerialPort Sql Svg Widgets PrintSupport)
find_package(QCustomPlotQt6 REQUIRED)
find_library(TELNET_LIBRARY telnet REQUIRED)
find_library(MOSQUITTO_LIBRARY mosquitto REQUIRED)
find_library(HIDAPI_LIBRARY NAMES hidapi-hidraw hidapi REQUIRED)

find_program(CCACHE ccache)
if(CCACHE)
    # The sloppiness lets ccache work with precompiled headers.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
        CCACHE_NOHASHDIR=1
        CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wconversion)
# To clang, unlike g++, that also means every int that indexes a standard container.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-sign-conversion>)
# clang 19 objects to what libstdc++ 12 uses inside std::stable_sort. g++ still warns of our own uses.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
# In a unity build g++ takes every source for a header, and then objects to lambdas in coroutines.
add_compile_options($<$<AND:$<CXX_COMPILER_ID:GNU>,$<BOOL:${CMAKE_UNITY_BUILD}>>:-Wno-subobject-linkage>)
# A loop that contains co_await can be entered in two places, and there the SLP vectoriser of g++ 12
# uses values before they are loaded (GCC bug 111387). See docs/testing.md, "Compilers".
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 14)
    add_compile_options(-fno-tree-slp-vectorize)
endif()
# A united folder can have more sections than an ordinary object file of Windows holds.
add_compile_options($<$<PLATFORM_ID:Windows>:-Wa,-mbig-obj>)
add_compile_definitions(QT_NO_CAST_FROM_ASCII QT_NO_CAST_TO_ASCII QT_NO_FOREACH
    RELAYDECK_VERSION="${PROJECT_VERSION}")
# Each program links all of app, and needs only a part.
add_compile_options($<$<CONFIG:Release>:-ffunction-sections>)
add_link_options($<$<CONFIG:Release>:LINKER:--gc-sections>)
include(CheckLinkerFlag)
check_linker_flag(CXX "LINKER:--fatal-warnings,-z,pack-relative-relocs" PACKS_RELOCATIONS)
add_link_options($<$<BOOL:${PACKS_RELOCATIONS}>:LINKER:-z,pack-relative-relocs>)
if(RELAYDECK_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

# With CMAKE_UNITY_BUILD each folder is compiled as one unit, so Qt's templates are paid for once.
function(unite_by_folder)
    foreach(target ${ARGN})
        set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
        get_target_property(sources ${target} SOURCES)
        foreach(source ${sources})
            cmake_path(GET source PARENT_PATH folder)
            string(MAKE_C_IDENTIFIER "in_${folder}" group)
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
        endforeach()
    endforeach()
endfunction()

add_subdirectory(protocols)
add_subdirectory(app)
add_subdirectory(ui)
add_subdirectory(resources)

if(RELAYDECK_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
