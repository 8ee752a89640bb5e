// relaydeck-sim: simulated boards on a pseudo-terminal.

#include "app/boards/boardflags.h"
#include "app/boards/registry.h"
#include "app/core/arguments.h"
#include "app/core/console.h"
#include "app/core/duration.h"
#include "app/core/quitsignals.h"
#include "app/sim/inputlines.h"
#include "app/sim/terminalhost.h"

#include <QCommandLineParser>

using namespace relaydeck;

namespace {

QString help()
{
    SystemClock clock;
    QString faults;
    QStringList listed;
    QStringList types;
    for (const BoardType &type : boardTypes()) {
        types.append(type.id);
        Simulator simulator(clock);
        const SettingValues usual = *type.parseOptions({});
        simulator.addBoard(type.makeFirmware(usual));
        const QList<Fault> own = type.makeFirmware(usual)->faults();
        for (const Fault &fault : simulator.faults()) {
            const bool isOwn = std::any_of(own.begin(), own.end(), [&](const Fault &other) {
                return other.name == fault.name;
            });
            if (!isOwn && listed.contains(fault.name))
                continue;
            listed.append(fault.name);
            faults += u"  %1%2%3\n"_s.arg(fault.name.leftJustified(22),
                                          isOwn ? type.id + u": "_s : QString(), fault.help);
        }
    }
    return Text::tr(R"(Usage: relaydeck-sim TYPE [OPTION]...
Runs a simulated board on a pseudo-terminal, whose path is the first line of output, and prints
what its relays do. TYPE is %1.

Options:
  --address ADDRESS     repeat it for several boards on one line
  --option KEY=VALUE    a connection option of the type, such as relays=16
  --link PATH           keep a symbolic link to the terminal there
  --latency DURATION    how long the board takes to answer (default 4ms)
  --fault NAME          start with a fault; may be repeated

Lines on standard input:
%2
Faults:
%3
Example:
  relaydeck-sim k8090 --link /tmp/k8090 &
  relaydeck-cli --type k8090 --port /tmp/k8090 on 1)")
        .arg(listAlternatives(types), Simulator::controlHelp(), faults);
}

Outcome setUp(Simulator &simulator, const QCommandLineParser &parser)
{
    if (parser.positionalArguments().size() != 1)
        return Error::badInput(
            Text::tr("Name one board type, as in: relaydeck-sim k8090. See --help."));
    const Result<const BoardType *> type = findBoardType(parser.positionalArguments().constFirst());
    if (!type)
        return type.error();
    Result<QMap<QString, QString>> texts = optionsFromFlags(parser);
    if (!texts)
        return texts.error();
    for (const QString &address :
         parser.isSet(addressKey) ? parser.values(addressKey) : QStringList{QString()}) {
        if (!address.isEmpty())
            texts->insert(addressKey, address);
        const Result<SettingValues> options = (*type)->parseOptions(*texts);
        if (!options)
            return options.error();
        simulator.addBoard((*type)->makeFirmware(*options),
                           (*type)->formatOptions(*options).value(addressKey));
    }

    if (parser.isSet(u"latency"_s)) {
        const Result<Millis> latency = parseDuration(parser.value(u"latency"_s));
        if (!latency)
            return latency.error();
        simulator.setLatency(*latency);
    }
    for (const QString &fault : parser.values(u"fault"_s)) {
        if (Outcome set = simulator.control(u"fault "_s + fault); !set)
            return set;
    }
    return Done();
}

} // namespace

int main(int argc, char *argv[])
{
    const QCoreApplication application(argc, argv);
    nameApplication();
    SystemClock clock;
    QCommandLineParser parser;
    for (const QString &name : {u"link"_s, u"latency"_s, u"fault"_s})
        parser.addOption({name, {}, name});
    addOptionFlags(parser);
    if (const Result<bool> parsed = parseArguments(parser, help); !parsed || !*parsed)
        return parsed ? 0 : printError(parsed.error());

    Simulator simulator(clock);
    if (const Outcome ready = setUp(simulator, parser); !ready)
        return printError(ready.error());

    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &application, &QCoreApplication::quit);
    TerminalHost host(simulator, parser.value(u"link"_s));
    if (const Outcome opened = host.open(); !opened)
        return printError(opened.error());
    printLine(host.terminal().path());

    QObject::connect(&host, &TerminalHost::replugged, &host, [&host](const Outcome &outcome) {
        if (outcome)
            printLine(host.terminal().path());
        else
            QCoreApplication::exit(printError(outcome.error()));
    });
    QObject::connect(&simulator, &Simulator::outputChanged, &host, printLine);
    const InputLines input;
    QObject::connect(&input, &InputLines::received, &simulator, [&simulator](const QString &line) {
        if (const Outcome outcome = simulator.control(line); !outcome)
            printRemark(outcome.error().message);
    });
    return QCoreApplication::exec();
}
