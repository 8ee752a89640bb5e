add_library(relaydeck_protocols STATIC
    bv4111/codec.cpp
    bv4111/describe.cpp
    bv4111/firmware.cpp
    common/canframe.cpp
    common/description.cpp
    common/firmware.cpp
    common/framer.cpp
    common/range.cpp
    hidrelay/codec.cpp
    hidrelay/firmware.cpp
    k8090/codec.cpp
    k8090/describe.cpp
    k8090/firmware.cpp
    lcus/codec.cpp
    lcus/firmware.cpp
    loxone/codec.cpp
    loxone/describe.cpp
    loxone/firmware.cpp
    loxone/framer.cpp
    loxone/simulatedinputs.cpp
    modbus/codec.cpp
    modbus/describe.cpp
    modbus/dialects.cpp
    modbus/firmware.cpp
    modbus/framer.cpp
    modbus/point.cpp
    relay55/codec.cpp
    relay55/describe.cpp
    relay55/firmware.cpp
    serial/firmware.cpp
    serial/pattern.cpp
    slcan/adapter.cpp
    slcan/codec.cpp
)
set_target_properties(relaydeck_protocols PROPERTIES AUTOMOC OFF)
target_include_directories(relaydeck_protocols PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(relaydeck_protocols PUBLIC Qt6::Core)
target_precompile_headers(relaydeck_protocols PRIVATE <QCoreApplication> <QSet> <chrono>)
unite_by_folder(relaydeck_protocols)
