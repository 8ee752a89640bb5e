// What release 0.2 stored and answered, as its own programs wrote it to tests/samples/release-0.2.
// Users' files and scripts rest on this, so these tests use only the real programs and never
// change.

#include "tests/support/broker.h"
#include "tests/support/released.h"

#include <QCryptographicHash>

namespace relaydeck::test {

class SecondRelease : public QObject
{
    Q_OBJECT

    std::optional<ReleasedFiles> m_files;

    QString shell(const QString &script) const { return m_files->shell(script); }

    QStringList onWorkspace(const QString &name, const QString &words) const
    {
        return QStringList{u"--workspace"_s, m_files->path(name)} + words.split(u' ');
    }

    static QJsonObject jsonOf(const QString &text)
    {
        return QJsonDocument::fromJson(text.toUtf8()).object();
    }

    /// A null in the pattern stands for any value.
    static bool matches(const QJsonValue &value, const QJsonValue &pattern)
    {
        if (!pattern.isObject())
            return pattern.isNull() ? !value.isUndefined() : value == pattern;
        return std::ranges::all_of(pattern.toObject().keys(), [&](const QString &key) {
            return matches(value[key], pattern[key]);
        });
    }

private slots:
    void init() { m_files.emplace(u"release-0.2"_s); }
    void cleanup() { shell(u"cli quit"_s); }

    void eachVerbKeepsItsExitCodeAndItsKeys() { m_files->verifyAnswers(); }

    void theWorkspaceLosesNothingInASave() { m_files->verifyASaveLosesNothing(); }

    // Its port is stored as a relative path, and its board is written whole.
    void theJournalOfACrashIsSentWithTheLastWrittenState()
    {
        SimulatorProgram sim(u"relay55"_s, {u"--fault"_s, u"only-13h"_s});
        QCOMPARE(Program(u"relaydeck-cli"_s, sim.naming(u"--option kind=13h set 2,3,7"_s)).finish(),
                 0);
        shell(u"export XDG_DATA_HOME=$PWD; mkdir relaydeck; mv last-written relaydeck\n"
              "ln -s %1 port\n"
              "relaydeck-cli --workspace crash.json serve &\n"
              "for _ in {1..200}; do test -e crash.journal.json && sleep 0.1; done\n"
              "kill $!; wait"_s.arg(sim.port()));
        QVERIFY(sim.program.waitForOutput(u"relay 2 off\nrelay 3 off\n"_s));
        QVERIFY(!sim.program.output().contains(u"relay 7 off"));
    }

    // One rule's level is passed, and another's relay has been off for long enough.
    void openingItsWorkspaceSwitchesNothingOn()
    {
        QCOMPARE(shell(u"timeout 3 relaydeck-cli --workspace bench.json serve >serve.log 2>&1\n"
                       "grep -c 'Link *online' serve.log"_s),
                 u"4\n");
        const QString before = sample(u"release-0.2/history.csv"_s);
        QCOMPARE(shell(u"cli history --csv"_s).count(u",on,"), before.count(u",on,"));
    }

    void theHistoryReadsWholeWithItsPendingEventsAndGoesOn()
    {
        const QString events = sample(u"release-0.2/history.csv"_s);
        QCOMPARE(shell(u"cli history --csv"_s), events);
        QCOMPARE(shell(u"cli on Bench/7"_s), u"");
        QVERIFY(shell(u"cli history --csv"_s).startsWith(events));
        VERIFY_CONTAINS(shell(u"cli history --use --json"_s),
                        uR"("name":"Pump","number":1,"onMs":320,"operations":2)");
    }

    void theLatestRunsAreListed()
    {
        const QString listed = shell(u"cli rules list; cli sequence list"_s);
        QCOMPARE(listed.count(u"last 20"), 3);
        QCOMPARE(listed.count(u", test, done"), 1);
    }

    void theCaptureAndTheSavedSettingsReadWhole()
    {
        QCOMPARE(shell(u"cli decode capture.log"_s).count(u'\n'), 24);
        const QJsonObject saved = jsonOf(sample(u"release-0.2/card.json"_s));
        QCOMPARE(shell(u"cli settings load card.json --board Bench >/dev/null; echo $?"_s), u"0\n");
        shell(u"cli settings save again.json --board Bench"_s);
        QVERIFY(matches(jsonOf(shell(u"cat again.json"_s)), saved));
    }

    void theJournalOfACrashIsRead()
    {
        const QString listed = shell(u"relaydeck-cli --workspace crash.json activities"_s);
        VERIFY_CONTAINS(listed, u"Relay 3 off at its longest time on");
        VERIFY_CONTAINS(listed, u"Relay 2, Relay 3 off after its pulse");
    }

    void theMqttSettingsOpen()
    {
        const QByteArray digest = QCryptographicHash::hash(
            QFileInfo(m_files->path(u"bench.json"_s)).canonicalFilePath().toUtf8(),
            QCryptographicHash::Sha256);
        const QString said =
            shell(u"export XDG_CONFIG_HOME=$PWD; mkdir -p relaydeck/mqtt\n"
                  "mv mqtt-settings.json relaydeck/mqtt/%1.json\n"
                  "cli mqtt status --json"_s.arg(QString::fromLatin1(digest.toHex().left(16))));
        const QJsonObject stored{{u"url"_s, u"mqtt://127.0.0.1:1"_s},
                                 {u"user"_s, u"shed"_s},
                                 {u"state"_s, u"off"_s},
                                 {u"hasPassword"_s, true},
                                 {u"node"_s, u"shed-3f2a"_s}};
        QVERIFY2(matches(jsonOf(said).value(u"mqtt"), stored), qPrintable(said));
    }

    // A line of requests.txt has a request, " => ", the type of its response or the kind of its
    // error, and groups of keys. A line of messages.txt has the type of any other message, and its
    // groups of keys.
    void protocol2AnswersEachRequestWithItsKeys()
    {
        Program attach(u"relaydeck-cli"_s, onWorkspace(u"bench.json"_s, u"attach --start"_s));
        attach.type(uR"({"type": "hello", "version": 2})"_s);
        QHash<QString, QSet<QString>> keys;
        qsizetype read = 0;
        const auto next = [&](const QString &type) {
            while (QTest::qWaitFor([&] { return attach.output().indexOf(u'\n', read) >= 0; },
                                   20'000)) {
                const QString line = attach.output().sliced(read).section(u'\n', 0, 0);
                read += line.size() + 1;
                const QJsonObject message = jsonOf(line);
                keys[message[u"type"].toString()] += keysOf(message);
                if (message[u"type"] == type)
                    return message;
            }
            return QJsonObject();
        };
        QCOMPARE(next(u"ready"_s)[u"version"].toInt(), 2);

        for (int id = 0; const QString &line : sampleLines(u"release-0.2/requests.txt"_s)) {
            const QString request = line.section(u" => "_s, 0, 0)
                                        .replace(u"copy.json"_s, m_files->path(u"copy.json"_s));
            const QStringList expected = line.section(u" => "_s, 1).split(u' ');
            attach.type(uR"({"type": "call", "id": %1, "request": %2})"_s.arg(++id).arg(request));
            const QJsonObject answer = next(u"answer"_s);
            const QString kind =
                answer[u"response"][u"type"].toString(answer[u"error"][u"kind"].toString());
            QCOMPARE(request + kind, request + expected.first());
            QCOMPARE(request + missingKeys(keysOf(answer), expected.mid(1)), request);
        }
        for (const QString &line : sampleLines(u"release-0.2/messages.txt"_s)) {
            const QStringList words = line.split(u' ');
            QCOMPARE(words.first() + missingKeys(keys[words.first()], words.mid(1)), words.first());
        }
    }

    // A line of topics.txt has a retained topic and its payload.
    void mqttKeepsItsTopicsAndItsIds()
    {
        Mosquitto broker;
        broker.start();
        shell(u"cli rules pause; cli mqtt set %1 --node shed-3f2a"_s.arg(broker.url()));
        Program listener(u"/usr/bin/mosquitto_sub"_s,
                         {u"-p"_s, QString::number(broker.port), u"-v"_s, u"-t"_s, u"#"_s});
        const Program serve(u"relaydeck-cli"_s, onWorkspace(u"bench.json"_s, u"serve"_s));
        for (const QString &line : sampleLines(u"release-0.2/topics.txt"_s)) {
            const QString topic = line.section(u' ', 0, 0) + u' ';
            const auto isIt = [&](const QString &heard) {
                return heard == line
                       || (heard.startsWith(topic) && line.endsWith(u'}')
                           && matches(jsonOf(heard.sliced(topic.size())),
                                      jsonOf(line.sliced(topic.size()))));
            };
            QVERIFY2(QTest::qWaitFor(
                         [&] { return std::ranges::any_of(listener.output().split(u'\n'), isIt); },
                         20'000),
                     qPrintable(line));
        }

        for (const QString &command :
             {u"bench/relay/1 -m on"_s, u"bench/relay/1 -m 'pulse 2s'"_s, u"scene/night -m apply"_s,
              u"all-off -m all-off"_s, u"plant/analog-out/1 -m 7.5"_s}) {
            const qsizetype before = listener.output().count(uR"(result {"exit":0,"message":)");
            shell(u"mosquitto_pub -p %1 -t relaydeck/shed-3f2a/set/%2"_s.arg(broker.port)
                      .arg(command));
            COMPARE_SOON(listener.output().count(uR"(result {"exit":0,"message":)"), before + 1);
        }
        VERIFY_CONTAINS(listener.output(),
                        uR"("payload":"apply","topic":"relaydeck/shed-3f2a/set/scene/night"})");
    }
};

const bool secondRelease = registered<SecondRelease>();

} // namespace relaydeck::test

#include "secondrelease.moc"
