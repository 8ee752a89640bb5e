#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class Bv4111 : public QObject
{
    Q_OBJECT

    const QString m_type = u"bv4111"_s;

    static void addBehaviours()
    {
        QTest::addColumn<QString>("faults");
        for (const char *faults :
             {"none", "sticky-timers", "firmware-2012", "firmware-2012 sticky-timers"})
            QTest::newRow(faults) << QString::fromLatin1(faults);
    }
    static void applyBehaviour(Rig &rig)
    {
        QFETCH(QString, faults);
        for (const QString &fault : faults.split(u' '))
            rig.control(u"fault "_s + fault);
    }

private slots:
    void connectingOnlyAsks()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.takeSentText(), u"9999999999965535|||dD|di|dR12,2|di|dr3|dc1,0|di|");
        QCOMPARE(rig.state().relay(2).certainty, Certainty::Confirmed);
    }

    void aCommandThatAnUnplugHasCutOffIsNotFinished_data() { addBehaviours(); }
    void aCommandThatAnUnplugHasCutOffIsNotFinished()
    {
        for (const QByteArray command : {"da1,0", "da1,500", "dW1,101"}) {
            for (qsizetype length = 1; length <= command.size(); ++length) {
                Rig rig(m_type);
                applyBehaviour(rig);
                rig.connect();
                rig.simulator.receive(command.first(length));
                rig.restart();
                VERIFY_OK(rig.run(u"status"_s));
                rig.clock.advance(70s);
                rig.control(u"power-cycle"_s);
                rig.clock.advance(10s);
                VERIFY_OK(rig.run(u"status"_s));
                QCOMPARE(rig.switches, QStringList());
            }
        }
    }

    void theOldFirmwareIsUnknownUntilWritten()
    {
        Rig rig(m_type);
        rig.control(u"fault firmware-2012"_s);
        VERIFY_FAILS(rig.run(u"toggle 3"_s), 4, u"cannot be toggled");
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.state().relay(2).certainty, Certainty::Assumed);
        QCOMPARE(rig.state().relay(3).certainty, Certainty::Unknown);
        VERIFY_OK(rig.run(u"toggle 3"_s));
        VERIFY_OK(rig.run(u"on 3"_s));
        rig.control(u"power-cycle"_s);
        rig.clock.advance(5s);
        QCOMPARE(rig.state().relay(2).certainty, Certainty::Stale);
    }

    void aPulseUsesTheStoredScale()
    {
        Rig rig(m_type);
        rig.simulator.receive("dW12,232\rdW13,3\rdC\r");
        VERIFY_OK(rig.run(u"pulse 1 2min"_s));
        VERIFY_CONTAINS(rig.takeSentText(), u"da1,0|da0,120|");
        const Reply odd = rig.start(u"pulse 2 1.5s"_s);
        rig.clock.advance(500ms);
        VERIFY_CONTAINS(rig.takeSentText(), u"db1,0|db0,3|");
        QCOMPARE(rig.state().relay(1).countdown()->keeper, Timekeeper::Computer);
        VERIFY_OK(rig.finish(odd));
        rig.clock.advance(2min);
        QCOMPARE(rig.events.last(), u"relay 1 off timer");
        QVERIFY(!rig.takeSentText().contains(u'W'));
    }

    void aDelayIsTimedByTheBoard_data() { addBehaviours(); }
    void aDelayIsTimedByTheBoard()
    {
        Rig rig(m_type);
        applyBehaviour(rig);
        VERIFY_OK(rig.run(u"on 1 --after 3s"_s));
        VERIFY_CONTAINS(rig.takeSentText(), u"da1,3000|");
        QCOMPARE(rig.switches, QStringList());
        QVERIFY(rig.state().relay(0).countdown()->switchesOn);
        rig.clock.advance(3200ms);
        QCOMPARE(rig.events.last(), u"relay 1 on timer");
        QVERIFY(!rig.state().relay(0).countdown());
    }

    void allOffDefeatsWhatAnotherProgramLeft_data() { addBehaviours(); }
    void allOffDefeatsWhatAnotherProgramLeft()
    {
        Rig rig(m_type);
        applyBehaviour(rig);
        rig.simulator.receive("\r\rda1,0\rde1,5000\rdh1,9000\r");
        VERIFY_OK(rig.run(u"status"_s));
        QVERIFY(rig.state().relay(4).countdown());
        VERIFY_OK(rig.run(u"all-off"_s));
        rig.clock.advance(10s);
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void onDuringAPulseStaysOn_data() { addBehaviours(); }
    void onDuringAPulseStaysOn()
    {
        Rig rig(m_type);
        applyBehaviour(rig);
        VERIFY_OK(rig.runScript(u"pulse 1 2s\non 1\nwait 5s"_s));
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void aPulseCutOffHalfWayIsStillEnded()
    {
        Rig rig(m_type);
        rig.connect();
        const Reply reply = rig.start(u"pulse 1 5s"_s);
        QVERIFY(rig.clock.advanceUntil([&] { return !rig.switches.isEmpty(); }));
        rig.control(u"unplug"_s);
        VERIFY_FAILS(rig.finish(reply), 3, u"unplugged");
        rig.control(u"replug"_s);
        rig.clock.advance(6s);
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void aLateAckIsNotCreditedToTheNextCommand()
    {
        Rig rig(m_type);
        rig.control(u"fault firmware-2012"_s);
        VERIFY_OK(rig.run(u"off 1,2"_s));
        rig.control(u"fault late-reply"_s);
        const Reply first = rig.start(u"on 1"_s);
        VERIFY_OK(rig.finish(first));
        rig.control(u"fault lost-request"_s);
        VERIFY_OK(rig.run(u"on 2"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"1, 2");
        VERIFY_CONTAINS(rig.takeSentText(), u"da1,0|dD|da1,0|");
    }

    void anEmptyFirstAnswerIsAskedAgain()
    {
        Rig rig(m_type);
        rig.control(u"fault empty-first-query"_s);
        VERIFY_OK(rig.run(u"status"_s));
        VERIFY_CONTAINS(rig.takeSentText(), u"dD|dD|di|");
    }

    void theSpeedIsFound()
    {
        Rig rig(m_type);
        rig.simulator.receive("dW4,5\rdC\r");
        rig.control(u"fault strict-speed"_s);
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(rig.host.terminal().speed(), 19200);
    }

    void anRs232BoardIsInvertedOnceAfterEachReset()
    {
        Rig rig(m_type, {{u"inverted"_s, u"on"_s}});
        rig.control(u"fault rs232"_s);
        VERIFY_OK(rig.run(u"status"_s));
        QCOMPARE(rig.takeSentText().count(u"dI|"), 1);
        rig.restart({{u"inverted"_s, u"on"_s}});
        VERIFY_OK(rig.run(u"do restart"_s));
        QCOMPARE(rig.takeSentText().count(u"dI|"), 1);
    }

    void aChangedBoardIsFoundAgain_data()
    {
        QTest::addColumn<QString>("write");
        QTest::addColumn<QString>("next");
        QTest::newRow("address f") << u"dW1,102|"_s << u"fa1,0|"_s;
        QTest::newRow("speed 9600 --yes") << u"dW4,3|"_s << u"da1,0|"_s;
        QTest::newRow("ack 62 --yes") << u"dW2,62|"_s << u"da1,0|"_s;
        QTest::newRow("nack 33 --yes") << u"dW3,33|"_s << u"da1,0|"_s;
        QTest::newRow("eol 10 --yes") << u"dW6,10|"_s << u"da1,0\n"_s;
        QTest::newRow("timer.scale 1000") << u"dW13,3|"_s << u"da1,0|"_s;
        QTest::newRow("polarity active-high --yes") << u"dW14,0|"_s << u"da1,0|"_s;
        QTest::newRow("error-text off") << u"dW5,0|"_s << u"da1,0|"_s;
        QTest::newRow("multi on") << u"dW7,1|"_s << u"da1,0|"_s;
    }
    void aChangedBoardIsFoundAgain()
    {
        QFETCH(QString, write);
        QFETCH(QString, next);
        Rig rig(m_type);
        rig.control(u"fault strict-speed"_s);
        VERIFY_OK(rig.run(u"config "_s + QString::fromLatin1(QTest::currentDataTag())));
        VERIFY_CONTAINS(rig.takeSentText(), write);
        VERIFY_OK(rig.run(u"on 1"_s));
        VERIFY_CONTAINS(rig.takeSentText(), next);
        VERIFY_OK(rig.run(u"do factory-reset --yes"_s));
        QCOMPARE(rig.device().config().options, Rig::Options({{addressKey, u"d"_s}}));
    }

    void whatCouldCutOffOrSwitchIsRefused()
    {
        Rig rig(m_type);
        rig.addSimulated({{addressKey, u"e"_s}});
        VERIFY_FAILS(rig.run(u"config address 96"_s), 2, u"a to z");
        VERIFY_FAILS(rig.run(u"config ack 48 --yes"_s), 2, u"has a meaning");
        VERIFY_FAILS(rig.run(u"config ack 21 --yes"_s), 2, u"must all differ");
        VERIFY_FAILS(rig.run(u"config polarity active-high"_s), 2, u"flips every output");
        VERIFY_FAILS(rig.run(u"do eeprom-write 1 0"_s), 2, u"changed by name");
        VERIFY_FAILS(rig.run(u"config address e"_s), 4, u"already has");
        VERIFY_OK(rig.run(u"on 1"_s));
        VERIFY_FAILS(rig.run(u"config timer.scale 10"_s), 4, u"Relay 1 is on");
        QVERIFY(!rig.takeSentText().contains(u'W'));
    }

    void aWrongAckByteIsNamed()
    {
        Rig rig(m_type, {{u"ack"_s, u"62"_s}});
        rig.restart();
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"ack=62");
    }

    void theEepromIsATable()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"do eeprom-write 255 77"_s));
        const Outcome outcome = rig.run(u"do eeprom"_s);
        VERIFY_OK(outcome);
        QCOMPARE(outcome->table[1].mid(0, 5).join(u' '), u"0: 0 100 6 21");
        QCOMPARE(outcome->table.last().last(), u"77");
    }

    void aDelayDoesNotReplaceTheEndOfAPulse()
    {
        Rig rig(u"bv4111"_s);
        VERIFY_OK(rig.run(u"pulse 1 5s"_s));
        VERIFY_OK(rig.run(u"on 1 --after 30s"_s));
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off,relay 1 on");
    }

    void theFactorysOtherEndOfLineIsNotTakenLiterally()
    {
        Rig rig(u"bv4111"_s);
        rig.simulator.receive("dW6,252\r");
        rig.clock.advance(10ms);
        VERIFY_OK(rig.run(u"config timer.scale 10"_s));
        QVERIFY(!rig.device().config().options.contains(u"eol"_s));
    }

    void anOldBoardThatMissesOneRequestMayHaveRestarted()
    {
        Rig rig(u"bv4111"_s);
        rig.control(u"fault firmware-2012"_s);
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.control(u"power-cycle"_s);
        rig.simulator.receive("\r"); // A neighbour's traffic helps it to find the speed.
        rig.clock.advance(5s);
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);
    }

    void aLateIdIsNotTakenForATimer()
    {
        Rig rig(u"bv4111"_s);
        rig.connect();
        rig.control(u"fault silence"_s);
        const Reply reply = rig.start(u"on 1"_s);
        QVERIFY(rig.clock.advanceUntil([&rig, sent = QString()]() mutable {
            return (sent += rig.takeSentText()).endsWith(u"dD|dD|");
        }));
        rig.control(u"fault none"_s);
        rig.inject("4111\x06");
        rig.inject("4111\x06");
        VERIFY_OK(rig.finish(reply));
        QCOMPARE(rig.takeSentText(), u"dr1|da1,0|di|");
    }

    void aLateIdDoesNotShowThatALaterAckIsLost()
    {
        Rig rig(u"bv4111"_s);
        rig.control(u"fault firmware-2012"_s);
        VERIFY_OK(rig.run(u"off 1"_s));
        rig.takeSentText();
        rig.control(u"fault silence"_s);
        QString sent;
        const auto sends = [&](const QString &end) {
            return rig.clock.advanceUntil(
                [&] { return (sent += rig.takeSentText()).endsWith(end); });
        };
        for (const QString &polls : {u"dD|dD|"_s, u"dD|dD|dD|"_s}) {
            QVERIFY(sends(polls));
            rig.inject("4111\x06");
        }
        rig.start(u"on 1"_s);
        QVERIFY(sends(u"da1,0|dD|"_s));
        rig.inject("4111\x06"); // The answer to the question before the command.
        rig.clock.advance(20ms);
        QCOMPARE(rig.takeSentText(), u"dD|");
    }

    void aBoardThatNoiseHasInvertedComesBack()
    {
        Rig rig(u"bv4111"_s);
        rig.connect();
        rig.simulator.receive("dI\r");
        QVERIFY(rig.waitFor(LinkState::Offline));
        QVERIFY(rig.waitFor(LinkState::Online));
    }

    void aRefusedHandshakeIsTriedAgain()
    {
        Rig rig(u"bv4111"_s);
        rig.device().start();
        for (int refusal = 0; refusal < 2; ++refusal) {
            QVERIFY(
                rig.clock.advanceUntil([&rig] { return rig.takeSentText().contains(u"dR12,2|"); }));
            if (refusal == 0)
                rig.control(u"fault silence"_s);
            rig.inject("Error5\x15");
        }
        rig.control(u"fault none"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
    }
};

const bool bv4111Board = registered<Bv4111>();

} // namespace relaydeck::test

#include "bv4111.moc"
