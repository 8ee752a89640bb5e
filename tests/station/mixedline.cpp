#include "app/boards/registry.h"
#include "app/platform/systemclock.h"
#include "app/sim/terminalhost.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QDeadlineTimer>
#include <QJsonDocument>

namespace relaydeck::test {
namespace {

/// A line on which each device hears all others: the computer, a program on a second terminal, a
/// slow sensor as unit 2, and as unit 3 one that is sometimes late.
class Rs485Line
{
public:
    Rs485Line()
    {
        const BoardType &type = **findBoardType(u"modbus"_s);
        for (const QString &unit : {u"2"_s, u"3"_s})
            m_sensors.addBoard(type.makeFirmware(*type.parseOptions(
                                   {{addressKey, unit}, {u"registers"_s, u"input 1; input 10"_s}},
                                   BoardType::Purpose::Simulation)),
                               unit);
        step(0);
        if (!m_computer.open() || !m_board.open() || !m_sensors.control(u"2: fault slow"_s)
            || !m_sensors.control(u"3: fault sometimes-late"_s))
            qFatal("The line cannot be built.");
        QObject::connect(&m_computer, &PseudoTerminal::received, &m_sensors, &Simulator::receive);
        QObject::connect(&m_computer, &PseudoTerminal::received, &m_board, &PseudoTerminal::write);
        QObject::connect(&m_board, &PseudoTerminal::received, &m_computer, &PseudoTerminal::write);
        for (PseudoTerminal *listener : {&m_computer, &m_board})
            QObject::connect(&m_sensors, &Simulator::sent, listener, &PseudoTerminal::write);
    }

    QString port() const { return folder.filePath(u"port"_s); }
    QString boardPort() const { return m_board.path(); }
    /// Each value starts with its unit and the number of its gauge.
    void step(int count)
    {
        for (const int gauge : {21, 22, 31, 32})
            std::ignore = m_sensors.control(u"%1: analog %2 %3"_s.arg(gauge / 10)
                                                .arg(gauge % 10)
                                                .arg(1000 * gauge + count % 1000));
    }

    QTemporaryDir folder;

private:
    SystemClock m_clock;
    Simulator m_sensors{m_clock};
    PseudoTerminal m_computer{port()};
    PseudoTerminal m_board;
};

class MixedLine : public QObject
{
    Q_OBJECT

private slots:
    /// `scripts/soak` runs this for ten minutes, through LINE_SECONDS.
    void showsNoWrongValueAndFailsNoCommand()
    {
        Rs485Line line;
        Program board(u"libmodbus-server"_s, {line.boardPort()});
        QVERIFY2(board.waitForOutput(u"ready"_s), qPrintable(board.errors()));
        QStringList boards;
        for (int unit = 1; unit <= 6; ++unit)
            boards.append(
                uR"({"name": "U%1", "type": "modbus", "port": "%2", "options": {"address": "%1"%3}})"_s
                    .arg(unit)
                    .arg(line.port(), unit == 2 || unit == 3
                                          ? uR"(, "registers": "input 1; input 10")"_s
                                          : QString()));
        const QString workspace =
            u"--workspace="_s
            + put(line.folder.filePath(u"w.json"_s),
                  uR"({"version": 1, "boards": [%1]})"_s.arg(boards.join(u',')).toUtf8());
        Program serve(u"relaydeck-cli"_s, {workspace, u"serve"_s});
        VERIFY_SOON(serve.output().contains(u"online"));
        Program watch(u"relaydeck-cli"_s, {workspace, u"--json"_s, u"watch"_s});

        int commands = 0;
        for (const QDeadlineTimer end(1s * numberFromEnvironment("LINE_SECONDS", 25));
             !end.hasExpired(); QTest::qWait(300)) {
            QProcess toggle;
            toggle.start(Program::pathOf(u"relaydeck-cli"_s), {workspace, u"toggle"_s, u"U1/1"_s});
            VERIFY_SOON(toggle.state() == QProcess::NotRunning);
            QVERIFY2(toggle.exitCode() == 0, toggle.readAllStandardError().constData());
            line.step(++commands);
        }
        COMPARE_SOON(board.output().count(u"relay 1"), commands);

        QMap<int, int> readings;
        for (const QString &text : watch.output().split(u'\n', Qt::SkipEmptyParts)) {
            const QJsonDocument event = QJsonDocument::fromJson(text.toUtf8());
            const int unit = event[u"board"].toString().mid(1).toInt();
            QVERIFY2(unit > 3 || event[u"value"] != u"offline"_s, qPrintable(text));
            if (event[u"kind"] != u"analog-in"_s)
                continue;
            const int gauge = 10 * unit + event[u"number"].toInt();
            QVERIFY2(event[u"value"].toVariant().toInt() / 1000 == gauge, qPrintable(text));
            ++readings[gauge];
        }
        QCOMPARE(readings.keys(), QList({21, 22, 31, 32}));
        qInfo("%d commands; %d readings of the slow sensor, %d of the late one", commands,
              readings[21] + readings[22], readings[31] + readings[32]);
    }
};

const bool mixedLine = registered<MixedLine>();

} // namespace
} // namespace relaydeck::test

#include "mixedline.moc"
