// What release 0.1 stored and answered, as its own programs wrote it to tests/samples/release-0.1.
// Users' files and scripts rest on this, so these tests use only the real programs and never
// change.

#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QCryptographicHash>
#include <QJsonArray>
#include <QJsonDocument>
#include <QLocalSocket>

namespace relaydeck::test {

class FirstRelease : public QObject
{
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;

    QString shell(const QString &script) const
    {
        return runShell(u"cli() { relaydeck-cli --workspace bench.json \"$@\"; }\n"_s + script,
                        m_folder->path());
    }

    /// Each key with its path, as in "boards/relays/state".
    static QSet<QString> keysOf(const QJsonValue &value, const QString &path = {})
    {
        QSet<QString> keys;
        for (const auto &item : value.toArray())
            keys += keysOf(item, path);
        for (const QString &key : value.toObject().keys())
            keys += keysOf(value[key], path + key + u'/') << path + key;
        return keys;
    }

private slots:
    void init()
    {
        m_folder.emplace();
        QCOMPARE(shell(u"cp -r '" SOURCES "'/tests/samples/release-0.1/* ."_s), u"");
    }

    // A line has the arguments, " => ", the exit code, and groups of keys:
    // "error/exitCode,message".
    void eachVerbKeepsItsExitCodeAndItsKeys()
    {
        for (const QString &line :
             sample(u"release-0.1/answers.txt"_s).split(u'\n', Qt::SkipEmptyParts)) {
            const QString arguments = line.section(u" => "_s, 0, 0);
            const QStringList expected = line.section(u" => "_s, 1).split(u' ');
            const QString said =
                shell(u"cli %1 --json 2>/dev/null; echo $?"_s.arg(arguments)).trimmed();
            QCOMPARE(arguments + u" => "_s + said.section(u'\n', -1),
                     arguments + u" => "_s + expected.first());
            const QSet<QString> keys =
                keysOf(QJsonDocument::fromJson(said.section(u'\n', 0, -2).toUtf8()).object());
            for (const QString &group : expected.mid(1)) {
                const QString path = group.left(group.lastIndexOf(u'/') + 1);
                for (const QString &key : group.mid(path.size()).split(u','))
                    QVERIFY2(keys.contains(path + key),
                             qPrintable(u"%1 lacks %2"_s.arg(arguments, path + key)));
            }
        }
    }

    void theWorkspaceLosesNothingInASave()
    {
        QCOMPARE(shell(u"cli rename Lamp Light; cli rename Light Lamp"_s), u"");
        QStringList lines = QString::fromUtf8(contentsOf(m_folder->filePath(u"bench.json"_s)))
                                .remove(u',')
                                .split(u'\n');
        for (const QString &line : sample(u"release-0.1/bench.json"_s).remove(u',').split(u'\n'))
            QVERIFY2(lines.removeOne(line), qPrintable(line));
    }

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
        const QString workspace = m_folder->filePath(u"socket.json"_s);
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
