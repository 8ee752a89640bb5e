#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class Cycling : public QObject
{
    Q_OBJECT

private slots:
    void thePowerGoesAndComesBackConfirmed_data()
    {
        QTest::addColumn<QString>("type");
        for (const char *type : {"k8090", "bv4111", "modbus"})
            QTest::newRow(type) << type;
    }
    void thePowerGoesAndComesBackConfirmed()
    {
        QFETCH(QString, type);
        Site site({{u"A"_s, type}});
        VERIFY_OK(site.run(u"on 1"_s));
        const Reply cycling = site.begin(u"cycle 1"_s);
        site.clock.advance(1900ms);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        QVERIFY(!cycling.isFinished() && site.activity(u"cycle"_s) != 0);
        site.clock.advance(600ms);
        QVERIFY(cycling.isFinished());
        VERIFY_OK(cycling.result());
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on");
    }

    void aLoadThatIsOffIsOnlySwitchedOnAndANormallyClosedOneIsPulsed()
    {
        Site site;
        VERIFY_OK(
            site.edit(edit::SetPreferences{u"a"_s, ChannelId::relay(1), {.normallyClosed = true}}));
        VERIFY_OK(site.run(u"cycle 1,2 3s"_s));
        site.clock.advance(1s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"on off");
    }

    void allOffOrALockKeepsThePowerAway()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1,2"_s));
        VERIFY_OK(site.edit(edit::SetLocked{{{u"a"_s, RelayMask::only(1)}}}));
        VERIFY_FAILS(site.run(u"cycle 2"_s), 4, u"locked");
        const Reply cycling = site.begin(u"cycle 1"_s);
        site.clock.advance(1s);
        VERIFY_OK(site.run(u"all-off"_s));
        QVERIFY(!site.finish(cycling));
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void noOffIsCancelledByACycle_data()
    {
        QTest::addColumn<QString>("line");
        for (const char *line : {"pulse 1 3s", "pulse 1 2500ms", "off 1 --after 3s", "hold 1"})
            QTest::newRow(line) << line;
    }
    void noOffIsCancelledByACycle()
    {
        QFETCH(QString, line);
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        site.begin(line);
        site.clock.advance(1s);
        VERIFY_FAILS(site.run(u"cycle 1 500ms"_s), 4, u"due to go off");
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        QVERIFY(site.serve().boards().first()->state().relay(0).offIsOwed);
    }

    void aLoadThatIsLeftWithoutPowerIsNamed()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1,2"_s));
        site.begin(u"cycle 2 1min"_s);
        site.clock.advance(1s);
        VERIFY_OK(site.ask(request::Stop{site.activity(u"cycle"_s)}));
        QCOMPARE(site.alarms, QStringList());
        site.begin(u"cycle 1"_s);
        site.clock.advance(1s);
        site.tell(u"A"_s, u"unplug"_s, 3s);
        VERIFY_CONTAINS(site.alarms.join(u'\n'), u"A/1 is left without power");
    }

    void anOffThatFailsIsFollowedByNoOn()
    {
        Site site;
        site.tell(u"A"_s, u"unplug"_s, 100ms);
        QVERIFY(!site.run(u"cycle 1"_s));
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"");
    }

    void aRuleThatIsCutShortLeavesItsCycledLoadAlone()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        VERIFY_OK(site.add({u"Revive"_s, u"input 8 on"_s, u"wait 1min\ncycle 1\nwait 1min"_s}));
        for (const Millis time : {10s, 90s}) {
            site.tell(u"A"_s, u"press 8"_s, 100ms);
            site.tell(u"A"_s, u"release 8"_s, time);
            VERIFY_OK(site.ask(request::Stop{site.activity(u"Revive"_s)}));
        }
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on");
    }
};

const bool cycling = registered<Cycling>();

} // namespace relaydeck::test

#include "cycling.moc"
