// What both addressed protocols must survive on one line.

#include "app/boards/scan.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QStandardPaths>
#include <QTcpServer>

namespace relaydeck::test {

class SharedLine : public QObject
{
    Q_OBJECT

    static QString type()
    {
        QFETCH_GLOBAL(QString, boardType);
        return boardType;
    }
    /// The first, second and third board on the line.
    static Rig::Options at(int place)
    {
        QFETCH_GLOBAL(QString, addresses);
        return {{addressKey, addresses.mid(place, 1)}};
    }

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<QString>("boardType");
        QTest::addColumn<QString>("addresses");
        QTest::newRow("relay55") << u"relay55"_s << u"129"_s;
        QTest::newRow("bv4111") << u"bv4111"_s << u"dez"_s;
    }

    void worksDespite_data()
    {
        QTest::addColumn<QString>("fault");
        for (const char *fault :
             {"echo", "split", "stray-bytes", "lost-request", "lost-reply", "late-reply", "lossy"})
            QTest::newRow(fault) << QString::fromLatin1(fault);
    }
    void worksDespite()
    {
        QFETCH(QString, fault);
        Rig rig(type());
        rig.control(u"fault "_s + fault);
        VERIFY_OK(rig.runScript(u"status\non 3,5\ntoggle 5\nstatus"_s));
        QCOMPARE(rig.switches.join(u','), u"relay 3 on,relay 5 on,relay 5 off");
        QCOMPARE(rig.state().relaysOn().toText(), u"3");
        QCOMPARE(rig.state().relay(2).certainty, Certainty::Confirmed);
    }

    void anEchoIsNoBoard()
    {
        Rig rig(type());
        rig.control(u"fault echo"_s);
        rig.control(u"fault silence"_s);
        VERIFY_FAILS(rig.run(u"set 1"_s), 3, u"only echoes");
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Unknown);
    }

    void aNeighboursReplyIsNotOurs()
    {
        Rig rig(type());
        rig.connect();
        rig.control(u"fault silence"_s);
        const Reply reply = rig.start(u"on 3"_s);
        for (int copy = 0; copy < 2; ++copy) {
            rig.clock.advance(5ms);
            rig.inject(type() == u"relay55" ? hex("22 02 12 00 00 00 04 3A") : QByteArray("0\6\6"));
        }
        VERIFY_FAILS(rig.finish(reply), 3, u"No answer");
        QVERIFY(!rig.state().relay(2).isOn());
    }

    void anUnplugBetweenCommandAndReplyIsNotReplayed()
    {
        Rig rig(type());
        rig.connect();
        const Reply reply = rig.start(u"toggle 3"_s);
        QVERIFY(rig.clock.advanceUntil([&] { return !rig.switches.isEmpty(); }));
        rig.control(u"unplug"_s);
        VERIFY_FAILS(rig.finish(reply), 3, u"unplugged");
        rig.control(u"replug"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        QVERIFY(rig.state().relay(2).isOn());
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
    }

    void aDeadBoardDoesNotStarveTheOthers()
    {
        Rig rig(type(), at(0));
        rig.addSimulated(at(2));
        Device *dead = *rig.addBoard(u"Dead"_s, at(1));
        VERIFY_OK(rig.addBoard(u"Third"_s, at(2)));
        VERIFY_FAILS(rig.run(u"all-off"_s), 3, u"Dead: No answer");
        rig.events.clear();
        for (int round = 0; round < 40; ++round) {
            const Instant start = rig.clock.now();
            VERIFY_OK(rig.run(u"toggle Bench/1,Third/2"_s));
            QVERIFY(rig.clock.now() - start < 1s);
            rig.clock.advance(370ms);
        }
        QCOMPARE(rig.switches.size(), 80);
        QCOMPARE(rig.events.filter(u"relay"_s).size(), 80);
        QCOMPARE(rig.state().link(), LinkState::Online);
        QVERIFY(dead->state().link() != LinkState::Online);
    }

    void aPortTakesOneProtocolAndEachAddressOnce()
    {
        Rig rig(type(), at(0));
        rig.connect();
        VERIFY_FAILS(rig.add({.type = u"k8090"_s, .port = rig.host.terminal().path()}), 2,
                     u"two protocols");
        VERIFY_FAILS(rig.scan({.type = type() == u"bv4111" ? u"relay55"_s : u"bv4111"_s,
                               .port = rig.port()}),
                     2, u"two protocols");
        VERIFY_FAILS(rig.addBoard(u"Twin"_s, at(0)), 2, u"already has that address");
    }

    void aScanFindsEveryAddressAndSwitchesNothing()
    {
        Rig rig(type(), at(0));
        rig.addSimulated(at(2));
        rig.control(u"fault echo"_s);
        const auto scan = rig.scan({.type = type(), .port = rig.port()});
        VERIFY_OK(rig.finish((*scan)->start()));
        QStringList found;
        for (const ScanFinding &finding : (*scan)->findings())
            found.append(finding.options.value(addressKey));
        QCOMPARE(found, at(0).values() + at(2).values());
        QCOMPARE(rig.switches, QStringList());
        QVERIFY(!rig.takeSent().contains(u"55 F5"));
    }

    void worksThroughSer2netAndComesBack()
    {
        SimulatorProgram sim(type());
        QTcpServer probe;
        QVERIFY(probe.listen(QHostAddress::LocalHost));
        const QString port = QString::number(probe.serverPort());
        probe.close();
        const auto serve = [&] {
            return std::make_unique<Program>(
                u"/usr/sbin/ser2net"_s,
                QStringList{
                    u"-n"_s, u"-u"_s, u"-P"_s, sim.folder.filePath(u"pid"_s), u"-Y"_s,
                    u"connection: &board#  accepter: tcp,127.0.0.1,%1#  connector: serialdev,%2,9600n81,local"_s
                        .arg(port, sim.port())});
        };
        const QStringList board{u"--type"_s, type(), u"--port"_s, u"tcp:127.0.0.1:"_s + port};
        Program watch(u"relaydeck-cli"_s, board + QStringList{u"watch"_s});
        QVERIFY(watch.waitForOutput(u"No connection"_s));
        const auto server = serve();
        QVERIFY(watch.waitForOutput(u"Relay 8"_s));
        VERIFY_CONTAINS(watch.output(), u"online");
    }
};

const bool sharedLine = registered<SharedLine>();

} // namespace relaydeck::test

#include "sharedline.moc"
