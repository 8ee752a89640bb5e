#include "tests/support/rig.h"

#include "app/boards/registry.h"
#include "app/command/parser.h"
#include "app/station/scriptrunner.h"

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
    : simulator(clock, required(findBoardType(type))->medium == Medium::Can), m_type(type)
{
    addSimulated(options);
    required(host.open());
    QObject::connect(&host.terminal(), &PseudoTerminal::received, &boardSet,
                     [this](const QByteArray &bytes) { m_sent += bytes; });
    QObject::connect(&simulator, &Simulator::outputChanged, &boardSet,
                     [this](const QString &change) { switches.append(change); });
    QObject::connect(&boardSet, &BoardSet::happened, &boardSet, [this](const Event &event) {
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
    Options all = required(findBoardType(m_type))->simulatedOptions;
    all.insert(options);
    return boardSet.add({name, m_type, boardPort(), all, assumption});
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
    boardSet.remove(&device());
    clock.advanceUntil([this] { return boardSet.devices().isEmpty(); });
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
        parseCommand(required(TypedLine::split(line)), executor.vocabulary());
    if (!command)
        return Reply::ready(command.error());
    return executor.execute(*command, {Cause::User});
}

Outcome Rig::finish(const Reply &reply, Millis limit)
{
    if (!clock.advanceUntil([&] { return reply.isFinished(); }, limit))
        qFatal("A reply never finished.");
    return reply.result();
}

Outcome Rig::runScript(const QString &text)
{
    const Result<Script> script = Script::parse(text, executor.vocabulary());
    if (!script)
        return script.error();
    ScriptRunner runner(executor, *script, {Cause::CommandLine});
    return finish(runner.start());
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
