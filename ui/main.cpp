// relaydeck: the window.

#include "app/boards/boardflags.h"
#include "app/platform/arguments.h"
#include "app/platform/console.h"
#include "app/platform/process.h"
#include "app/platform/quitsignals.h"
#include "app/workspace/workspacefile.h"
#include "ui/widgets/theme.h"
#include "ui/window/windowcontroller.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QIcon>

using namespace relaydeck;

namespace {

QString help()
{
    return Text::tr(R"(Usage: relaydeck [WORKSPACE] | --demo | --type TYPE --port PORT [OPTION]...
Opens the control panel for relay and I/O boards. With no arguments, on your own workspace.

Options:
  --demo                one simulated board of every type, saved nowhere
%1  --help, --version     print this, or the version

Examples:
  relaydeck --demo
  relaydeck bench.json
  relaydeck --type k8090 --port /dev/ttyACM0)")
        .arg(boardFlagsHelp());
}

Outcome openAsAsked(WindowController &controller, Clock &clock, const QCommandLineParser &parser)
{
    const Result<std::optional<BoardConfig>> config = boardFromFlags(parser);
    if (!config)
        return config.error();
    const QStringList paths = parser.positionalArguments() + parser.values(u"workspace"_s);
    const bool demo = parser.isSet(u"demo"_s);
    if (paths.size() + (demo ? 1 : 0) + (*config ? 1 : 0) > 1)
        return Error::badInput(
            Text::tr("Give one workspace, or --demo, or one board. See --help."));
    if (demo)
        return controller.openDemo();
    if (!*config)
        return controller.openWorkspace(paths.value(0, defaultWorkspacePath()));
    // Its interlocks and locks hold however a board is named, so it comes with its workspace.
    if (Station own(clock); own.workspace().open(defaultWorkspacePath())) {
        if (const Result<Device *> known = own.boardSet().match(**config);
            known && *known && own.executor().guard().guards(**known)) {
            printRemark(Text::tr(
                "That board has an interlock or a lock, so its whole workspace is opened."));
            return controller.openWorkspace(defaultWorkspacePath());
        }
    }
    return controller.open([&config](Station &station) {
        const Result<Device *> added = station.boardSet().add(**config);
        return added ? Outcome(Done()) : added.error();
    });
}

/// --help and --version must work with no display, so they get no QApplication.
bool wantsOnlyText(int argc, char *argv[])
{
    return std::any_of(argv + 1, argv + argc, [](const char *argument) {
        return QByteArrayList{"-h", "--help", "-v", "--version"}.contains(argument);
    });
}

} // namespace

int main(int argc, char *argv[])
{
    prepareProcess();
    const std::unique_ptr<QCoreApplication> application =
        wantsOnlyText(argc, argv) ? std::make_unique<QCoreApplication>(argc, argv)
                                  : std::make_unique<QApplication>(argc, argv);
    nameApplication();
    QCommandLineParser parser;
    addBoardFlags(parser);
    parser.addOption(QCommandLineOption(u"demo"_s));
    parser.addOption({u"workspace"_s, {}, u"file"_s});
    if (const Result<bool> parsed = parseArguments(parser, help); !parsed || !*parsed)
        return parsed ? checkOutput(0) : printError(parsed.error());

    QApplication::setApplicationDisplayName(u"Relaydeck"_s);
    QApplication::setDesktopFileName(u"relaydeck"_s);
    QApplication::setQuitOnLastWindowClosed(false);
    applyTheme(Theme::System);
    SystemClock clock;
    WindowController controller(clock);
    const QuitSignals quitSignals;
    if (const Outcome opened = openAsAsked(controller, clock, parser); !opened)
        return printError(opened.error());
    if (!controller.hasWindow())
        return 0;
    QObject::connect(&quitSignals, &QuitSignals::received, &controller, &WindowController::quit);
    QObject::connect(&controller, &WindowController::finished, &controller,
                     [] { QApplication::exit(); });
    // Looking for image plugins can wait until the window is up.
    QTimer::singleShot(200ms, &controller,
                       [] { QApplication::setWindowIcon(QPixmap(u":/relaydeck.png"_s, "PNG")); });
    return QApplication::exec();
}
