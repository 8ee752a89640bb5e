add_library(relaydeck_fuzztargets STATIC mqtt.cpp sockets.cpp targets.cpp text.cpp wire.cpp)
target_link_libraries(relaydeck_fuzztargets PUBLIC relaydeck_testsupport)
unite_by_folder(relaydeck_fuzztargets)

# Only clang can link it: see the preset "fuzz".
add_executable(relaydeck-fuzz EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(relaydeck-fuzz PRIVATE relaydeck_fuzztargets)
target_link_options(relaydeck-fuzz PRIVATE -fsanitize=fuzzer)
