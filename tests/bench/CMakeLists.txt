add_executable(relaydeck-bench exchanges.cpp latency.cpp main.cpp monitor.cpp rules.cpp window.cpp)
target_link_libraries(relaydeck-bench PRIVATE relaydeck_testsupport relaydeck_ui)
unite_by_folder(relaydeck-bench)

add_executable(empty-core floors/core.cpp)
target_link_libraries(empty-core PRIVATE Qt6::Core Qt6::Network Qt6::SerialBus Qt6::SerialPort Qt6::Sql)
target_link_options(empty-core PRIVATE LINKER:--no-as-needed)

add_executable(empty-window floors/window.cpp)
target_link_libraries(empty-window PRIVATE Qt6::Widgets)

add_library(paint-probe MODULE floors/paintprobe.cpp)
target_link_libraries(paint-probe PRIVATE Qt6::Core)
set_target_properties(paint-probe PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})

add_dependencies(relaydeck-bench empty-core empty-window paint-probe)
# scripts/bench asks for them, and scripts/lint checks them.
set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
