# The floors, and what is preloaded into the programs that are measured.
include_directories(${PROJECT_SOURCE_DIR})
add_executable(bare-loop programs/bareloop.cpp)
target_link_libraries(bare-loop PRIVATE Qt6::Core)

add_executable(bare-window programs/barewindow.cpp)
target_link_libraries(bare-window PRIVATE Qt6::Widgets)

add_library(window-probe MODULE programs/windowprobe.cpp)
target_link_libraries(window-probe PRIVATE Qt6::Widgets)

add_library(slow-disk MODULE programs/slowdisk.cpp)

set_target_properties(window-probe slow-disk PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_custom_target(bench DEPENDS bare-loop bare-window window-probe slow-disk relaydeck relaydeck-cli
    relaydeck-sim)
# scripts/bench asks for them, and scripts/lint checks them.
set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
