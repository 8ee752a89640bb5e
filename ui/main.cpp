// relaydeck: the window.

#include "app/boards/boardflags.h"
#include "app/boards/deck.h"
#include "app/boards/demo.h"
#include "app/command/executor.h"
#include "app/core/arguments.h"
#include "app/core/console.h"
#include "app/core/quitsignals.h"
#include "ui/widgets/theme.h"
#include "ui/window/mainwindow.h"

#include <QApplication>
#include <QCommandLineParser>

using namespace relaydeck;

namespace {

QString help()
{
    return Text::tr(R"(Usage: relaydeck [OPTION]...
Opens the control panel for relay and I/O boards.

Options:
  --demo                one simulated board of every type
%1  --help, --version

Examples:
  relaydeck --demo
  relaydeck --type k8090 --port /dev/ttyACM0)")
        .arg(boardFlagsHelp());
}

void addFlags(QCommandLineParser &parser)
{
    addBoardFlags(parser);
    parser.addOption(QCommandLineOption(u"demo"_s));
}

Outcome fillDeck(Deck &deck, const QCommandLineParser &parser)
{
    if (!parser.positionalArguments().isEmpty())
        return Error::badInput(Text::tr("\"%1\" is not an option. See --help.")
                                   .arg(parser.positionalArguments().constFirst()));
    const Result<std::optional<BoardConfig>> config = boardFromFlags(parser);
    if (!config)
        return config.error();
    if (*config) {
        if (const Result<Device *> added = deck.add(**config); !added)
            return added.error();
    }
    return parser.isSet(u"demo"_s) ? addDemoBoards(deck) : Done();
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
    const std::unique_ptr<QCoreApplication> application =
        wantsOnlyText(argc, argv) ? std::make_unique<QCoreApplication>(argc, argv)
                                  : std::make_unique<QApplication>(argc, argv);
    nameApplication();
    QCommandLineParser parser;
    addFlags(parser);
    if (const Result<bool> parsed = parseArguments(parser, help); !parsed || !*parsed)
        return parsed ? 0 : printError(parsed.error());

    SystemClock clock;
    Deck deck(clock);
    if (const Outcome filled = fillDeck(deck, parser); !filled)
        return printError(filled.error());
    Executor executor(deck);

    QApplication::setApplicationDisplayName(u"Relaydeck"_s);
    applyTheme(Theme::System);
    MainWindow window(executor);
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &window, &MainWindow::quit);
    QObject::connect(&window, &MainWindow::finished, &window, [] { QApplication::exit(); });
    window.show();
    return QApplication::exec();
}
