// The real programs under signals, full pipes and disks, and each other. The scenarios are shell
// functions in the folder `scenarios`; RELAYDECK_BIN runs them on another build.

#include "app/boards/registry.h"
#include "app/platform/process.h"
#include "app/platform/systemclock.h"
#include "app/sim/terminalhost.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QRegularExpression>
#include <QTcpServer>
#include <QTest>

#include <list>

namespace relaydeck::test {

class Scenarios : public QObject
{
    Q_OBJECT

    static QString folderOfScenarios()
    {
        return QStringLiteral(SOURCES "/tests/station/scenarios/");
    }

private slots:
    void run_data()
    {
        QTest::addColumn<QString>("file");
        const QRegularExpression function(u"^test_(\\w+)"_s, QRegularExpression::MultilineOption);
        for (const QFileInfo &file : QDir(folderOfScenarios()).entryInfoList(QDir::Files)) {
            for (const QRegularExpressionMatch &match :
                 function.globalMatch(QString::fromUtf8(contentsOf(file.filePath()))))
                QTest::newRow(qPrintable(match.captured(1))) << file.filePath();
        }
    }

    void run()
    {
        QFETCH(QString, file);
        const QTemporaryDir folder;
        const QString said =
            runShell(u". '%1prelude.sh'; . '%2'; test_%3; echo PASSED"_s.arg(
                         folderOfScenarios(), file, QString::fromLatin1(QTest::currentDataTag())),
                     folder.path());
        QVERIFY2(said.contains(u"PASSED"), qPrintable(said));
    }

    void twoNamesOfOneHostAreOneLine()
    {
        const QTemporaryDir folder;
        QTcpServer server;
        QVERIFY(server.listen(QHostAddress::LocalHost));
        VERIFY_CONTAINS(
            runShell(u"cli() { relaydeck-cli --workspace w.json \"$@\"; }\n"
                     "cli add A --type k8090 --port tcp:127.0.0.1:%1\n"
                     "cli interlock add Blind 3,4\n"
                     "cli --type k8090 --port tcp:localhost:%1 on 3,4; echo exit $?"_s.arg(
                         server.serverPort()),
                     folder.path()),
            u"exit 4");
    }

    void everyBoardIsReachedUnderTheUsualLimitOfOpenFiles()
    {
        prepareProcess(); // This side needs many files too.
        const QTemporaryDir folder;
        SystemClock clock;
        const BoardType &type = **findBoardType(u"k8090"_s);
        std::list<Simulator> simulators;
        std::list<TerminalHost> terminals;
        QStringList boards;
        for (int number = 1; number <= 256; ++number) {
            const QString port = folder.filePath(QString::number(number));
            simulators.emplace_back(clock).addBoard(type.makeFirmware({}));
            VERIFY_OK(terminals.emplace_back(simulators.back(), port).open());
            boards.append(
                u"{\"name\": \"B%1\", \"type\": \"k8090\", \"port\": \"%2\"}"_s.arg(number).arg(
                    port));
        }
        const QString path =
            put(folder.filePath(u"w.json"_s),
                u"{\"version\": 1, \"boards\": [%1]}"_s.arg(boards.join(u',')).toUtf8());
        Program serve(u"/usr/bin/prlimit"_s,
                      {u"--nofile=1024:"_s, Program::pathOf(u"relaydeck-cli"_s), u"--workspace"_s,
                       path, u"serve"_s});
        const auto isOnline = [&serve](const QString &board) {
            return serve.output().contains(QRegularExpression(board + u" +Link +online"_s));
        };
        for (int number = 1; number <= 256; ++number)
            VERIFY_SOON(isOnline(u"B%1"_s.arg(number)));
    }
};

const bool scenarios = registered<Scenarios>();

} // namespace relaydeck::test

#include "scenarios.moc"
