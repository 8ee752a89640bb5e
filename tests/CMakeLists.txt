find_package(Qt6 REQUIRED COMPONENTS Test)

add_library(relaydeck_testsupport STATIC
    support/manualclock.cpp
    support/site.cpp
    support/suite.cpp
    support/${SYSTEM}/fulldisk.cpp
)
target_link_libraries(relaydeck_testsupport PUBLIC relaydeck_app Qt6::Network Qt6::SerialBus Qt6::SerialPort Qt6::Sql Qt6::Test)
target_precompile_headers(relaydeck_testsupport PRIVATE
    <QJsonObject> <QProcess> <QTemporaryDir> <QTest> <QTimer> <coroutine> <deque> <variant>)

target_compile_definitions(relaydeck_testsupport PUBLIC SOURCES="${PROJECT_SOURCE_DIR}")

add_executable(test-protocols
    protocols/bv4111protocol.cpp
    protocols/k8090codec.cpp
    protocols/k8090firmware.cpp
    protocols/loxoneprotocol.cpp
    protocols/modbusframes.cpp
    protocols/modbusprotocol.cpp
    protocols/relay55protocol.cpp
    protocols/serialpatterns.cpp
    protocols/slcanprotocol.cpp
    protocols/usbrelayprotocols.cpp
)
add_executable(test-app
    app/chartfigures.cpp
    app/decisions.cpp
    app/devicefilerules.cpp
    app/grammarproperties.cpp
    app/modbusdoubts.cpp
    app/modbusfinding.cpp
    app/modbusgauges.cpp
    app/modbusoptions.cpp
    app/modbussettings.cpp
    app/modbusswitching.cpp
    app/olderhistories.cpp
    app/olderworkspaces.cpp
    app/serialdriving.cpp
    app/triggers.cpp
    app/typedinput.cpp
)
add_executable(test-station
    station/alarmlist.cpp
    station/alarmmessages.cpp
    station/alarmsources.cpp
    station/alarmtargets.cpp
    station/clocksteps.cpp
    station/controlleredits.cpp
    station/controllerwaits.cpp
    station/controlling.cpp
    station/cycling.cpp
    station/demonstrating.cpp
    station/firings.cpp
    station/followingstate.cpp
    station/holdingrules.cpp
    station/inheritedoffs.cpp
    station/latechanges.cpp
    station/lateoffs.cpp
    station/longesttimeson.cpp
    station/longscripts.cpp
    station/movingblinds.cpp
    station/offsstaydue.cpp
    station/olderstate.cpp
    station/overrideends.cpp
    station/overriding.cpp
    station/passinglevels.cpp
    station/pausesandtrips.cpp
    station/pressedholds.cpp
    station/pressing.cpp
    station/reconnecting.cpp
    station/runscutshort.cpp
    station/skippedschedules.cpp
    station/virtualswitches.cpp
)
add_executable(test-faults
    faults/ledger.cpp
    faults/noisywire.cpp
    faults/promises.cpp
    faults/stationrequests.cpp
    faults/stationstorm.cpp
    faults/storm.cpp
    faults/stormrules.cpp
    faults/truth.cpp
    faults/verdicts.cpp
)
add_executable(test-plant
    plant/greenhouse.cpp
    plant/owner.cpp
    plant/plant.cpp
    plant/season.cpp
    plant/setups.cpp
)

foreach(target test-protocols test-app test-station test-faults test-plant)
    target_sources(${target} PRIVATE main.cpp)
    target_link_libraries(${target} PRIVATE relaydeck_testsupport)
    target_precompile_headers(${target} REUSE_FROM relaydeck_testsupport)
endforeach()

# Each class is a CTest test, such as app/K8090Link, and must be in a file of its name.
function(add_test_classes layer)
    cmake_parse_arguments(PARSE_ARGV 1 given "" "NAME;ENVIRONMENT" "")
    get_target_property(sources test-${layer} SOURCES)
    foreach(source ${sources})
        file(STRINGS ${source} registration REGEX "= registered<")
        if(registration MATCHES "<Scenarios>" OR NOT registration MATCHES "registered<([A-Za-z0-9]+)>")
            continue()
        endif()
        set(class ${CMAKE_MATCH_1})
        string(TOLOWER ${layer}/${class}.cpp expected)
        if(NOT source STREQUAL expected)
            message(FATAL_ERROR "The test class ${class} belongs in ${expected}.")
        endif()
        add_test(NAME ${given_NAME}/${class} COMMAND test-${layer} ${class} -silent -nocrashhandler)
        set_tests_properties(${given_NAME}/${class} PROPERTIES ENVIRONMENT "${given_ENVIRONMENT}")
    endforeach()
endfunction()

include(${SYSTEM}.cmake)

foreach(layer protocols app station faults)
    add_test_classes(${layer} NAME ${layer})
endforeach()
# Hours of a plant are slow under the sanitizers and under qemu, so there one board stands for each
# way of writing. Each is a test of its own, since Qt Test gives all rows five minutes together.
set(plants thrives)
if(RELAYDECK_SANITIZE OR CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
    set(plants thrives:k8090 thrives:loxone-relay thrives:lcus-text)
endif()
foreach(plant ${plants})
    string(REPLACE thrives plant/Greenhouse name ${plant})
    add_test(NAME ${name} COMMAND test-plant Greenhouse ${plant} -silent -nocrashhandler)
    set_tests_properties(${name} PROPERTIES COST 100) # The longest start first.
endforeach()
set_tests_properties(faults/Promises PROPERTIES COST 100)
unite_by_folder(relaydeck_testsupport test-protocols test-app test-station test-faults test-plant)
