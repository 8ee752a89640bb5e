add_library(relaydeck_fuzztargets STATIC targets.cpp text.cpp wire.cpp)
target_link_libraries(relaydeck_fuzztargets PUBLIC relaydeck_testsupport)
target_compile_definitions(relaydeck_fuzztargets INTERFACE SEEDS="${CMAKE_CURRENT_SOURCE_DIR}/seeds")
unite_by_folder(relaydeck_fuzztargets)

# Only clang can link it: see the preset "fuzz".
add_executable(relaydeck-fuzz EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(relaydeck-fuzz PRIVATE relaydeck_fuzztargets)
target_link_options(relaydeck-fuzz PRIVATE -fsanitize=fuzzer)
