// A write of several frames, or one that is retried, passes the guard again before each frame.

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
        const Outcome outcome = rig.finish(rig.start(u"on 1-4"_s));
        std::ignore = rig.finish(rig.device().drain());
        return outcome;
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
            rig, [&rig] { rig.setPreferences(ChannelId::relay(3), {.locked = true}); });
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

    void aLostOnIsNotRetriedAfterAStop_data()
    {
        QTest::addColumn<Rig::Options>("options");
        QTest::newRow("k8090") << Rig::Options();
        QTest::newRow("relay55") << Rig::Options();
        QTest::newRow("modbus") << Rig::Options();
    }
    void aLostOnIsNotRetriedAfterAStop()
    {
        QFETCH(Rig::Options, options);
        Rig rig(QString::fromLatin1(QTest::currentDataTag()), options);
        VERIFY_OK(rig.run(u"status"_s));
        rig.takeSent();
        rig.control(u"fault lost-request"_s);
        rig.start(u"on 1"_s);
        QVERIFY(rig.clock.advanceUntil([&rig] { return !rig.takeSent().isEmpty(); }));
        stopAll(rig);
        rig.clock.advance(5s);
        QCOMPARE(rig.switches, QStringList());
        QCOMPARE(rig.state().link(), LinkState::Online);
    }

    void aBoardThatCannotBeReadBackIsShownAsStale()
    {
        Rig rig(u"relay55"_s, {{u"kind"_s, u"13h"_s}});
        VERIFY_OK(rig.run(u"set none"_s));
        rig.control(u"fault lost-reply"_s);
        rig.start(u"on 1"_s);
        QVERIFY(rig.clock.advanceUntil([&rig] { return rig.simulator.relays().any(); }));
        stopAll(rig);
        rig.clock.advance(5s);
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);
    }

    void anOffIsFinishedInSpiteOfAStop()
    {
        Rig rig(u"lcus"_s, {{u"kind"_s, u"text"_s}, {u"relays"_s, u"4"_s}});
        VERIFY_OK(rig.run(u"on 1-4"_s));
        const Reply off = rig.start(u"off 1-4"_s);
        QVERIFY(rig.clock.advanceUntil([&rig] { return !rig.simulator.relays().has(0); }));
        stopAll(rig);
        std::ignore = rig.finish(off);
        QCOMPARE(rig.simulator.relays().toText(), u"none");
    }
};

const bool interruptedWrites = registered<InterruptedWrites>();

} // namespace relaydeck::test

#include "interruptedwrites.moc"
