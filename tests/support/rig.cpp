#include "tests/support/rig.h"

#include "app/boards/registry.h"
#include "app/command/parser.h"
#include "app/sim/simulatedtransport.h"
#include "app/station/scriptrun.h"
#include "app/workspace/workspacefile.h"

namespace relaydeck::test {
namespace {

template <typename T>
T required(Result<T> result)
{
    if (!result)
        qFatal("The rig cannot go on: %s", qPrintable(result.error().message));
    return std::move(*result);
}

} // namespace

Rig::Rig(const QString &type, const Options &options)
    : simulator(clock, required(findBoardType(type))->medium), m_type(type)
{
    addSimulated(options);
    required(host.open());
    // No terminal can carry a HID board's packets.
    if (required(findBoardType(type))->medium == Medium::Hid)
        boardSet.ports().setTransportFactory([this](const QString &, Simulator *own) {
            return std::make_unique<SimulatedTransport>(own ? *own : simulator);
        });
    QObject::connect(&host.terminal(), &PseudoTerminal::received, &boardSet,
                     [this](const QByteArray &bytes) { m_sent += bytes; });
    QObject::connect(&simulator, &Simulator::outputChanged, &boardSet,
                     [this](const QString &change) { switches.append(change); });
    QObject::connect(&station, &Station::happened, &boardSet, [this](const Event &event) {
        events.append(u"%1 %2 %3 %4"_s.arg(keyOf(event.kind), QString::number(event.number),
                                           event.value, keyOf(event.cause)));
    });
    required(addBoard(u"Bench"_s, options));
}

void Rig::addSimulated(const Options &options)
{
    const BoardType &type = *required(findBoardType(m_type));
    simulator.addBoard(
        type.makeFirmware(required(type.parseOptions(options, BoardType::Purpose::Simulation))),
        options.value(addressKey));
}

Result<Device *> Rig::addBoard(const QString &name, const Options &options, Assumption assumption)
{
    const BoardType &type = *required(findBoardType(m_type));
    const Result<OptionValues> values = type.parseOptions(options, BoardType::Purpose::Simulation);
    if (!values)
        return values.error();
    return add({name, m_type, boardPort(), type.formatOptions(*values), assumption});
}

Result<Device *> Rig::add(BoardConfig config)
{
    // No workspace can store that assumption.
    const bool assumesOff = config.assumption == Assumption::AllOff;
    if (assumesOff)
        config.assumption = Assumption::Nothing;
    if (const Outcome added = edit(edit::AddBoard{config}); !added)
        return added.error();
    Device *added = boardSet.devices().constLast();
    if (assumesOff)
        added->assumptions().assumeForNow(Assumption::AllOff);
    return added;
}

void Rig::removeBoard()
{
    required(edit(edit::RemoveBoard{device().id()}));
    required(finish(station.keeper().settled()));
}

Outcome Rig::rename(int relay, const QString &name)
{
    return edit(edit::RenameChannel{device().id(), ChannelId::relay(relay), name});
}

void Rig::setPreferences(ChannelId channel, const ChannelPreferences &preferences)
{
    required(edit(edit::SetPreferences{device().id(), channel, preferences}));
}

void Rig::use(const Automation &automation)
{
    WorkspaceConfig config = station.store().current().config();
    config.automation = automation;
    required(station.store().replace(config));
}

void Rig::storeAs(const QString &path)
{
    required(writeWorkspace(path, station.store().current().config().toJson()));
    required(station.open(path));
}

QString Rig::boardPort() const
{
    return required(findBoardType(m_type))->medium == Medium::Can ? u"slcan:"_s + port() : port();
}

QStringList Rig::takeSentFrames()
{
    QStringList frames;
    for (const QString &line : takeSentText().split(u'|')) {
        if (line.startsWith(u'T'))
            frames.append(line.mid(1, 8) + u'#' + line.mid(10));
    }
    return frames;
}

void Rig::restart(const Options &options, Assumption assumption)
{
    removeBoard();
    required(addBoard(u"Bench"_s, options, assumption));
    takeSent();
}

void Rig::connect()
{
    device().start();
    if (!clock.advanceUntil([this] { return state().isUsable(); }))
        qFatal("The rig's board did not come online.");
    takeSent();
    events.clear();
}

bool Rig::waitFor(LinkState link)
{
    return clock.advanceUntil([&] { return state().link() == link; });
}

Reply Rig::start(const QString &line)
{
    const Result<Command> command =
        parseCommand(required(TypedLine::split(line)), station.store().current().vocabulary());
    if (!command)
        return Reply::ready(command.error());
    return station.execute(*command, {.origin = {Cause::User}});
}

Outcome Rig::finish(const Reply &reply, Millis limit)
{
    if (!clock.advanceUntil([&] { return reply.isFinished(); }, limit))
        qFatal("A reply never finished.");
    return reply.result();
}

Reply Rig::startScript(const QString &text)
{
    return ScriptRun::start(std::make_shared<ScriptRun>(
        clock, station.executor(), station.activities(),
        parseScript(text, station.store().current(), {}),
        std::make_shared<Activity>(Activity{{.kind = ActivityKind::Script}, {Cause::CommandLine}}),
        OffOnStop::WhatItSwitchesOffLater));
}

void Rig::control(const QString &line)
{
    required(simulator.control(line));
    clock.advance(0ms);
}

void Rig::inject(const QByteArray &bytes)
{
    host.terminal().write(bytes);
    clock.advance(0ms);
}

} // namespace relaydeck::test
