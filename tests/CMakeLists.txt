find_package(Qt6 REQUIRED COMPONENTS Test)

add_library(relaydeck_testsupport STATIC
    support/manualclock.cpp
    support/program.cpp
    support/rig.cpp
    support/site.cpp
    support/suite.cpp
)
target_link_libraries(relaydeck_testsupport PUBLIC relaydeck_app Qt6::Network Qt6::SerialBus Qt6::SerialPort Qt6::Sql Qt6::Test)
target_precompile_headers(relaydeck_testsupport PRIVATE
    <QJsonObject> <QProcess> <QTemporaryDir> <QTest> <QTimer> <coroutine> <deque> <variant>)

target_compile_definitions(relaydeck_testsupport PUBLIC SOURCES="${PROJECT_SOURCE_DIR}")

find_library(MODBUS_LIBRARY modbus REQUIRED)
add_executable(libmodbus-server support/libmodbusserver.cpp)
target_link_libraries(libmodbus-server PRIVATE ${MODBUS_LIBRARY})

add_executable(test-protocols
    protocols/bv4111protocol.cpp
    protocols/k8090codec.cpp
    protocols/k8090firmware.cpp
    protocols/loxoneprotocol.cpp
    protocols/modbusprotocol.cpp
    protocols/relay55protocol.cpp
    protocols/slcanprotocol.cpp
    protocols/usbrelayprotocols.cpp
)
add_executable(test-app
    app/bv4111.cpp
    app/captures.cpp
    app/chartfigures.cpp
    app/commandline.cpp
    app/decisions.cpp
    app/devicefiles.cpp
    app/firstrelease.cpp
    app/gateways.cpp
    app/grammar.cpp
    app/grammarproperties.cpp
    app/hidrelay.cpp
    app/historylimitsandlocks.cpp
    app/k8090commands.cpp
    app/k8090link.cpp
    app/language.cpp
    app/lateanswers.cpp
    app/lcus.cpp
    app/loxone.cpp
    app/modbus.cpp
    app/modbusanalog.cpp
    app/modbuslines.cpp
    app/modbusnetwork.cpp
    app/network.cpp
    app/ports.cpp
    app/records.cpp
    app/relay55.cpp
    app/secondrelease.cpp
    app/serialboards.cpp
    app/sharedline.cpp
    app/storage.cpp
    app/transcripts.cpp
    app/triggers.cpp
    app/typedinput.cpp
    app/workspaces.cpp
)
add_executable(test-ui
    ui/addressedboards.cpp
    ui/alarmviews.cpp
    ui/analog.cpp
    ui/automationeditors.cpp
    ui/boardforms.cpp
    ui/browsing.cpp
    ui/chartviews.cpp
    ui/controllerviews.cpp
    ui/dailyuse.cpp
    ui/events.cpp
    ui/faraway.cpp
    ui/finish.cpp
    ui/fit.cpp
    ui/holdtorun.cpp
    ui/hosting.cpp
    ui/main.cpp
    ui/monitor.cpp
    ui/ownpages.cpp
    ui/panel.cpp
    ui/settings.cpp
    ui/user.cpp
    ui/window.cpp
    ui/windowrig.cpp
)
add_executable(test-station
    station/alarming.cpp
    station/automating.cpp
    station/clocksteps.cpp
    station/controlling.cpp
    station/cycling.cpp
    station/demonstrating.cpp
    station/edits.cpp
    station/followingstate.cpp
    station/interruptedwrites.cpp
    station/longscripts.cpp
    station/mixedline.cpp
    station/movingblinds.cpp
    station/mqttbridge.cpp
    station/mqttbrokers.cpp
    station/mqttrules.cpp
    station/offsstaydue.cpp
    station/overriding.cpp
    station/portsofaprogram.cpp
    station/pressedholds.cpp
    station/pressing.cpp
    station/protocol.cpp
    station/reconnecting.cpp
    station/scenarios.cpp
    station/schedules.cpp
    station/sharing.cpp
    station/ssh.cpp
    station/summarising.cpp
    station/suspend.cpp
    station/timedoffs.cpp
    station/undoing.cpp
    station/virtualswitches.cpp
    station/watching.cpp
)
add_executable(test-faults
    faults/growth.cpp
    faults/ledger.cpp
    faults/noisywire.cpp
    faults/promises.cpp
    faults/seeds.cpp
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
    target_precompile_headers(${target} REUSE_FROM relaydeck_testsupport)
endforeach()
add_dependencies(test-app relaydeck relaydeck-cli relaydeck-sim libmodbus-server)
add_dependencies(test-station relaydeck relaydeck-cli relaydeck-sim libmodbus-server)
target_link_libraries(test-station PRIVATE Qt6::DBus)
add_dependencies(test-ui relaydeck-cli)
target_link_libraries(test-ui PRIVATE relaydeck_ui)
target_precompile_headers(test-ui PRIVATE
    <QAbstractButton> <QApplication> <QMainWindow> <QTemporaryDir> <QTest> <coroutine> <deque>)
target_link_libraries(test-faults PRIVATE relaydeck_fuzztargets)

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

foreach(layer protocols app station ui faults plant)
    target_link_libraries(test-${layer} PRIVATE relaydeck_testsupport)
endforeach()
foreach(layer protocols app station ui faults)
    add_test_classes(${layer} NAME ${layer})
endforeach()
# Each file of scenarios is a test of its own, such as scenarios/standby.
file(GLOB scenario_files CONFIGURE_DEPENDS station/scenarios/*.sh)
list(FILTER scenario_files EXCLUDE REGEX prelude)
foreach(file ${scenario_files})
    cmake_path(GET file STEM name)
    add_test(NAME scenarios/${name} COMMAND test-station Scenarios -silent -nocrashhandler)
    set_tests_properties(scenarios/${name} PROPERTIES ENVIRONMENT SCENARIOS=${name}.sh)
endforeach()
# The same again, with the window as a client of the station.
add_test_classes(ui NAME ui-client ENVIRONMENT CLIENT=1)
add_test(NAME ui-pseudo/Fit COMMAND test-ui Fit -silent -nocrashhandler)
set_tests_properties(ui-pseudo/Fit PROPERTIES ENVIRONMENT PSEUDO=1)
# Hours of a plant are slow under the sanitizers, so there one board stands for each way of writing.
if(RELAYDECK_SANITIZE)
    set(plants thrives:k8090 thrives:loxone-relay thrives:lcus-text)
endif()
add_test(NAME plant/Greenhouse COMMAND test-plant Greenhouse ${plants} -silent -nocrashhandler)
# The longest start first.
set_tests_properties(plant/Greenhouse faults/Promises faults/Growth PROPERTIES COST 100)
unite_by_folder(relaydeck_testsupport test-protocols test-app test-station test-ui test-faults
    test-plant)

add_subdirectory(bench)
add_subdirectory(fuzz)
