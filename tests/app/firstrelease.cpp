// What release 0.1 stored and answered, as its own programs wrote it to tests/samples/release-0.1.
// Users' files and scripts rest on this, so these tests use only the real programs and never
// change.

#include "tests/support/released.h"

#include <QCryptographicHash>
#include <QLocalSocket>

namespace relaydeck::test {

class FirstRelease : public QObject
{
    Q_OBJECT

    std::optional<ReleasedFiles> m_files;

    QString shell(const QString &script) const { return m_files->shell(script); }

private slots:
    void init() { m_files.emplace(u"release-0.1"_s); }

    void eachVerbKeepsItsExitCodeAndItsKeys() { m_files->verifyAnswers(); }

    void theWorkspaceLosesNothingInASave() { m_files->verifyASaveLosesNothing(); }

    void theHistoryReadsWholeAndGoesOn()
    {
        const QString events = sample(u"release-0.1/history.csv"_s);
        QCOMPARE(shell(u"cli history --csv"_s), events);
        QCOMPARE(shell(u"cli on Pump"_s), u"");
        QVERIFY(shell(u"cli history --csv"_s).startsWith(events));
        QCOMPARE(shell(u"cli history --csv --board Bench"_s).count(u"Pump,on,command-line"), 2);
        QCOMPARE(shell(u"cli history --use"_s).count(u"Pump"), 1);
    }

    void theCaptureReadsWhole()
    {
        const QString frames = shell(u"cli decode capture.log"_s);
        QCOMPARE(frames.count(u'\n'), 17);
        VERIFY_CONTAINS(frames, u"received  04 71 00 10 06 75 0F");
    }

    void theLastWrittenStateIsStillAssumed()
    {
        SimulatorProgram sim(u"relay55"_s, {u"--fault"_s, u"only-13h"_s});
        QCOMPARE(shell(u"export XDG_DATA_HOME=$PWD; mkdir relaydeck; mv last-written relaydeck\n"
                       "ln -s %1 port\n"
                       "cli --type relay55 --port port --option kind=13h on 7 --assume-last"_s.arg(
                           sim.port())),
                 u"");
        QVERIFY(sim.program.waitForOutput(u"relay 2 on\nrelay 5 on\nrelay 7 on"_s));
    }

    void controlSocket1AnswersWordForWord()
    {
        const SimulatorProgram sim(u"k8090"_s);
        const QString workspace = m_files->path(u"socket.json"_s);
        const QStringList flags{u"--workspace"_s, workspace};
        QCOMPARE(Program(u"relaydeck-cli"_s, flags + sim.naming(u"add Bench"_s)).finish(), 0);
        Program serve(u"relaydeck-cli"_s, flags + QStringList{u"serve"_s});
        QVERIFY(serve.waitForOutput(u"online"_s));
        const QByteArray digest = QCryptographicHash::hash(
            QFileInfo(sim.port()).canonicalFilePath().toUtf8(), QCryptographicHash::Sha256);
        const QString conversation = sample(u"release-0.1/socket.txt"_s)
                                         .replace(u"PORT"_s, sim.port())
                                         .replace(u"WORKSPACE"_s, workspace)
                                         .replace(u"PID"_s, QString::number(serve.processId()));
        for (const QString &exchange : conversation.split(u"> "_s, Qt::SkipEmptyParts)) {
            QLocalSocket socket;
            socket.connectToServer(qEnvironmentVariable("XDG_RUNTIME_DIR") + u"/relaydeck/"_s
                                   + QString::fromLatin1(digest.toHex().left(16)));
            socket.write(exchange.section(u'\n', 0, 0).toUtf8() + '\n');
            VERIFY_SOON(socket.state() == QLocalSocket::UnconnectedState);
            QCOMPARE(QString::fromUtf8(socket.readAll()),
                     exchange.section(u'\n', 1).remove(u"< "_s));
        }
    }
};

const bool firstRelease = registered<FirstRelease>();

} // namespace relaydeck::test

#include "firstrelease.moc"
