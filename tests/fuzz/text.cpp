// What people and other programs write: scripts, workspaces, captures and the control socket.

#include "app/backend/controlconnection.h"
#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/boards/registry.h"
#include "app/command/parser.h"
#include "app/command/printer.h"
#include "app/core/duration.h"
#include "app/core/textfile.h"
#include "app/core/volts.h"
#include "app/record/capture.h"
#include "app/record/hex.h"
#include "app/sim/simulator.h"
#include "app/station/scriptrunner.h"
#include "app/station/station.h"
#include "app/station/trigger.h"
#include "app/workspace/applyconfig.h"
#include "app/workspace/workspacefile.h"
#include "tests/fuzz/targets.h"
#include "tests/support/manualclock.h"

#include <QJsonDocument>
#include <QLocalSocket>

#include <sys/socket.h>
#include <unistd.h>

namespace relaydeck::fuzz {

namespace {

/// Two simulated boards. Whatever an input names, no real port is ever opened.
struct Sandbox {
    Sandbox()
    {
        station.boardSet().ports().setGate(
            [](const QString &) { return Error::unreachable(u"Not while fuzzing."_s); });
        require(station.boardSet().add({u"Bench"_s, u"k8090"_s, simulatedPort})
                    && station.boardSet().add({u"Rack"_s, u"bv4111"_s, simulatedPort}),
                "the boards are added");
    }

    test::ManualClock clock{Instant(24h), test::ManualClock::Io::None};
    Station station{clock};
};

Result<QString> textOf(const QByteArray &input)
{
    const Result<DecodedText> decoded = decodeText(input);
    require(!decoded || decoded->text.isValidUtf16(), "decoded text is whole characters");
    return decoded ? Result(decoded->text) : decoded.error();
}

void checkValue(const QString &text)
{
    if (const Result<Millis> duration = parseDuration(text)) {
        const Result<Millis> again = parseDuration(formatDuration(*duration));
        require(*duration >= 0ms && again && *again == *duration, "a duration reads back");
    }
    if (const Result<double> volts = parseVolts(text))
        require(*volts >= 0 && *volts < 10.001, "a voltage is in range");
    for (const BoardType &type : boardTypes()) {
        std::ignore = explainText(text, type);
        for (const Setting &option : type.options) {
            if (const Result<qint64> value = option.parse(text))
                require(*option.parse(option.format(*value)) == *value, "an option reads back");
        }
    }
}

} // namespace

void feedLanguage(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    if (!text)
        return;
    checkValue(text->section(u'\n', 0, 0));
    const QList<Catalog::Channel> channels{{u"Pump"_s},       {u"Pump 2"_s},
                                           {u"Pump, left"_s}, {u"left"_s},
                                           {u"In/Out"_s},     {u"Valve #3"_s, {-20, 60, u"°C"_s}}};
    static const Catalog catalog({{u"Bench"_s,
                                   {{ChannelKind::Relay, channels},
                                    {ChannelKind::AnalogOutput, channels.first(2)},
                                    {ChannelKind::AnalogInput, channels}}},
                                  {u"In"_s, {{ChannelKind::Relay, {{u"Out"_s}, {u"Pump"_s}}}}}});
    const Vocabulary vocabulary{catalog, u"Bench"_s, {u"Night"_s, u"Night #2"_s}};
    std::ignore = parseWhen(text->section(u'\n', 0, 0), catalog);
    const Result<Script> script = Script::parse(*text, vocabulary);
    if (!script)
        return;
    require(script->stepCount() >= double(script->lines.size()), "every line is a step");
    for (const Script::Line &line : script->lines) {
        const auto *command = std::get_if<Command>(&line.statement);
        if (!command)
            continue;
        const QString printed = printCommand(*command, vocabulary);
        const Result<Command> again = parseCommand(*TypedLine::split(printed), vocabulary);
        require(again && printCommand(*again, vocabulary) == printed,
                "a printed command reads back");
    }
}

void feedCommands(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    if (!text)
        return;
    Sandbox sandbox;
    BoardSet &boardSet = sandbox.station.boardSet();
    const Result<Device *> plant = boardSet.add({u"Plant"_s, u"loxone-extension"_s, simulatedPort});
    for (const QString &line : text->split(u'\n').mid(0, 4)) {

        std::ignore = Trigger::parse(line, boardSet);
        std::ignore = (*plant)->simulator()->control(line);
    }
    const Result<Script> script =
        Script::parse(*text, sandbox.station.executor().vocabulary(boardSet.find(u"Bench"_s)));
    if (!script)
        return;
    ScriptRunner runner(sandbox.station.executor(), *script,
                        {Cause::CommandLine, boardSet.find(u"Bench"_s)});
    const Reply reply = runner.start();
    int steps = 0;
    sandbox.clock.advanceUntil([&] { return reply.isFinished() || ++steps > 300; }, 5s);
}

void feedWorkspace(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    const Result<WorkspaceFile> file = text ? parseWorkspace(*text) : text.error();
    const Result<WorkspaceConfig> setup =
        file ? WorkspaceConfig::fromJson(file->json) : file.error();
    if (!setup)
        return;
    const QJsonObject saved = setup->toJson();
    const Result<WorkspaceConfig> again =
        WorkspaceConfig::fromJson(merged(WorkspaceConfig().toJson(), saved, file->json).toObject());
    require(bool(again), "what was saved opens");
    require(WorkspaceConfig::fromJson(saved)->toJson() == saved, "a workspace reads back");

    test::ManualClock clock(Instant(24h), test::ManualClock::Io::None);
    BoardSet boardSet(clock); // Its boards are never started.
    std::ignore = applyConfig(boardSet, *setup);
}

void feedCapture(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    const Result<Capture> capture = text ? parseCapture(*text) : text.error();
    for (const Traffic &traffic : capture ? capture->frames : QList<Traffic>())
        require(!trafficText(traffic).isEmpty() && !toJson(traffic).isEmpty(),
                "a frame can be shown");
}

void feedControlSocket(const QByteArray &input)
{
    // A recording would write to whatever path the fuzzer has thought of.
    if (QJsonDocument::fromJson(input.split('\n').constFirst()).toJson().contains("--record"))
        return;
    Sandbox sandbox;
    std::array<int, 2> ends{};
    require(::socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends.data()) == 0,
            "a socket is made");
    auto *socket = new QLocalSocket;
    socket->setSocketDescriptor(ends[0]);
    new ControlConnection(sandbox.station, socket);
    if (::write(ends[1], input.constData(), input.size()) > 0)
        socket->waitForReadyRead(0);
    int steps = 0;
    sandbox.clock.advanceUntil([&steps] { return ++steps > 100; }, 3s);
    ::close(ends[1]);
    QCoreApplication::processEvents();
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

} // namespace relaydeck::fuzz
