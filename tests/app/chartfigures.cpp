// The figures and the ticks of charts, against numbers that were worked out on paper.

#include "app/backend/chartchannel.h"
#include "app/core/timeticks.h"
#include "app/record/eventtables.h"
#include "app/record/history.h"
#include "tests/support/files.h"
#include "tests/support/manualclock.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>
#include <QRegularExpression>
#include <QTemporaryDir>

namespace relaydeck::test {

class ChartFigures : public QObject
{
    Q_OBJECT

    static qint64 at(const char *time)
    {
        return QDateTime::fromString(QLatin1StringView(time), Qt::ISODateWithMs)
            .toMSecsSinceEpoch();
    }

    /// A history of the board B, with a heater and a gauge for the air.
    struct Past {
        explicit Past(const char *zoneName = "UTC") : zone(zoneName) {}

        void add(qint64 time, EventKind kind, const QString &value, Cause cause = Cause::Unknown)
        {
            const bool isValue = kind != EventKind::Link && kind != EventKind::Reading;
            events.append({.time = utcFromMillis(time),
                           .board = u"B"_s,
                           .kind = kind,
                           .number = kind == EventKind::Link ? 0 : 1,
                           .value = value,
                           .cause = cause,
                           .detail = isValue ? QString() : u"It is "_s + value});
        }
        void heater(const char *time, bool on, Cause cause = Cause::Rule)
        {
            add(at(time), EventKind::Relay, on ? u"on"_s : u"off"_s, cause);
        }
        void air(const char *time, double value)
        {
            add(at(time), EventKind::AnalogInput, QString::number(value));
        }
        void link(const char *time, bool isOnline)
        {
            add(at(time), EventKind::Link, isOnline ? u"online"_s : u"offline"_s);
        }
        void write() { VERIFY_OK(store.append(std::exchange(events, {}))); }
        void deleteAllEvents()
        {
            write();
            while (store.pruner().step({.size = 1, .hours = HourGrid(zone)})->hasMoreToDo) {
            }
            QCOMPARE(store.page({})->events.size(), 0);
        }
        Series read(const ChannelKey &key, qint64 from, qint64 to, Millis grain = 0ms)
        {
            write();
            for (;;) {
                if (const auto data =
                        store.chart({{key}, from, to, grain}, zone, at("2027-01-01T00:00:00Z")))
                    return (*data)->series.first();
            }
        }
        QString days(const char *from, const char *to)
        {
            return relayDaysCsv(relayDaysOf({read(relay, at(from), at(to), 24h)}, zone, Catalog()))
                .section(u'\n', 1)
                .remove(QRegularExpression(u"B,1,Relay 1,|,\\d+\\.\\d\\d,\\d+"_s));
        }

        const ChannelKey relay{u"B"_s, ChannelId::relay(0)};
        const ChannelKey gauge{u"B"_s, {ChannelKind::AnalogInput, 0}};
        QTimeZone zone;
        QTemporaryDir folder{scratchPattern()};
        HistoryStore store{{folder.filePath(u"h.sqlite"_s)}};
        QList<Event> events;
    };

    static QStringList labelsOf(const char *from, const char *to, int most, const char *zone)
    {
        QStringList labels;
        for (const TimeTick &tick : timeTicks(at(from), at(to), most, QTimeZone(zone)))
            labels.append(utcFromMillis(tick.time).toString(u"HH:mm'Z='") + tick.label);
        return labels;
    }

private slots:
    void aGapCountsForNoMeanAndNoTimeOn_data()
    {
        QTest::addColumn<bool>("hasEvents");
        QTest::addColumn<int>("grainInHours");
        QTest::newRow("from the events") << true << 0;
        QTest::newRow("summed up") << true << 4;
        QTest::newRow("from the summaries alone") << false << 0;
    }
    void aGapCountsForNoMeanAndNoTimeOn()
    {
        QFETCH(bool, hasEvents);
        QFETCH(int, grainInHours);
        Past past;
        past.air("2026-01-05T21:10:00Z", 20);
        past.heater("2026-01-05T21:10:00Z", false, Cause::Connect);
        past.air("2026-01-05T23:00:00Z", 14);
        past.heater("2026-01-05T23:15:00Z", true);
        past.link("2026-01-05T23:30:00Z", false);
        past.link("2026-01-06T00:30:00Z", true);
        past.air("2026-01-06T00:30:00.300Z", 8);
        past.heater("2026-01-06T00:30:00.300Z", false, Cause::Unknown);
        past.heater("2026-01-06T00:40:00Z", true);
        past.air("2026-01-06T01:00:00Z", 17);
        past.heater("2026-01-06T01:20:00Z", false);
        past.air("2026-01-06T02:00:00Z", 99);
        if (!hasEvents)
            past.deleteAllEvents();
        const auto read = [&](const ChannelKey &key) {
            return past.read(key, at("2026-01-05T22:00:00Z"), at("2026-01-06T02:00:00Z"),
                             grainInHours * 1h);
        };

        // 20 for 60 min, 14 for 30, 8 for 30 and 17 for 60: 2880 / 180.
        const Series air = read(past.gauge);
        QCOMPARE(air.figures().known, 3h - 300ms);
        QCOMPARE(qRound(*air.figures().mean() * 1000), 16'000);
        QCOMPARE(air.figures().lowest, 8);
        QCOMPARE(air.figures().highest, 20);
        QCOMPARE(air.gaps().size(), 1);
        QCOMPARE(air.gaps().first().gap, u"It is offline");
        QCOMPARE(useInWords(read(past.relay).figures()), u"on for 55 min, 2 starts");
        QCOMPARE(past.read(past.gauge, at("2026-01-06T00:00:00Z"), at("2026-01-06T01:00:00Z"))
                     .figures()
                     .highest,
                 8);
        QCOMPARE(past.days("2026-01-04T00:00:00Z", "2026-01-07T00:00:00Z"),
                 u"2026-01-05,900000,1\n2026-01-06,2400000,3");
    }

    void aRelayThatIsFoundStillOnCountsAsOnMeanwhile()
    {
        Past past;
        past.heater("2026-01-05T23:00:00Z", true);
        past.link("2026-01-05T23:00:00Z", false);
        past.link("2026-01-06T03:00:00Z", true);
        past.heater("2026-01-06T03:00:00Z", true, Cause::Connect);
        past.heater("2026-01-06T03:10:00Z", false);
        const auto useUntil = [&past](const char *to) {
            return useInWords(past.read(past.relay, at("2026-01-05T22:30:00Z"), at(to)).figures());
        };
        QCOMPARE(useUntil("2026-01-06T04:00:00Z"), u"on for 4 h 10 min (4 h assumed), 1 start");
        QCOMPARE(useUntil("2026-01-05T23:20:00Z"), u"on for 20 min (20 min assumed), 1 start");
        QCOMPARE(past.days("2026-01-05T00:00:00Z", "2026-01-07T00:00:00Z"),
                 u"2026-01-05,3600000,1\n2026-01-06,11400000,1");
    }

    void aLostReadingAndAnotherUnitAreGaps()
    {
        Past past;
        past.air("2026-01-05T10:00:00Z", 4);
        past.add(at("2026-01-05T10:10:00Z"), EventKind::Reading, u"implausible"_s);
        past.air("2026-01-05T10:20:00Z", 6);
        past.air("2026-01-05T10:30:00Z", 500);
        past.events.last().ownUnit = u"mA"_s;
        past.air("2026-01-05T10:40:00Z", 8);
        const Series air =
            past.read(past.gauge, at("2026-01-05T10:00:00Z"), at("2026-01-05T10:50:00Z"));
        QCOMPARE(air.figures().mean(), 6);
        QCOMPARE(air.gaps().size(), 2);
        QCOMPARE(air.gaps().first().gap, u"It is implausible");
    }

    void daysAreLocalAlsoWhenSummerTimeBeginsOrEnds()
    {
        Past past("Europe/Berlin");
        past.heater("2026-03-28T23:30:00+01:00", true);
        past.heater("2026-03-30T00:15:00+02:00", false);
        past.heater("2026-10-24T23:00:00+02:00", true);
        past.heater("2026-10-26T02:00:00+01:00", false);
        past.deleteAllEvents();
        QCOMPARE(
            past.days("2026-03-28T00:00:00+01:00", "2026-04-01T00:00:00+02:00"),
            u"2026-03-28,1800000,1\n2026-03-29,82800000,0\n2026-03-30,900000,1\n2026-03-31,0,0");
        QCOMPARE(past.days("2026-10-24T00:00:00+02:00", "2026-10-27T00:00:00+01:00"),
                 u"2026-10-24,3600000,1\n2026-10-25,90000000,0\n2026-10-26,7200000,1");
    }

    void aDayMayBeginAtHalfPastInUtc()
    {
        Past past("Asia/Kolkata");
        past.heater("2026-01-05T23:50:00+05:30", true);
        past.heater("2026-01-06T00:20:00+05:30", false);
        past.deleteAllEvents();
        QCOMPARE(past.days("2026-01-05T00:00:00+05:30", "2026-01-07T00:00:00+05:30"),
                 u"2026-01-05,600000,1\n2026-01-06,1200000,1");
    }

    void aYearHidesNoPeakAndNoPulse()
    {
        Past past;
        past.air("2026-01-01T00:00:00Z", 20);
        past.heater("2026-01-01T00:00:00Z", false, Cause::Connect);
        past.air("2026-06-10T03:10:00Z", -5);
        past.air("2026-06-10T03:10:00.020Z", 20);
        past.heater("2026-07-01T12:00:00Z", true);
        past.heater("2026-07-01T12:00:00Z", false);
        past.deleteAllEvents();
        const auto year = [&past](const ChannelKey &key) {
            return past.read(key, at("2026-01-01T00:00:00Z"), at("2027-01-01T00:00:00Z"), 18h);
        };
        QCOMPARE(year(past.gauge).pieces.size(), 365);
        QCOMPARE(year(past.gauge).pieceAt(at("2026-06-10T20:00:00Z"))->figures.lowest, -5);
        QCOMPARE(year(past.relay).pieceAt(at("2026-07-01T01:00:00Z"))->figures.highest, 1);
        QCOMPARE(year(past.relay).figures().starts, 1);
    }

    // The model is a plain list of minutes.
    void anySpanHasTheFiguresOfItsMinutes()
    {
        QRandomGenerator random(29);
        Past past;
        const qint64 start = at("2026-02-01T00:00:00Z");
        QList<std::optional<int>> minutes;
        std::optional<int> value;
        bool isOnline = true;
        while (minutes.size() < 6000) {
            const qint64 time = start + minutes.size() * 60'000;
            if (!isOnline || (value && random.bounded(10) == 0))
                past.add(time, EventKind::Link,
                         (isOnline = !isOnline) ? u"online"_s : u"offline"_s);
            else
                past.add(time, EventKind::AnalogInput,
                         QString::number(value.emplace(random.bounded(-50, 50))));
            minutes +=
                QList<std::optional<int>>(random.bounded(1, random.bounded(8) == 0 ? 400 : 20),
                                          isOnline ? value : std::nullopt);
            if (random.bounded(5) == 0)
                past.read(past.gauge, start, start + 1); // Ends a step of the summaries here.
        }
        for (int round = 0; round < 150; ++round) {
            const int from = random.bounded(5990);
            const int count = random.bounded(1, round % 2 == 0 ? 6000 - from : 10);
            QList<int> known;
            for (const std::optional<int> minute : minutes.mid(from, count)) {
                if (minute)
                    known.append(*minute);
            }
            const Figures figures = past.read(past.gauge, start + qint64(from) * 60'000,
                                              start + qint64(from + count) * 60'000,
                                              QList<Millis>{0ms, 50min, 3h, 13h, 40h}.at(round % 5))
                                        .figures();
            QCOMPARE(figures.known, known.size() * 1min);
            QCOMPARE(qRound(figures.total / 60'000),
                     std::accumulate(known.begin(), known.end(), 0));
            QCOMPARE(figures.lowest.value_or(99), known.isEmpty() ? 99 : std::ranges::min(known));
            QCOMPARE(figures.highest.value_or(99), known.isEmpty() ? 99 : std::ranges::max(known));
        }
    }

    void neitherAKillNorAStepOfTheClockAddsTimeOn_data()
    {
        QTest::addColumn<QString>("newTime");
        QTest::addColumn<bool>("isKilled");
        QTest::newRow("a power cut") << "2026-03-02T08:00:00Z" << true;
        QTest::newRow("forward") << "2026-03-02T08:00:00Z" << false;
        QTest::newRow("back") << "2026-03-02T00:05:00Z" << false;
    }
    void neitherAKillNorAStepOfTheClockAddsTimeOn()
    {
        QFETCH(QString, newTime);
        QFETCH(bool, isKilled);
        const QTemporaryDir folder;
        ManualClock clock;
        clock.setWallTime(u"2026-03-02T00:00:00Z"_s);
        std::optional<History> history(std::in_place, clock, HistoryPath{folder.filePath(u"h"_s)});
        const auto record = [&](EventKind kind, const char *value, Cause cause) {
            history->record({clock.wallTime(),
                             u"B"_s,
                             kind,
                             kind == EventKind::Link ? 0 : 1,
                             {},
                             QLatin1String(value),
                             cause});
        };
        record(EventKind::Relay, "on", Cause::Rule);
        clock.advance(20min);
        if (isKilled) {
            clock.reboot();
            history.emplace(clock, HistoryPath{folder.filePath(u"h"_s)});
        }
        clock.setWallTime(newTime);
        if (isKilled) { // The board is not there yet when the computer has started.
            record(EventKind::Link, "offline", Cause::Unknown);
            record(EventKind::Link, "online", Cause::Unknown);
        }
        record(EventKind::Relay, "off", Cause::Connect);
        clock.advance(10h);
        for (const Millis grain : {0ms, Millis(24h)}) {
            const auto data =
                history->chart({{}, at("2026-03-02T00:00:00Z"), at("2026-03-03T00:00:00Z"), grain});
            VERIFY_SOON(data.isFinished());
            QCOMPARE(data.result()->series.first().figures().timeOn(), 20min);
        }
        const auto page = history->page({});
        VERIFY_SOON(page.isFinished());
        QCOMPARE(page.result()->events.size(), isKilled ? 4 : 2);
    }

    void aClockThatIsSetBackOverMidnightOrForwardInAGapLosesAndAddsNothing()
    {
        const QTemporaryDir folder;
        ManualClock clock;
        clock.setTimeZone("UTC");
        clock.setWallTime(u"2026-03-02T00:00:00Z"_s);
        History history(clock, {folder.filePath(u"h"_s)});
        const auto record = [&](EventKind kind, const char *value) {
            history.record({clock.wallTime(),
                            u"B"_s,
                            kind,
                            kind == EventKind::Link ? 0 : 1,
                            {},
                            QLatin1String(value)});
        };
        const auto timeOn = [&](const char *from, const char *to) {
            const auto data = history.chart({{}, at(from), at(to)});
            clock.advance(0ms);
            return data.result()->series.first().figures().timeOn();
        };
        record(EventKind::Relay, "on");
        clock.advance(10min);
        clock.setWallTime(u"2026-03-01T23:50:00Z"_s);
        record(EventKind::Input, "on");
        clock.advance(50min);
        QCOMPARE(timeOn("2026-03-02T00:00:00Z", "2026-03-02T01:00:00Z"), 50min);
        record(EventKind::Link, "offline");
        clock.advance(1min);
        clock.setWallTime(u"2026-03-05T00:41:00Z"_s);
        record(EventKind::Link, "online");
        record(EventKind::Relay, "on");
        QCOMPARE(timeOn("2026-03-01T00:00:00Z", "2026-03-06T00:00:00Z"), 61min);
    }

    void theSummariesLeaveRoomForEvents()
    {
        Past past;
        for (qint64 hour = 0; hour < 30'000; ++hour)
            past.add(at("2023-01-01T00:10:00Z") + hour * 3'600'000, EventKind::AnalogInput,
                     QString::number(double(hour) / 7));
        past.write();
        while (past.store.pruner().step({.size = 1'000'000})->hasMoreToDo) {
        }
        QVERIFY(past.store.pruner().size({})->bytes > 2'000'000);
        QCOMPARE(past.store.page({})->events.size(), 500);
    }

    void aCursorSnapsToTheNearestEdgeWithinReach()
    {
        Past past;
        past.heater("2026-01-05T10:00:00Z", false, Cause::Connect);
        past.heater("2026-01-05T10:10:00.250Z", true);
        past.heater("2026-01-05T10:13:00Z", false);
        const QList<Series> all{
            past.read(past.relay, at("2026-01-05T10:00:00Z"), at("2026-01-05T11:00:00Z"))};
        QCOMPARE(snapped(at("2026-01-05T10:11:00Z"), 5min, all), at("2026-01-05T10:10:00.250Z"));
        QCOMPARE(snapped(at("2026-01-05T10:20:00Z"), 5min, all), at("2026-01-05T10:20:00Z"));
    }

    void aScaleThatFallsSwapsLowestAndHighest()
    {
        Past past;
        past.air("2026-01-05T10:00:00Z", 2);
        past.air("2026-01-05T10:45:00Z", 6);
        const ChartChannel tank{past.gauge, u"=Tank"_s, {{}, {100, 0, u"%"_s}}};
        const qint64 from = at("2026-01-05T10:00:00Z");
        const Series summed = tank.shown(past.read(past.gauge, from, from + 3'600'000, 2h));
        QCOMPARE(tank.valueInWords(summed.pieceAt(from)), u"40 to 80 %");
        QCOMPARE(summed.figures().mean(), 70);
        QVERIFY(!summed.figures().isEstimate
                && summed.within(from, from + 600'000).figures().isEstimate);
        QCOMPARE(seriesCsv({summed, Series{.pieces = {{from + 60'000, from + 70'000}}}},
                           {u"T"_s, u"R"_s}, QTimeZone::utc()),
                 u"time,T mean,T lowest,T "
                 u"highest,R\n2026-01-05T10:00:00.000+00:00,70,40,80,\n2026-01-05T10:01:00.000+00:"
                 u"00,,,,");
        QCOMPARE(seriesCsv({tank.shown(past.read(past.gauge, from, from + 3'600'000)), Series()},
                           {tank.name, u"a,b"_s}, QTimeZone("Europe/Berlin")),
                 u"time,'=Tank,\"a,b\"\n2026-01-05T11:00:00.000+01:00,80,\n2026-01-05T11:45:00.000+"
                 u"01:00,40,");
    }

    void ticksFallOnLocalTimesThroughSummerTime()
    {
        QCOMPARE(labelsOf("2026-03-28T20:10:00Z", "2026-03-29T08:00:00Z", 4, "Europe/Berlin"),
                 QStringList({u"23:00Z=00:00\nSun 29"_s, u"01:00Z=03:00"_s, u"04:00Z=06:00"_s,
                              u"07:00Z=09:00"_s}));
        QCOMPARE(labelsOf("2026-10-23T12:00:00Z", "2026-10-26T12:00:00Z", 3, "Europe/Berlin"),
                 QStringList({u"22:00Z=Sat 24\nOct"_s, u"22:00Z=Sun 25"_s, u"23:00Z=Mon 26"_s}));
        QCOMPARE(labelsOf("2026-08-15T00:00:00Z", "2027-05-01T00:00:00Z", 4, "Asia/Kolkata"),
                 QStringList({u"18:30Z=Oct\n2026"_s, u"18:30Z=Jan\n2027"_s, u"18:30Z=Apr"_s}));
    }
};

const bool chartFigures = registered<ChartFigures>();

} // namespace relaydeck::test

#include "chartfigures.moc"
