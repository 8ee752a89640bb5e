#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What is stored survives a wall clock that is wrong, or is set.
class ClockSteps : public QObject
{
    Q_OBJECT

    static qsizetype pulsesInTheHistoryOf(Site &site)
    {
        const Result<HistoryPage> page = site.ask(request::ReadEvents());
        return std::ranges::count_if(page->events, [](const Event &event) {
            return event.kind == EventKind::Relay && event.value == u"on";
        });
    }
    static void restartAt(Site &site, const QDateTime &time)
    {
        site.kill();
        site.clock.reboot();
        site.clock.setWallTime(time.toString(Qt::ISODate));
        site.start();
        site.clock.advance(5s);
    }
    static void pulse(Site &site)
    {
        VERIFY_OK(site.run(u"pulse 1 1s"_s));
        site.clock.advance(3s);
    }

private slots:
    void aStartInTheFutureDeletesNoHistory()
    {
        Site site;
        pulse(site);
        const QDateTime today = site.clock.wallTime();
        restartAt(site, today.addYears(10));
        pulse(site);
        site.clock.advance(2h);
        restartAt(site, today.addDays(1));
        QCOMPARE(pulsesInTheHistoryOf(site), 2);
    }

    void eventsStillGrowOld()
    {
        Site site;
        VERIFY_OK(site.edit(edit::SetHistoryLimits{3}));
        for (int day = 0; day < 10; ++day) {
            restartAt(site, site.clock.wallTime().addDays(1));
            pulse(site);
        }
        // Today's, three days', and one more for the margin.
        QCOMPARE(pulsesInTheHistoryOf(site), 5);
    }

    void theTimeOnIgnoresAStepOfTheClock_data()
    {
        QTest::addColumn<int>("days");
        QTest::newRow("forward") << 14;
        QTest::newRow("back") << -14;
    }
    void theTimeOnIgnoresAStepOfTheClock()
    {
        QFETCH(int, days);
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(1min);
        site.clock.setWallTime(site.clock.wallTime().addDays(days).toString(Qt::ISODateWithMs));
        site.clock.advance(1min);
        VERIFY_OK(site.run(u"off 1"_s));
        const auto use = site.ask(request::ReadRelayUse());
        QCOMPARE(std::chrono::round<std::chrono::seconds>(use->first().timeOn).count(), 120);
    }

    void aDailyDoseIsGivenOnceThroughACrashAndAClockSetBack()
    {
        Site site;
        site.clock.setWallTime(u"2026-03-02T05:59:50Z"_s);
        VERIFY_OK(site.add({u"Dose"_s, u"at 06:00"_s, u"pulse 1 2s"_s}));
        // This one's run is saved just before, so the next ordinary save is far off.
        VERIFY_OK(site.add({u"Busy"_s, u"every 5s"_s, u"off 2"_s}));
        site.clock.advance(16s);
        restartAt(site, QDateTime::fromString(u"2026-03-02T05:59:00Z", Qt::ISODate));
        site.clock.advance(5min);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }
};

const bool clockSteps = registered<ClockSteps>();

} // namespace relaydeck::test

#include "clocksteps.moc"
