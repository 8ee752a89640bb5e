// Hold to run, where the release never reaches the station, on each type of board.

#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class PressedHolds : public QObject
{
    Q_OBJECT

    static command::Hold press() { return {{{u"a"_s, RelayMask::only(0)}}, 2s, true}; }

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<QString>("type");
        QTest::addColumn<bool>("hasTimer");
        QTest::newRow("k8090") << "k8090" << true;
        QTest::newRow("relay55") << "relay55" << true;
        QTest::newRow("bv4111") << "bv4111" << true;
        QTest::newRow("lcus") << "lcus" << false;
    }

    void itRunsUntilTheReleaseAndNotForEverWithoutARenewedTimer()
    {
        QFETCH_GLOBAL(QString, type);
        Site site({{u"A"_s, type}});
        const Ticket<Done> first = site.serve().execute(press());
        site.clock.advance(30s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        site.serve().ask(request::Cancel{first.request});
        site.clock.advance(200ms);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        site.clock.advance(1min);
        site.serve().execute(press());
        site.clock.advance(62s);
        QCOMPARE(site.relaysOf(u"A"_s), type == u"k8090" ? u"1" : u"none");
    }

    void aTapThatEndsBeforeItsOnLeavesNothingOn()
    {
        QFETCH_GLOBAL(QString, type);
        Site site({{u"A"_s, type}});
        for (Millis length = 0ms; length < 40ms; length += 3ms) {
            const Ticket<Done> tap = site.serve().execute(press());
            site.clock.advance(length);
            site.serve().ask(request::Cancel{tap.request});
            site.clock.advance(500ms);
            QCOMPARE(site.relaysOf(u"A"_s), u"none");
        }
    }

    void aPulledCableLeavesItToTheBoardsTimerOrToTheReplug()
    {
        QFETCH_GLOBAL(QString, type);
        QFETCH_GLOBAL(bool, hasTimer);
        Site site({{u"A"_s, type}});
        QCOMPARE(site.serve().findBoard(u"a"_s)->traits().hasTimer, hasTimer);
        site.serve().execute(press());
        site.clock.advance(1s);
        site.tell(u"A"_s, u"unplug"_s, 62s);
        QCOMPARE(site.relaysOf(u"A"_s), hasTimer ? u"none" : u"1");
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void theNextStationEndsItAfterAKill()
    {
        QFETCH_GLOBAL(QString, type);
        Site site({{u"A"_s, type}});
        site.serve().execute(press());
        site.clock.advance(1s);
        site.restart(100ms);
        site.clock.advance(2s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    // As when its window is stopped, or its SSH link stalls.
    void aClientThatFallsSilentLosesIt()
    {
        QFETCH_GLOBAL(QString, type);
        Site site({{u"A"_s, type}});
        LocalBackend client(site.station(),
                            {.role = Client::Role::Window, .isInOtherProgram = true});
        client.execute(press());
        for (int pings = 0; pings < 10; ++pings) {
            site.clock.advance(500ms);
            client.renewLeases();
        }
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        site.clock.advance(2200ms);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        client.renewLeases();
        site.clock.advance(5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aRelayThatIsWiredNormallyClosedIsRefused()
    {
        QFETCH_GLOBAL(QString, type);
        Site site({{u"A"_s, type}});
        VERIFY_OK(
            site.edit(edit::SetPreferences{u"a"_s, ChannelId::relay(0), {.normallyClosed = true}}));
        VERIFY_FAILS(site.ask(request::Execute{press()}), 4, u"normally closed");
    }
};

const bool pressedHolds = registered<PressedHolds>();

} // namespace relaydeck::test

#include "pressedholds.moc"
