#include "app/boards/registry.h"
#include "app/platform/process.h"
#include "app/platform/systemclock.h"
#include "app/sim/terminalhost.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QRegularExpression>
#include <QTcpServer>
#include <QTest>

#include <list>

namespace relaydeck::test {

class PortsOfAProgram : public QObject
{
    Q_OBJECT

private slots:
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

const bool portsOfAProgram = registered<PortsOfAProgram>();

} // namespace relaydeck::test

#include "portsofaprogram.moc"
