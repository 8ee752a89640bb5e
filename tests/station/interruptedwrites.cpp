// A write of several frames, or one that is retried, passes the guard again before each on.

#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QTest>

namespace relaydeck::test {

class InterruptedWrites : public QObject
{
    Q_OBJECT

    static void stopAll(Rig &rig)
    {
        rig.station.activities().stop([](const Activity &) { return true; }, Error::cancelled({}));
    }

    /// Starts to switch relays 1 to 4 on, and calls `meddle` as soon as the first is on.
    static Outcome switchFourOn(Rig &rig, const std::function<void()> &meddle)
    {
        rig.connect();
        const QObject listener;
        connect(&rig.simulator, &Simulator::outputChanged, &listener, meddle,
                Qt::SingleShotConnection);
        return rig.run(u"on 1-4"_s);
    }

    static void addBoardsWithAFramePerRelay()
    {
        QTest::addColumn<Rig::Options>("options");
        QTest::newRow("lcus") << Rig::Options{{u"kind"_s, u"text"_s}, {u"relays"_s, u"4"_s}};
        QTest::newRow("modbus") << Rig::Options{{u"model"_s, u"waveshare"_s}};
        QTest::newRow("bv4111") << Rig::Options();
    }

private slots:
    void aStopEndsTheWriteAndTheBoardIsReadBack_data() { addBoardsWithAFramePerRelay(); }
    void aStopEndsTheWriteAndTheBoardIsReadBack()
    {
        QFETCH(Rig::Options, options);
        Rig rig(QString::fromLatin1(QTest::currentDataTag()), options);
        QVERIFY(!switchFourOn(rig, [&rig] { stopAll(rig); }));
        QCOMPARE(rig.state().relaysOn().toText(), u"1");
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Confirmed);
        rig.clock.advance(5s);
        QCOMPARE(rig.switches, QStringList{u"relay 1 on"_s});
    }

    void aNewLockEndsTheWrite_data() { addBoardsWithAFramePerRelay(); }
    void aNewLockEndsTheWrite()
    {
        QFETCH(Rig::Options, options);
        Rig rig(QString::fromLatin1(QTest::currentDataTag()), options);
        const Outcome outcome = switchFourOn(
            rig, [&rig] { rig.setPreferences(ChannelId::relay(1), {.locked = true}); });
        VERIFY_FAILS(outcome, 4, u"is locked: unlock it first. The command had begun");
        QCOMPARE(rig.switches, QStringList{u"relay 1 on"_s});
    }

    void aWriteDoesNotGoOnAfterASuspend_data() { addBoardsWithAFramePerRelay(); }
    void aWriteDoesNotGoOnAfterASuspend()
    {
        QFETCH(Rig::Options, options);
        Rig rig(QString::fromLatin1(QTest::currentDataTag()), options);
        VERIFY_FAILS(switchFourOn(rig, [&rig] { rig.clock.suspend(1min); }), 3, u"too late");
        QCOMPARE(rig.switches, QStringList{u"relay 1 on"_s});
    }

    void aRelayThatNeverWentOnHasNoOffDue_data() { addBoardsWithAFramePerRelay(); }
    void aRelayThatNeverWentOnHasNoOffDue()
    {
        QFETCH(Rig::Options, options);
        Rig rig(QString::fromLatin1(QTest::currentDataTag()), options);
        rig.setPreferences(ChannelId::relay(0), {.longestOn = 10min});
        rig.setPreferences(ChannelId::relay(3), {.longestOn = 10min});
        QVERIFY(!switchFourOn(rig, [&rig] { stopAll(rig); }));
        QVERIFY(rig.state().relay(0).computerTimer);
        QVERIFY(!rig.state().relay(3).computerTimer);
    }

    void anUnansweredOnIsSettledBeforeTheStopIsReported_data()
    {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("fault");
        QTest::addColumn<QString>("on");
        QTest::newRow("k8090, not retried") << "k8090" << "lost-request" << "none";
        QTest::newRow("k8090, read back") << "k8090" << "lost-reply" << "1";
        QTest::newRow("modbus, not retried") << "modbus" << "lost-request" << "none";
        QTest::newRow("modbus, read back") << "modbus" << "lost-reply" << "1";
        QTest::newRow("relay55, repeated") << "relay55" << "lost-request" << "1";
        QTest::newRow("loxone, repeated") << "loxone-relay" << "lost-request" << "1";
    }
    void anUnansweredOnIsSettledBeforeTheStopIsReported()
    {
        QFETCH(QString, type);
        QFETCH(QString, fault);
        QFETCH(QString, on);
        Rig rig(type);
        VERIFY_OK(rig.run(u"set none"_s));
        rig.clock.advance(100ms);
        rig.control(u"fault "_s + fault);
        const Reply reply = rig.start(u"on 1"_s);
        stopAll(rig);
        QVERIFY(!rig.finish(reply));
        QCOMPARE(rig.simulator.relays().toText(), on);
        QCOMPARE(rig.state().relaysOn().toText(), on);
        rig.clock.advance(5s);
        QCOMPARE(rig.simulator.relays().toText(), on);
    }

    void offsAreFinishedInSpiteOfAStop_data() { addBoardsWithAFramePerRelay(); }
    void offsAreFinishedInSpiteOfAStop()
    {
        QFETCH(Rig::Options, options);
        Rig rig(QString::fromLatin1(QTest::currentDataTag()), options);
        VERIFY_OK(rig.run(u"on 1-3"_s));
        connect(
            &rig.simulator, &Simulator::outputChanged, &rig.station, [&rig] { stopAll(rig); },
            Qt::SingleShotConnection);
        QVERIFY(!rig.run(u"set 4"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"none");
    }

    void aMuteBoardRemembersThePartThatWasWritten()
    {
        const Rig::Options mute{{u"kind"_s, u"mute"_s}, {u"relays"_s, u"4"_s}};
        Rig rig(u"lcus"_s, mute);
        VERIFY_OK(rig.run(u"set none"_s));
        QVERIFY(!switchFourOn(rig, [&rig] { stopAll(rig); }));
        rig.restart(mute, Assumption::LastWritten);
        rig.connect();
        QCOMPARE(rig.state().relaysOn().toText(), u"1");
    }
};

const bool interruptedWrites = registered<InterruptedWrites>();

} // namespace relaydeck::test

#include "interruptedwrites.moc"
