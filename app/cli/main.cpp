// relaydeck-cli

#include "app/boards/boardflags.h"
#include "app/cli/help.h"
#include "app/cli/json.h"
#include "app/cli/plaintext.h"
#include "app/cli/session.h"
#include "app/command/parser.h"
#include "app/core/arguments.h"
#include "app/core/console.h"
#include "app/core/quitsignals.h"
#include "app/core/textfile.h"

#include <QCommandLineParser>
#include <QJsonArray>

using namespace relaydeck;

namespace {

using Work = std::function<void(Session &)>;

int printPorts(bool json)
{
    const QList<PortInfo> ports = listPorts();
    QJsonArray array;
    for (const PortInfo &port : ports)
        array.append(toJson(port));
    printLine(json ? toLine({{u"ports"_s, array}}) : portsText(ports));
    return 0;
}

/// The words of the command, with the flags that belong to it put back among them.
QStringList commandWords(const QCommandLineParser &parser)
{
    QStringList words = parser.positionalArguments();
    if (parser.isSet(u"after"_s))
        words.append(u"--after="_s + parser.value(u"after"_s));
    for (const QString &flag : {u"yes"_s, u"frames"_s}) {
        if (parser.isSet(flag))
            words.append(u"--"_s + flag);
    }
    return words;
}

Result<Work> scriptWork(const QStringList &arguments)
{
    if (arguments.size() != 1)
        return Error::badInput(Text::tr("Write it as: run FILE, or run - to read standard input."));
    const QString &path = arguments.first();
    const Result<QString> text = readTextFile(path, Script::sizeLimit);
    if (!text)
        return text.error();
    const Result<Script> script = Script::parse(*text);
    if (!script)
        return path == u"-" ? script.error() : script.error().at(path);
    return Work([script = *script, path](Session &session) { session.run(script, path); });
}

Result<Work> workFor(const QString &verb, const QStringList &words)
{
    const QStringList arguments = words.mid(1);
    if (verb == u"run")
        return scriptWork(arguments);
    if (verb == u"watch") {
        if (!arguments.isEmpty() && arguments != QStringList{u"--frames"_s})
            return Error::badInput(Text::tr("Write it as: watch [--frames]"));
        return Work([frames = !arguments.isEmpty()](Session &session) { session.watch(frames); });
    }
    const Result<Command> command = parseCommand(words);
    if (!command)
        return command.error();
    return Work([command = *command](Session &session) { session.execute(command); });
}

Result<int> runCommandLine(const QCommandLineParser &parser)
{
    const bool json = parser.isSet(u"json"_s);
    const QStringList words = commandWords(parser);
    if (parser.positionalArguments().isEmpty())
        return Error::badInput(Text::tr("Give a command, such as status. See --help."));
    const QString verb = words.first().trimmed().toLower();
    if (verb == u"ports")
        return words.size() == 1 ? Result(printPorts(json))
                                 : Error::badInput(Text::tr("Write it as: ports"));

    const Result<std::optional<BoardConfig>> config = boardFromFlags(parser);
    if (!config)
        return config.error();
    const bool scanning = verb == u"scan" && words.size() == 1;
    const Result<Work> work = scanning
                                  ? Work([&config](Session &session) { session.scan(**config); })
                                  : workFor(verb, words);
    if (!work)
        return work.error();
    if (!*config)
        return Error::badInput(
            Text::tr("Name the board with --type and --port; \"ports\" lists the ports."));

    SystemClock clock;
    Deck deck(clock);
    const Result<Device *> board = scanning ? Result<Device *>(nullptr) : deck.add(**config);
    if (!board)
        return board.error();
    Session session(deck, *board, json);
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &session, &Session::interrupt);
    session.exitCode().then(&session, &QCoreApplication::exit);
    (*work)(session);
    return QCoreApplication::exec();
}

} // namespace

int main(int argc, char *argv[])
{
    const QCoreApplication application(argc, argv);
    nameApplication();
    QCommandLineParser parser;
    addBoardFlags(parser);
    parser.addOption({u"after"_s, {}, u"duration"_s});
    for (const QString &flag : {u"json"_s, u"yes"_s, u"frames"_s})
        parser.addOption(QCommandLineOption(flag));

    const Result<bool> parsed = parseArguments(parser, commandLineHelp);
    if (parsed && !*parsed)
        return 0;
    const Result<int> exitCode = parsed ? runCommandLine(parser) : parsed.error();
    if (exitCode)
        return *exitCode;
    if (parser.isSet(u"json"_s))
        printLine(toLine({{u"error"_s, toJson(exitCode.error(), exitCodeOf(exitCode.error()))}}));
    return printError(exitCode.error());
}
