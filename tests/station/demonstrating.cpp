#include "app/backend/workspacesession.h"
#include "app/demo/demo.h"
#include "tests/support/manualclock.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class Demonstrating : public QObject
{
    Q_OBJECT

    struct Visit {
        Visit()
        {
            if (const Outcome opened = session.hostDemo(); !opened)
                qFatal("%s", qPrintable(opened.error().message));
            session.backend().ask(request::RunAutomation());
            clock.advance(3s);
        }
        double reading(Greenhouse::Gauge gauge)
        {
            return session.backend()
                .findBoard(u"sensor"_s)
                ->state()
                .channel({ChannelKind::AnalogInput, gauge})
                .value;
        }
        void slide(const QString &line)
        {
            session.backend().ask(request::ControlSimulator{u"sensor"_s, line});
            clock.advance(3s);
        }
        template <typename Request>
        auto ask(const Request &request)
        {
            const auto answer = session.backend().ask(request).answer;
            clock.advanceUntil([&answer] { return answer.isFinished(); }, 10min);
            return answer.result();
        }

        ManualClock clock;
        WorkspaceSession session{clock, {.role = Client::Role::Window}};
    };

private slots:
    void itStartsWithNothingBrokenAndNoAlarm()
    {
        Visit visit;
        QCOMPARE(visit.ask(request::FindProblems())->size(), 0);
        QCOMPARE(visit.ask(request::ReadAlarms())->size(), 0);
    }

    void theHeaterWarmsTheAirAndTheTankFills()
    {
        Visit visit;
        visit.slide(u"analog 1 17"_s);
        visit.slide(u"analog 3 25"_s);
        QCOMPARE_LT(visit.reading(Greenhouse::Air), 17.5);
        QCOMPARE_LT(visit.reading(Greenhouse::Tank), 30);
        visit.clock.advance(2min);
        QCOMPARE_GT(visit.reading(Greenhouse::Air), 18.5);
        QCOMPARE_GE(visit.reading(Greenhouse::Tank), 90);
        QCOMPARE_LT(visit.reading(Greenhouse::Tank), 94);
    }

    void itsPastWeekIsMarkedAsSimulated()
    {
        Visit visit;
        const QDateTime now = visit.clock.wallTime();
        const Result<HistoryPage> past = visit.ask(
            request::ReadEvents{{.filter = {.toTime = now.addDays(-6).toMSecsSinceEpoch()}}});
        VERIFY_OK(past);
        QCOMPARE_GT(past->events.size(), 100);
        for (const Event &event : past->events)
            QCOMPARE(event.explanation(), u"simulated");
    }

    void itOutlivesTheRemovalOfItsSensor()
    {
        Visit visit;
        VERIFY_OK(visit.ask(request::ApplyEdit{edit::RemoveBoard{u"sensor"_s}}));
        visit.clock.advance(3s);
        QVERIFY(!visit.session.backend().findBoard(u"sensor"_s));
    }
};

const bool demonstrating = registered<Demonstrating>();

} // namespace relaydeck::test

#include "demonstrating.moc"
