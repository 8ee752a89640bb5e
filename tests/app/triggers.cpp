#include "app/boards/registry.h"
#include "app/command/sentence.h"
#include "app/command/whentext.h"
#include "app/core/clock.h"
#include "app/workspace/week.h"
#include "app/workspace/workspace.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Triggers and conditions as text and in words, and the times for which they are planned.
class Triggers : public QObject
{
    Q_OBJECT

    static Workspace garden(const QList<Rule> &rules = {})
    {
        return *Workspace::from({.boards = {{{u"Garden"_s,
                                              u"loxone-extension"_s,
                                              simulatedPort,
                                              {{addressKey, u"01FF0A00"_s}}},
                                             {{ChannelId::relay(0), {u"Pump"_s}},
                                              {ChannelId::input(0), {u"Door"_s}},
                                              {{ChannelKind::AnalogInput, 0},
                                               {u"Tank"_s, {.scale = Range{0, 100, u"%"_s}}}}}}},
                                 .automation = {.rules = rules}});
    }

    static QDateTime timeOf(const char *iso)
    {
        return QDateTime::fromString(QString::fromLatin1(iso), Qt::ISODate);
    }

    static QDateTime next(const QString &when, const char *after, const char *zone,
                          const Location &location)
    {
        return nextFiring(*parseWhen(when, {Catalog()}), timeOf(after),
                          {QTimeZone(zone), location});
    }

    static void addRow(const char *text, const char *words) { QTest::newRow(text) << words; }

    static void check(WhenRole role)
    {
        QFETCH(QString, words);
        const Workspace workspace = garden();
        const Result<When> when =
            parseWhen(QString::fromUtf8(QTest::currentDataTag()), workspace.vocabulary(), role);
        if (words.startsWith(u'!')) {
            VERIFY_FAILS(when, 2, words.mid(1));
        } else {
            VERIFY_OK(when);
            QCOMPARE(role == WhenRole::Trigger ? triggerInWords(*when, workspace.catalog())
                                               : stateInWords(*when, workspace.catalog()),
                     words);
        }
    }

private slots:
    void aTrigger_data()
    {
        // Or, after a "!", words of the refusal.
        QTest::addColumn<QString>("words");
        addRow("input Door on", "when Door goes on");
        addRow("input Door on for 5min", "when Door is on for 5 min");
        addRow("RELAY pump OFF FOR 1,5 h", "when Pump is off for 1 h 30 min");
        addRow("analog Tank below 20% for 10s", "when Tank is below 20 % for 10 s");
        addRow("offline Garden", "when Garden goes offline");
        addRow("every 15min", "every 15 min");
        addRow("every hour", "every 1 h");
        addRow("at sunrise", "at sunrise");
        addRow("at sunset -30min", "30 min before sunset");
        addRow("at sunset + 1 h 15 min weekdays", "1 h 15 min after sunset on Mon to Fri");
        addRow("input Door changes for 5s", "!works only with on or off");
        addRow("input Door on for 0s", "!at least");
        addRow("input Door on for ever", "!not a duration");
        addRow("offline Shed", "!Shed");
        addRow("every 10ms", "!shortest interval");
        addRow("every 6:30", "!time of day");
        addRow("at sunset -30", "!with its unit");
        addRow("at sunset 30min", "!not a day");
        addRow("at sunset -13h", "!12 h at most");
        addRow("between 22:00 and 06:00", "!Write the trigger like");
    }

    void aTrigger() { check(WhenRole::Trigger); }

    void aCondition_data()
    {
        QTest::addColumn<QString>("words");
        addRow("relay Pump off", "Pump is off");
        addRow("input Door on", "Door is on");
        addRow("analog Tank below 20%", "Tank is below 20 %");
        addRow("between 10 pm and 6.00", "the time is between 22:00 and 06:00");
        addRow("between 22:00 and 22:00", "!must differ");
        addRow("between 22 and 6", "!does not start with a time");
        addRow("between sunset -30min and 23:00 weekdays",
               "the time is between 30 min before sunset and 23:00 on Mon to Fri");
        addRow("input Door off for 24h", "Door is off for 24 h");
        addRow("analog Tank below 20% until 80%", "!controller");
        for (const char *event :
             {"input Door changes", "input Door pressed", "at 06:30", "every 1h"})
            addRow(event, "!Write the condition like");
    }

    void aCondition() { check(WhenRole::Condition); }

    // The US Naval Observatory's table for Fredonia, Arizona: the first of each month of 2023.
    void sunriseAndSunsetAreThoseThatArePublished()
    {
        const Location fredonia{36 + 57 / 60.0, -(112 + 31 / 60.0)};
        const QStringList rises =
            u"0743 0733 0701 0616 0536 0512 0514 0535 0601 0625 0654 0724"_s.split(u' ');
        const QStringList sets =
            u"1724 1755 1824 1852 1919 1944 1954 1937 1859 1814 1733 1714"_s.split(u' ');
        for (int month = 1; month <= 12; ++month) {
            for (const auto &[event, table] :
                 {std::pair(SunEvent::Sunrise, rises), std::pair(SunEvent::Sunset, sets)}) {
                const QDate date(2023, month, 1);
                const QDateTime published(date, QTime::fromString(table[month - 1], u"HHmm"_s),
                                          QTimeZone(-7 * 3600));
                QVERIFY2(std::abs(sunTime(event, date, fredonia).secsTo(published)) <= 60,
                         qPrintable(published.toString()));
            }
        }
        // The same source for Toronto, on the day on which its summer time began.
        QVERIFY(std::abs(next(u"at sunset -30min"_s, "2001-04-01T00:00:00-05:00", "America/Toronto",
                              {43.667, -79.417})
                             .secsTo(timeOf("2001-04-01T19:15:00-04:00")))
                <= 60);
    }

    // Tromsø has the polar night from 27 November to 15 January, and the midnight sun from about 18
    // May to 25 July.
    void polarNightAndDayAreWaitedOut()
    {
        const Location tromso{69.65, 18.96};
        QVERIFY(!sunTime(SunEvent::Sunrise, {2026, 12, 21}, tromso).isValid());
        QVERIFY(!sunTime(SunEvent::Sunset, {2026, 6, 21}, tromso).isValid());
        QVERIFY(std::abs(next(u"at sunrise"_s, "2026-12-01T00:00:00Z", "Europe/Oslo", tromso)
                             .date()
                             .daysTo({2027, 1, 15}))
                <= 1);
        QVERIFY(std::abs(next(u"at sunset"_s, "2026-06-01T00:00:00Z", "Europe/Oslo", tromso)
                             .date()
                             .daysTo({2026, 7, 25}))
                <= 1);
    }

    void everyPlaceHasOneSunsetADay()
    {
        for (const auto &[zone, place] : {std::pair("Pacific/Kiritimati", Location{1.9, -157.4}),
                                          std::pair("Pacific/Auckland", Location{-36.8, 174.8}),
                                          std::pair("Atlantic/Reykjavik", Location{64.1, -21.9})}) {
            const Site site{QTimeZone(zone), place};
            const When when = *parseWhen(u"at sunset"_s, {Catalog()});
            QDateTime last = nextFiring(when, timeOf("2026-01-01T00:00:00Z"), site);
            for (int day = 0; day < 365; ++day) {
                const QDateTime before = std::exchange(last, nextFiring(when, last, site));
                QVERIFY2(std::abs(before.secsTo(last) - 86'400) < 600, qPrintable(last.toString()));
            }
        }
    }

    void anIntervalKeepsItsPaceWhenTheClocksChange()
    {
        const Site site{QTimeZone("Europe/Brussels"), {}};
        const When when = *parseWhen(u"every 6h"_s, {Catalog()});
        for (const char *midnight : {"2026-03-27T23:00:00Z", "2026-10-23T23:00:00Z"}) {
            QDateTime last = timeOf(midnight);
            for (int firings = 0; firings < 12; ++firings) {
                const QDateTime before = std::exchange(last, nextFiring(when, last, site));
                QCOMPARE(before.secsTo(last), 6 * 3600);
            }
        }
    }

    void theWeekShowsWhenEachRelayWillBeOn()
    {
        const WeekPlan plan =
            planWeek(garden({{.name = u"Water"_s,
                              .when = u"at 06:30 mon,thu"_s,
                              .script = u"on Pump\nwait 10min\noff Pump\npulse 2 5min"_s,
                              .conditions = {u"input Door off"_s}},
                             {u"Dusk"_s, u"at 22:00 sat"_s, u"on 3"_s},
                             {u"Dawn"_s, u"at 07:00"_s, u"off 3"_s},
                             {u"Idle"_s, u"at 12:00"_s, u"on 4"_s, false},
                             {u"Button"_s, u"input Door on"_s, u"on 5"_s},
                             {u"Blink"_s, u"every 1s"_s, u"toggle 6"_s}}),
                     timeOf("2026-03-02T00:00:00Z"), QTimeZone::utc());
        QStringList periods;
        for (const RelayPlan &relay : plan.relays) {
            for (const RelayPlan::Period &period : relay.periods)
                periods.append(u"%1 %2-%3%4"_s.arg(numberOf(relay.relay.channel->index))
                                   .arg(period.from.toUTC().toString(u"ddd HH:mm"),
                                        period.to.toUTC().toString(u"HH:mm"),
                                        period.isCertain ? u"" : u"?"));
        }
        QCOMPARE(periods.join(u", "), u"1 Mon 06:30-06:40?, 1 Thu 06:30-06:40?, 2 Mon "
                                      u"06:40-06:45?, 2 Thu 06:40-06:45?, 3 Sat 22:00-07:00");
        QCOMPARE(plan.omitted, {u"Blink"_s});
    }
};

const bool triggers = registered<Triggers>();

} // namespace relaydeck::test

#include "triggers.moc"
