add_library(relaydeck_app STATIC
    automation/rules.cpp
    automation/trigger.cpp
    automation/watchdog.cpp
    boards/boardflags.cpp
    boards/bv4111/configuring.cpp
    boards/bv4111/model.cpp
    boards/bv4111/settings.cpp
    boards/bv4111/switching.cpp
    boards/bv4111/type.cpp
    boards/deck.cpp
    boards/demo.cpp
    boards/k8090/configuring.cpp
    boards/k8090/model.cpp
    boards/k8090/settings.cpp
    boards/k8090/switching.cpp
    boards/k8090/type.cpp
    boards/lines.cpp
    boards/loxone/listening.cpp
    boards/loxone/master.cpp
    boards/loxone/model.h
    boards/loxone/settings.cpp
    boards/loxone/type.cpp
    boards/registry.cpp
    boards/relay55/model.cpp
    boards/relay55/type.cpp
    boards/scan.cpp
    capture/capture.cpp
    capture/traffic.cpp
    command/automation.cpp
    command/executor.cpp
    command/guard.cpp
    command/parser.cpp
    command/plan.cpp
    command/scenes.cpp
    command/script.cpp
    command/scriptrunner.cpp
    command/selection.cpp
    control/caller.cpp
    control/ownership.cpp
    core/arguments.cpp
    core/clock.cpp
    core/console.cpp
    core/duration.cpp
    core/jsonnode.cpp
    core/log.cpp
    core/quitsignals.cpp
    core/replies.cpp
    core/textfile.cpp
    core/volts.cpp
    device/assumptions.cpp
    device/boardmodel.cpp
    device/boardstate.cpp
    device/boardtype.cpp
    device/channel.cpp
    device/connection.cpp
    device/device.cpp
    device/event.cpp
    device/holds.cpp
    device/names.cpp
    device/operationqueue.cpp
    device/relaycontrol.cpp
    device/setting.cpp
    device/timedswitches.cpp
    history/eventtables.cpp
    history/history.cpp
    history/historystore.cpp
    history/traces.cpp
    job/job.cpp
    job/json.cpp
    job/plaintext.cpp
    job/session.cpp
    link/canbus.cpp
    link/cantransport.cpp
    link/link.cpp
    link/portaccess.cpp
    link/ports.cpp
    link/serialtransport.cpp
    link/slcandevice.cpp
    link/tcptransport.cpp
    link/transport.h
    sim/boardcontrol.cpp
    sim/bushost.cpp
    sim/pseudoterminal.cpp
    sim/simulatedtransport.cpp
    sim/simulator.cpp
    sim/terminalhost.cpp
    station/station.cpp
    workspace/furnishing.cpp
    workspace/setup.cpp
    workspace/workspace.cpp
    workspace/workspacefile.cpp
)
target_link_libraries(relaydeck_app PUBLIC relaydeck_protocols Qt6::Network PRIVATE Qt6::SerialBus Qt6::SerialPort Qt6::Sql)
target_precompile_headers(relaydeck_app PRIVATE
    <QCoreApplication> <QDateTime> <QPointer> <QRegularExpression> <QSet> <QTimer>
    <coroutine> <deque> <functional> <map> <variant>)

add_executable(relaydeck-cli
    cli/dispatch.cpp
    cli/editing.cpp
    cli/help.cpp
    cli/invocation.cpp
    cli/localrun.cpp
    cli/main.cpp
    cli/tools.cpp
)
target_link_libraries(relaydeck-cli PRIVATE relaydeck_app)
target_precompile_headers(relaydeck-cli PRIVATE <QCoreApplication> <QJsonObject> <QTimer>)

add_executable(relaydeck-sim
    sim/inputlines.cpp
    sim/main.cpp
)
target_link_libraries(relaydeck-sim PRIVATE relaydeck_app)
unite_by_folder(relaydeck_app relaydeck-cli relaydeck-sim)
