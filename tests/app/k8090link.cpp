// A K8090 on a line that misbehaves, through a real QSerialPort.

#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class K8090Link : public QObject
{
    Q_OBJECT

private slots:
    void connectsDespite_data()
    {
        QTest::addColumn<QString>("fault");
        for (const char *fault :
             {"split", "stray-bytes", "lost-reply", "lost-request", "lossy", "drop-fast", "echo"})
            QTest::newRow(fault) << QString::fromLatin1(fault);
    }
    void connectsDespite()
    {
        QFETCH(QString, fault);
        Rig rig;
        rig.control(u"press 3"_s);
        rig.clock.advance(1s);
        rig.control(u"fault "_s + fault);
        VERIFY_OK(rig.run(u"status"_s));
        QCOMPARE(rig.state().relaysOn().toText(), u"3");
        QCOMPARE(rig.state().relay(2).certainty, Certainty::Confirmed);
        QCOMPARE(rig.state().settings().value(u"timer.8.delay"_s), 5000);
        QCOMPARE(rig.state().firmware(), u"2010 week 6");
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
    }

    void connectingOnlyAsks()
    {
        Rig rig;
        rig.device().start();
        QVERIFY(rig.waitFor(LinkState::Online));
        QCOMPARE(rig.takeSent(), u"04 18 00 00 00 E4 0F");
        QCOMPARE(rig.events.first(), u"link 0 online unknown");
        QCOMPARE(rig.events.at(1), u"relay 1 off connect");
    }

    void tenQueuedPulsesAreTenFrames()
    {
        Rig rig;
        rig.connect();
        QList<Reply> replies;
        for (int pulse = 0; pulse < 10; ++pulse)
            replies.append(rig.start(u"pulse 5 3s"_s));
        for (const Reply &reply : std::as_const(replies))
            VERIFY_OK(rig.finish(reply));
        QCOMPARE(rig.takeSent().count(u"04 41 10 00 03 A8 0F"), 10);
    }

    void tenPulsesInAScriptAreTenPulses_data()
    {
        QTest::addColumn<QString>("length");
        QTest::newRow("by the board") << u"1s"_s;
        QTest::newRow("by the computer") << u"100ms"_s;
    }
    void tenPulsesInAScriptAreTenPulses()
    {
        QFETCH(QString, length);
        Rig rig;
        VERIFY_OK(rig.runScript(u"repeat 10\npulse 1 %1\nend"_s.arg(length)));
        rig.clock.advance(2s);
        QCOMPARE(rig.switches.count(u"relay 1 on"), 10);
        QCOMPARE(rig.switches.count(u"relay 1 off"), 10);
    }

    void twoQuickModeChangesKeepTheOtherButtons()
    {
        Rig rig;
        rig.control(u"fault drop-fast"_s);
        const Reply first = rig.start(u"config button.1.mode momentary"_s);
        const Reply second = rig.start(u"config button.2.mode timed"_s);
        VERIFY_OK(rig.finish(first));
        VERIFY_OK(rig.finish(second));
        const QString sent = rig.takeSent();
        QCOMPARE(sent.mid(sent.lastIndexOf(u"04 21"), 20), u"04 21 01 FC 02 DC 0F");
    }

    void aSecondOnIsConfirmedByAsking()
    {
        Rig rig;
        rig.connect();
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(rig.takeSent(), u"04 11 01 00 00 EA 0F");
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(rig.takeSent(), u"04 11 01 00 00 EA 0F 04 18 00 00 00 E4 0F");
    }

    void anEventIsNotTakenForTheReply()
    {
        Rig rig;
        rig.simulator.setLatency(100ms);
        rig.device().start();
        rig.clock.advance(10ms);
        rig.inject(hex("04 51 10 00 00 9B 0F"));
        QCOMPARE(rig.state().link(), LinkState::Connecting);
        rig.clock.advance(100ms);
        QCOMPARE(rig.state().link(), LinkState::Online);
    }

    void theLastCommandLeavesBeforeThePortCloses()
    {
        Rig rig;
        rig.connect();
        rig.start(u"on 1-3"_s);
        rig.start(u"off 2"_s);
        rig.start(u"off 3"_s);
        rig.clock.advance(1ms);
        rig.removeBoard();
        QCOMPARE(rig.simulator.relays().toText(), u"1");
    }

    void comesBackAfter_data()
    {
        QTest::addColumn<QString>("loss");
        QTest::addColumn<QString>("cure");
        QTest::newRow("an unplug") << u"unplug"_s << u"replug"_s;
        QTest::newRow("silence") << u"fault silence"_s << u"fault none"_s;
    }
    void comesBackAfter()
    {
        QFETCH(QString, loss);
        QFETCH(QString, cure);
        Rig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        for (int round = 0; round < 20; ++round) {
            rig.control(loss);
            QVERIFY(rig.waitFor(LinkState::Offline));
            QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);
            VERIFY_FAILS(rig.run(u"on 2"_s), 3, rig.port());
            rig.clock.advance(round * 3s);
            rig.control(cure);
            QVERIFY(rig.waitFor(LinkState::Online));
            QCOMPARE(rig.state().relay(0).certainty, Certainty::Confirmed);
        }
        QCOMPARE(rig.switches, {u"relay 1 on"_s}); // What failed was never replayed.
    }

    void aPowerCycleIsNoticed()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.control(u"power-cycle"_s);
        rig.clock.advance(3s);
        QCOMPARE(rig.events.last(), u"relay 1 off unknown");
    }

    void aLossDoesNotToggleTwice_data()
    {
        QTest::addColumn<QString>("fault");
        QTest::newRow("reply") << u"lost-reply"_s;
        QTest::newRow("request") << u"lost-request"_s;
    }
    void aLossDoesNotToggleTwice()
    {
        QFETCH(QString, fault);
        Rig rig;
        rig.connect();
        rig.control(u"fault "_s + fault);
        VERIFY_OK(rig.run(u"toggle 3"_s));
        QCOMPARE(rig.takeSent().count(u"04 14 04 00 00 E4 0F"), 1);
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
    }

    void aCardThatDropsFastFramesIsSlowedDownFor()
    {
        Rig rig;
        rig.control(u"fault drop-fast"_s);
        VERIFY_OK(rig.runScript(u"repeat 10\non 1\noff 1\nend"_s));
        QCOMPARE(rig.switches.size(), 20);
        QVERIFY(rig.takeSent().count(u"04 11") <= 12);
    }

    void setIsNotFooledByAnUnseenPowerCut()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"on 5,6"_s));
        rig.control(u"power-cycle"_s);
        VERIFY_OK(rig.run(u"set 6"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"6");
    }

    void setIsNotConfirmedByAButtonsLateReport()
    {
        Rig rig;
        rig.connect();
        for (const QString &line :
             {u"fault silence"_s, u"press 2"_s, u"press 1"_s, u"fault silence off"_s})
            rig.control(line);
        const Reply set = rig.start(u"set 2"_s);
        rig.clock.advance(10ms);
        QCOMPARE(rig.simulator.relays().toText(), u"1, 2");
        rig.inject(hex("04 50 02 02 00 A8 0F 04 51 00 02 00 A9 0F"));
        VERIFY_OK(rig.finish(set));
        QCOMPARE(rig.simulator.relays().toText(), u"2");
    }

    void aButtonIsNotTakenForTheStartOfALostPulse()
    {
        Rig rig;
        rig.connect();
        rig.control(u"fault lost-request"_s);
        const Reply pulse = rig.start(u"pulse 1 2s"_s);
        rig.clock.advance(10ms);
        rig.control(u"press 1"_s);
        VERIFY_OK(rig.finish(pulse));
        rig.clock.advance(3s);
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
    }
};

const bool k8090Link = registered<K8090Link>();

} // namespace relaydeck::test

#include "k8090link.moc"
