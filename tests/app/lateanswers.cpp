#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class LateAnswers : public QObject
{
    Q_OBJECT

private slots:
    void aStateFromBeforeAPulseDoesNotRepeatIt_data()
    {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("pulse");
        QTest::addColumn<QString>("query");
        QTest::addColumn<QByteArray>("allOff");
        QTest::newRow("k8090") << u"k8090"_s << u"04 41 01 00 14 A6 0F"_s
                               << u"04 18 00 00 00 E4 0F"_s << hex("04 51 00 00 00 AB 0F");
        QTest::newRow("relay55") << u"relay55"_s << u"55 01 21 00 4E 20 01 E6"_s
                                 << u"55 01 10 00 00 00 00 66"_s << hex("22 01 10 00 00 00 00 33");
    }
    void aStateFromBeforeAPulseDoesNotRepeatIt()
    {
        QFETCH(QString, type);
        QFETCH(QString, pulse);
        QFETCH(QString, query);
        QFETCH(QByteArray, allOff);
        Rig rig(type);
        rig.connect();
        rig.clock.advance(5s);
        QString sent;
        const auto awaitQuery = [&] {
            sent += rig.takeSent();
            const qsizetype before = sent.count(query);
            return rig.clock.advanceUntil(
                [&] { return (sent += rig.takeSent()).count(query) > before; });
        };

        // A poll times out and is repeated, so one answer may still be on its way.
        rig.control(u"fault lost-request"_s);
        QVERIFY(
            rig.clock.advanceUntil([&rig] { return !rig.simulator.hasFault(u"lost-request"_s); }));
        QVERIFY(awaitQuery());
        rig.clock.advance(20ms);

        // It arrives when the board is asked whether the pulse has begun.
        rig.control(u"fault lost-reply"_s);
        const Reply reply = rig.start(u"pulse 1 20s"_s);
        QVERIFY(awaitQuery());
        rig.inject(allOff);
        VERIFY_OK(rig.finish(reply));
        rig.clock.advance(1s);
        QCOMPARE((sent + rig.takeSent()).count(pulse), 1);
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void aRepeatLeavesOutTheRelaysWhoseTimersWereSeen()
    {
        Rig rig;
        rig.connect();
        rig.control(u"fault lost-reply"_s);
        const Reply reply = rig.start(u"pulse 1,2 20s"_s);
        rig.clock.advance(20ms);
        rig.control(u"press 2"_s);
        VERIFY_OK(rig.finish(reply));
        QCOMPARE(rig.takeSent(), u"04 41 03 00 14 A4 0F 04 18 00 00 00 E4 0F 04 41 02 00 14 A5 0F");
        QVERIFY(rig.state().relay(0).countdown());
    }
};

const bool lateAnswers = registered<LateAnswers>();

} // namespace relaydeck::test

#include "lateanswers.moc"
