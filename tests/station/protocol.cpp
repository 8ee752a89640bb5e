// Control protocol 2, spoken in plain lines and through a RemoteBackend.

#include "app/backend/clientconnection.h"
#include "app/backend/remotebackend.h"
#include "tests/support/files.h"
#include "tests/support/rig.h"
#include "tests/support/socketpair.h"
#include "tests/support/suite.h"

#include <QJsonDocument>
#include <QSignalSpy>
#include <QTest>

namespace relaydeck::test {

class Protocol : public QObject
{
    Q_OBJECT

    struct Wired : Rig {
        Wired()
        {
            runAutomation();
            connect();
            new ClientConnection(station, ends.station.release(), &connections);
        }
        void say(const QByteArray &line)
        {
            ends.client->write(line + '\n');
            clock.advance(200ms);
        }

        SocketPair ends;
        QObject connections;
    };

    /// Whether it has all that the pattern has.
    static bool matches(const QJsonValue &value, const QJsonValue &pattern)
    {
        if (!pattern.isObject())
            return value == pattern;
        return std::ranges::all_of(pattern.toObject().keys(), [&](const QString &key) {
            return matches(value[key], pattern[key]);
        });
    }

private slots:
    void version2IsStillSpoken()
    {
        Wired rig;
        for (const QByteArray &line : sample(u"control-2.txt"_s).trimmed().toUtf8().split('\n')) {
            if (line.startsWith('>')) {
                rig.say(line.mid(2));
                continue;
            }
            QByteArray heard;
            do {
                QVERIFY2(rig.ends.client->canReadLine(), line + " after " + heard);
                heard = rig.ends.client->readLine();
            } while (!matches(QJsonDocument::fromJson(heard).object(),
                              QJsonDocument::fromJson(line.mid(2)).object()));
        }
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
    }

    void textAndNumbersAreWrittenAsJson()
    {
        QCOMPARE(encodeMessage(message::Noticed{u"\"Küche\"\\\n\x01€"_s}),
                 "{\"text\":\"\\\"Küche\\\"\\\\\\n\\u0001€\",\"type\":\"notice\"}"
                 "\n");
        const QByteArray line = encodeMessage(
            message::BoardChanged{.channels = {{ChannelId::relay(0), {.value = 0.1}},
                                               {ChannelId::relay(1), {.value = -2.5e-9}},
                                               {ChannelId::relay(2), {.value = qInf()}}},
                                  .settings = {{u"a\"b"_s, qint64(1) << 40}, {u"c"_s, -1}}});
        QVERIFY2(QJsonDocument::fromJson(line).isObject(), line);
        for (const char *part : {"\"value\":0.1}", "\"value\":-2.5e-09}", "\"value\":null}",
                                 "\"settings\":{\"a\\\"b\":1099511627776,\"c\":-1}"})
            QVERIFY2(line.contains(part), line);
    }

    void aBadMessageIsRefusedAndSwitchesNothing_data()
    {
        QTest::addColumn<QString>("lines");
        const QString call =
            u"{'type':'hello'}\n{'type':'call','request':{'type':'execute','command':{'type':'toggle','relays':[%1]}}}"_s;
        QTest::newRow("one JSON object") << u"on 1"_s;
        QTest::newRow("The first message") << call.section(u'\n', 1).arg(u""_s);
        QTest::newRow("protocol 2, not 3") << u"{'type':'hello','version':3}"_s;
        QTest::newRow("numbers") << call.arg(u"{'board':'bench','numbers':[0]}"_s);
        QTest::newRow("has no channel 9") << call.arg(u"{'board':'bench','numbers':[1,9]}"_s);
        QTest::newRow("the limit is 4 MiB") << QString(0x40'0001, u'x');
    }

    void aBadMessageIsRefusedAndSwitchesNothing()
    {
        QFETCH(QString, lines);
        Wired rig;
        rig.say(lines.replace(u'\'', u'"').toUtf8());
        VERIFY_CONTAINS(QString::fromUtf8(rig.ends.client->readAll()),
                        QString::fromLatin1(QTest::currentDataTag()));
        QCOMPARE(rig.switches, QStringList());
    }

    void aClientThatFallsBehindIsToldAndGetsAFreshSnapshot()
    {
        Wired rig;
        QLocalSocket &socket = *rig.ends.client;
        RemoteBackend client(rig.clock);
        VERIFY_OK(rig.finish(client.attach(std::move(rig.ends.client), {})));
        const QSignalSpy notices(&client, &Backend::noticed);
        socket.setReadBufferSize(1);
        for (int count = 0; count < 1000; ++count)
            emit rig.station.happened({.detail = QString(10'000, u'x')});
        VERIFY_OK(rig.run(u"on 2"_s));
        QVERIFY(rig.connections.findChild<QLocalSocket *>()->bytesToWrite()
                < ClientConnection::backlogLimit + 20'000);

        socket.setReadBufferSize(0);
        QVERIFY(rig.clock.advanceUntil(
            [&] { return client.boards().first()->state().relay(1).isOn(); }));
        VERIFY_CONTAINS(notices.first().first().toString(),
                        QRegularExpression(u"Events missed: 5\\d\\d"_s));
    }

    void framesGoOnlyToAClientThatWantsThem()
    {
        Wired rig;
        RemoteBackend client(rig.clock);
        VERIFY_OK(rig.finish(client.attach(std::move(rig.ends.client), {})));
        int frames = 0;
        connect(&client, &Backend::traffic, this, [&frames] { ++frames; });
        for (const bool wanted : {false, true}) {
            client.wantFrames(this, wanted);
            VERIFY_OK(rig.finish(client.execute(command::Status())));
            QCOMPARE(frames > 0, wanted);
        }
    }

    void aSilentClientOnAnotherComputerIsDroppedWithItsScript()
    {
        Wired rig;
        rig.say(R"({"type":"hello","isOnOtherComputer":true})");
        rig.say(
            R"({"type":"call","id":1,"request":{"type":"run-script","text":"on 1\nwait 14s\non 3"}})");
        rig.clock.advance(6s);
        rig.say(R"({"type":"ping"})");
        rig.clock.advance(6s);
        QCOMPARE(rig.connections.children().size(), 1);
        rig.clock.advance(10s);
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void afterAShortOutageOnlyAllOffStillRuns()
    {
        Wired rig;
        VERIFY_OK(rig.run(u"on 2"_s));
        RemoteBackend client(rig.clock);
        VERIFY_OK(rig.finish(client.attach(std::move(rig.ends.client), {}, {.longestDelay = 2s})));
        auto *stationEnd = rig.connections.findChild<QLocalSocket *>();
        stationEnd->blockSignals(true);
        const QSignalSpy announcements(&client, &Backend::switchingAllOff);
        const Reply allOff = client.execute(command::AllOff());
        QCOMPARE(announcements.size(), 1);
        const Reply click = client.execute(command::Switch{{{u"bench"_s, RelayMask(1)}}, true});
        rig.clock.advance(3s);
        stationEnd->blockSignals(false);
        emit stationEnd->readyRead();
        VERIFY_FAILS(rig.finish(click), 3, u"too late");
        VERIFY_OK(rig.finish(allOff));
        QCOMPARE(rig.switches, (QStringList{u"relay 2 on"_s, u"relay 2 off"_s}));
    }

    void aClientThatWantsNoBoardsCanStillSwitchAllOff()
    {
        Wired rig;
        VERIFY_OK(rig.run(u"on 2"_s));
        RemoteBackend client(rig.clock);
        const QSignalSpy events(&client, &Backend::happened);
        VERIFY_OK(rig.finish(client.attach(std::move(rig.ends.client), {.wantsBoards = false})));
        VERIFY_OK(rig.finish(client.execute(command::AllOff())));
        QVERIFY(rig.simulator.relays().none());
        QVERIFY(client.boards().isEmpty() && events.isEmpty());
    }

    void aLineThatTricklesIsNotDead()
    {
        ManualClock clock;
        SocketPair ends;
        RemoteBackend client(clock);
        const Reply ready = client.attach(std::move(ends.client), {});
        for (const char byte : QByteArray(R"({"type":"ready","version":2})") + '\n') {
            ends.station->write(&byte, 1);
            clock.advance(1s);
        }
        QVERIFY(ready.isFinished());
        VERIFY_OK(ready.result());
    }

    void aCommandThatWasReportedAsFailedNeverRuns()
    {
        Wired rig;
        RemoteBackend client(rig.clock);
        VERIFY_OK(rig.finish(client.attach(std::move(rig.ends.client), {})));
        // The station has been stopped, with the request in its socket.
        auto *stationEnd = rig.connections.findChild<QLocalSocket *>();
        stationEnd->blockSignals(true);
        VERIFY_FAILS(
            rig.finish(client.execute(command::Switch{{{u"bench"_s, RelayMask(1)}}, true})), 3,
            u"connection was lost");
        QCOMPARE(client.boards().first()->state().relay(0).certainty, Certainty::Stale);
        stationEnd->blockSignals(false);
        QVERIFY(stationEnd->canReadLine());
        emit stationEnd->readyRead();
        rig.clock.advance(1s);
        QCOMPARE(rig.switches, QStringList());
    }
};

const bool protocol = registered<Protocol>();

} // namespace relaydeck::test

#include "protocol.moc"
