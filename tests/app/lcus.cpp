#include "app/report/json.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"
#include "tests/support/swappedboards.h"

#include <QJsonArray>

namespace relaydeck::test {
namespace {

class Lcus : public QObject
{
    Q_OBJECT

    const QString m_type = u"lcus"_s;

    static Rig::Options kind(const QString &name, int relays)
    {
        return {{u"kind"_s, name}, {u"relays"_s, QString::number(relays)}};
    }

private slots:
    void probingSendsOnlyWhatNoKindObeys_data()
    {
        QTest::addColumn<int>("relays");
        QTest::addColumn<int>("shown");
        QTest::addColumn<Certainty>("certainty");
        QTest::newRow("mute") << 1 << 8 << Certainty::Assumed;
        QTest::newRow("text") << 2 << 2 << Certainty::Confirmed;
        QTest::newRow("binary") << 8 << 8 << Certainty::Confirmed;
        QTest::newRow("feedback") << 4 << 8 << Certainty::Assumed;
    }
    void probingSendsOnlyWhatNoKindObeys()
    {
        QFETCH(int, relays);
        QFETCH(int, shown);
        QFETCH(Certainty, certainty);
        Rig rig(m_type, kind(QString::fromLatin1(QTest::currentDataTag()), relays));
        rig.control(u"fault sloppy"_s);
        rig.restart();
        VERIFY_OK(rig.run(u"status"_s));
        rig.clock.advance(1min);
        const QString sent = rig.takeSent();
        QVERIFY(sent.count(u"FF") > 1);
        QCOMPARE(QString(sent).remove(u"FF"_s).trimmed(), u"");
        QCOMPARE(rig.switches, QStringList());
        QCOMPARE(toJson(rig.device())[u"relays"].toArray().size(), shown);
        VERIFY_OK(rig.run(u"on 1"_s));
        VERIFY_CONTAINS(rig.takeSent(), u"A0 01 01 A2");
        QCOMPARE(rig.state().relay(0).certainty, certainty);
    }

    void aMuteBoardIsNeverConfirmed()
    {
        Rig rig(m_type, kind(u"mute"_s, 2));
        rig.connect();
        VERIFY_FAILS(rig.run(u"toggle 1"_s), 4, u"unknown");
        VERIFY_OK(rig.run(u"on 1"_s));
        VERIFY_OK(rig.run(u"toggle 1"_s));
        rig.clock.advance(1min);
        QCOMPARE(rig.takeSent(), u"A0 01 01 A2 A0 01 00 A1");
        QCOMPARE(rig.state().link(), LinkState::Unproven);
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Assumed);
        QCOMPARE(rig.state().relay(1).certainty, Certainty::Unknown);
    }

    void framesKeepTheirDistanceAndTheReadBackWaits()
    {
        Rig rig(m_type, kind(u"text"_s, 4));
        rig.control(u"fault needs-pauses"_s);
        rig.control(u"fault no-spaces"_s);
        rig.connect();
        VERIFY_OK(rig.run(u"on 1,3"_s));
        QCOMPARE(rig.takeSent(), u"A0 01 01 A2 A0 03 01 A4 FF");
    }

    void aSlowSpellDoesNotSlowTheBoardForGood()
    {
        Rig rig(m_type, kind(u"text"_s, 2));
        rig.connect();
        // An answer that comes late raises the timeouts, and a lost one makes the next ambiguous.
        for (const QString &fault : {u"late-reply"_s, u"lost-request"_s}) {
            rig.control(u"fault "_s + fault);
            rig.takeSent();
            QVERIFY(rig.clock.advanceUntil([&rig] { return !rig.takeSent().isEmpty(); }));
            rig.clock.advance(900ms);
        }
        rig.clock.advance(1min);
        const Instant start = rig.clock.now();
        VERIFY_OK(rig.run(u"on 1"_s));
        QVERIFY2(rig.clock.now() - start < 300ms,
                 QByteArray::number((rig.clock.now() - start).count()));
    }

    void theFeedbackKindIsAskedRelayByRelay()
    {
        Rig rig(m_type, kind(u"feedback"_s, 2));
        rig.restart({{u"kind"_s, u"feedback"_s}});
        rig.connect();
        QCOMPARE(rig.state().presentChannels(ChannelKind::Relay).count(), 2);
        rig.control(u"fault lost-request"_s);
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(rig.takeSent(), u"A0 01 01 A2 A0 01 05 A6 A0 01 01 A2 A0 01 05 A6");
    }

    void onlyTheRelaysThatAreThereCanBeSwitched()
    {
        Rig rig(m_type, kind(u"text"_s, 2));
        rig.restart();
        VERIFY_FAILS(rig.run(u"on 3"_s), 2, u"has only 2 relays");
        VERIFY_OK(rig.run(u"on all"_s));
        VERIFY_OK(rig.run(u"toggle all"_s));
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 2 on,relay 1 off,relay 2 off");
    }

    void aBoardThatHasAnsweredIsNotTakenForMute()
    {
        Rig rig(m_type);
        rig.control(u"fault silence"_s);
        rig.connect();
        QCOMPARE(rig.state().link(), LinkState::Unproven);
        VERIFY_CONTAINS(remarkOf(rig.run(u"off 1"_s)), u"has never answered");
        rig.control(u"fault none"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        rig.control(u"fault silence"_s);
        const auto stored = rig.station.store().current().config().boards.first().config.options;
        rig.restart(stored);
        VERIFY_FAILS(rig.run(u"on 1"_s), 3, u"No answer");
    }

    void boardsThatSwapPortsGetNoOn_data()
    {
        QTest::addColumn<Rig::Options>("ofPumps");
        QTest::addColumn<Rig::Options>("ofHeaters");
        QTest::newRow("kind and size") << kind(u"text"_s, 4) << kind(u"binary"_s, 8);
        QTest::newRow("size") << kind(u"text"_s, 4) << kind(u"text"_s, 2);
        QTest::newRow("kind") << kind(u"text"_s, 8) << kind(u"binary"_s, 8);
    }
    void boardsThatSwapPortsGetNoOn()
    {
        QFETCH(Rig::Options, ofPumps);
        QFETCH(Rig::Options, ofHeaters);
        Rig rig;
        SwappedBoards boards(rig, ofPumps, ofHeaters);
        boards.swap();
        VERIFY_FAILS(rig.run(u"on Pumps/1"_s), 3, u"Another board is on");
        VERIFY_FAILS(rig.run(u"all-off"_s), 3, u"Another board is on");
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);

        // The next program knows it too.
        const WorkspaceConfig stored = rig.station.store().current().config();
        VERIFY_OK(rig.station.store().replace({}));
        VERIFY_OK(rig.station.store().replace(stored));
        rig.clock.advance(5s);
        VERIFY_FAILS(rig.run(u"on Pumps/1"_s), 3, u"Another board is on");
        QVERIFY(boards.heaters.relays().none());

        VERIFY_OK(rig.edit(edit::SwapPorts{u"pumps"_s, u"heaters"_s}));
        rig.clock.advance(5s);
        VERIFY_OK(rig.run(u"on Pumps/1"_s));
        QCOMPARE(boards.pumps.relays().toText(), u"1");
        QVERIFY(boards.heaters.relays().none());
    }

    void aKindThatAnEarlierReleaseStoredIsCheckedToo()
    {
        Rig rig(m_type, kind(u"binary"_s, 8));
        rig.restart({{u"kind"_s, u"text"_s}});
        VERIFY_FAILS(rig.run(u"on 1"_s), 3, u"It is \"LCUS-8, binary\", and this one was \"text\"");
        QCOMPARE(rig.switches, QStringList());
        VERIFY_OK(rig.edit(edit::AcceptBoard{u"bench"_s}));
        rig.clock.advance(1s);
        VERIFY_OK(rig.run(u"on 1"_s));
    }

    void aStrayByteDoesNotShiftTheBinaryKindsRelays()
    {
        Rig rig(m_type, kind(u"binary"_s, 8));
        VERIFY_OK(rig.run(u"on 3"_s));
        rig.events.clear();
        rig.control(u"fault stray-bytes"_s);
        rig.clock.advance(10s);
        QCOMPARE(rig.events.filter(u"relay"_s), QStringList());
    }
};

const bool lcus = registered<Lcus>();

} // namespace
} // namespace relaydeck::test

#include "lcus.moc"
