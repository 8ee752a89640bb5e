#include "tests/station/alarmdesk.h"
#include "tests/support/suite.h"

#include <QJsonDocument>

namespace relaydeck::test {

/// Which messages a target gets, in which order, and when.
class AlarmMessages : public QObject
{
    Q_OBJECT

    static Alarm frost() { return AlarmDesk::fault(u"Frost"_s); }
    static Alarm failure(const QString &words = u"Dose failed."_s)
    {
        return {words, Alarm::Kind::RuleFailed, u"Dose"_s};
    }
    static Receipt busy() { return {u"Busy."_s}; }
    static void raiseMany(AlarmDesk &desk, int count)
    {
        for (int number = 1; number <= count; ++number)
            desk.raise({u"Door %1"_s.arg(number)}, 0ms);
    }

private slots:
    void aRefusedMessageKeepsItsPlace()
    {
        AlarmDesk desk;
        desk.answer = busy();
        desk.alarms->raise({u"A"_s});
        desk.raise({u"B"_s});
        desk.answer = {};
        desk.clock.advance(10s);
        QCOMPARE(desk.sent.join(u' '), u"A A B");
    }

    void thePausesDoubleUpToTheirLimitAndStartAfresh()
    {
        AlarmDesk desk;
        desk.answer = {u"Busy."_s, 2s};
        desk.raise({u"A"_s}, 700s);
        desk.answer = {};
        desk.clock.advance(300s);
        QCOMPARE(desk.messenger().report().targets.first().trouble, u"");
        desk.answer = busy();
        desk.raise({u"B"_s}, 20s);
        QCOMPARE(desk.seconds, QList({0, 5, 15, 35, 75, 155, 315, 635, 955, 1000, 1005, 1015}));
    }

    void fourFailuresAreAnAlarmEachTimeButNotForThatTarget()
    {
        AlarmDesk desk;
        const auto unsent = [&desk] {
            const auto found = std::ranges::find(desk.alarms->list(), u"Phone"_s, &Alarm::subject);
            return found == desk.alarms->list().end() ? 0 : found->count;
        };
        for (int outages = 0; outages < 2; ++outages) {
            desk.answer = busy();
            desk.raise({u"Door %1"_s.arg(outages)}, 34s);
            QCOMPARE(unsent(), outages);
            desk.clock.advance(2s);
            QCOMPARE(unsent(), outages + 1);
            QVERIFY(!desk.messenger().isWell(u"Phone"_s));
            desk.answer = {};
            desk.clock.advance(1min);
            QVERIFY(desk.messenger().isWell(u"Phone"_s));
            desk.alarms->endWhere([](const Alarm &) { return true; });
        }
        QCOMPARE(desk.sent.filter(u"Phone"_s), QStringList());
    }

    void fiveGoAtOnceAndThenOneAMinuteUntilItHasBeenQuiet()
    {
        AlarmDesk desk;
        raiseMany(desk, 7);
        desk.clock.advance(61s);
        QCOMPARE(desk.sent.last(), u"2 more messages:\nDoor 6 (2 Mar 12:00)\nDoor 7 (2 Mar 12:00)");
        desk.raise({u"Late"_s}, 939s);
        QCOMPARE(desk.sent.last(), u"Late");
        for (int number = 1; number <= 6; ++number)
            desk.raise({u"Gate %1"_s.arg(number)}, 0ms);
        desk.clock.advance(2min);
        QCOMPARE(desk.seconds, QList({0, 0, 0, 0, 0, 60, 120, 1000, 1000, 1000, 1000, 1000, 1060}));
    }

    void aHundredWaitAndTheRestAreCountedOnceAcrossARestart()
    {
        AlarmDesk desk;
        desk.answer = busy();
        desk.raise(frost());
        raiseMany(desk, 120);
        desk.clock.advance(1s);
        desk.answer = {};
        desk.sent.clear();
        desk.isSilent = true;
        desk.restart();
        QCOMPARE(desk.messenger().report().targets.first().waiting, 100);
        desk.isSilent = false;
        desk.restart();
        desk.clock.advance(2min);
        QCOMPARE(desk.sent.first(), u"Frost");
        QVERIFY2(desk.sent.last().startsWith(u"117 more messages:\nDoor 25\n"),
                 qPrintable(desk.sent.last()));
        QVERIFY(desk.sent.last().endsWith(u"\nDoor 120\nAnd 21 more."));
        desk.raise({u"Gate"_s});
        QCOMPARE(desk.sent.last(), u"Gate");
    }

    void aSummaryInJsonHasItsCountAndItsAlarms()
    {
        AlarmDesk desk;
        VERIFY_OK(desk.finish(desk.messenger().remove(u"Phone"_s)));
        VERIFY_OK(desk.add({u"Log"_s, u"http://log.invalid/"_s, true}));
        raiseMany(desk, 7);
        desk.clock.advance(1min);
        QCOMPARE(desk.sent.first(),
                 uR"({"acknowledged":false,"active":false,"count":1,)"
                 R"("ended":"2026-03-02T12:00:00.000Z","id":1,"kind":"incident",)"
                 R"("since":"2026-03-02T12:00:00.000Z","text":"Door 1"})");
        const QJsonDocument summary = QJsonDocument::fromJson(desk.parcels.last().body);
        QCOMPARE(summary[u"summary"].toInt(), 2);
        QCOMPARE(summary[u"alarms"][1][u"text"].toString(), u"Door 7");
        VERIFY_CONTAINS(summary[u"text"].toString(), u"2 more messages:\nDoor 6");
    }

    void onlyAMessageOfNothingButEndsIsNotUrgent_data()
    {
        QTest::addColumn<int>("faults");
        QTest::addColumn<bool>("hasIncident");
        QTest::newRow("an end") << 1 << false;
        QTest::newRow("two ends") << 2 << false;
        QTest::newRow("an end and an incident") << 1 << true;
    }
    void onlyAMessageOfNothingButEndsIsNotUrgent()
    {
        QFETCH(int, faults);
        QFETCH(bool, hasIncident);
        AlarmDesk desk;
        raiseMany(desk, 5 - faults);
        for (int number = 0; number < faults; ++number)
            desk.raise(AlarmDesk::fault(u"Board %1"_s.arg(number)), 0ms);
        desk.endAll();
        if (hasIncident)
            desk.raise({u"Gate"_s});
        desk.clock.advance(5min);
        QCOMPARE(desk.sent.size(), 6);
        QVERIFY(desk.parcels.first().isUrgent);
        QCOMPARE(desk.parcels.last().isUrgent, hasIncident);
    }

    void anEndWaitsAMinuteForEachTimeThatItsFaultHasCome_data()
    {
        QTest::addColumn<int>("times");
        QTest::addColumn<int>("minutes");
        QTest::newRow("once") << 1 << 1;
        QTest::newRow("three times") << 3 << 3;
        QTest::newRow("often") << 40 << 15;
    }
    void anEndWaitsAMinuteForEachTimeThatItsFaultHasCome()
    {
        QFETCH(int, times);
        QFETCH(int, minutes);
        AlarmDesk desk;
        for (int count = 0; count < times; ++count) {
            desk.raise(frost(), 90s);
            desk.endAll(0ms);
        }
        desk.clock.advance(1h);
        QCOMPARE(desk.seconds, QList({0, times * 90 + minutes * 60}));
        const QString ended = QTime(12, 0).addSecs(times * 90).toString(u"HH:mm");
        QCOMPARE(desk.sent.last(), u"Ended: Frost (2 Mar %1)"_s.arg(ended));
    }

    void anEndThatWaitsHoldsNoOtherMessageUp()
    {
        AlarmDesk desk;
        desk.raise(frost());
        desk.endAll();
        desk.raise({u"Door"_s});
        QCOMPARE(desk.sent.join(u' '), u"Frost Door");
    }

    void anEndOutlivesAKillUnlessItsFaultIsFoundAgain_data()
    {
        QTest::addColumn<bool>("isBack");
        QTest::addColumn<QString>("sent");
        QTest::newRow("over") << false << "Frost, Ended: Frost";
        QTest::newRow("back") << true << "Frost";
    }
    void anEndOutlivesAKillUnlessItsFaultIsFoundAgain()
    {
        QFETCH(bool, isBack);
        QFETCH(QString, sent);
        AlarmDesk desk;
        desk.raise(frost());
        desk.endAll();
        desk.restart();
        desk.clock.advance(3s);
        if (isBack)
            desk.raise(frost());
        desk.clock.advance(10min);
        QCOMPARE(desk.sent.join(u", "), sent);
    }

    void aFaultThatIsBackAfterItWasAcknowledgedIsSentBehindItsEnd()
    {
        AlarmDesk desk;
        desk.raise(frost());
        desk.endAll();
        VERIFY_OK(desk.finish(desk.alarms->acknowledge({})));
        desk.raise(frost());
        QCOMPARE(desk.sent.join(u", "), u"Frost, Ended: Frost, Frost");
    }

    void aFailureThatRepeatsIsSentAgainOnlyIfItIsNews_data()
    {
        using Step = std::function<void(AlarmDesk &)>;
        QTest::addColumn<Step>("between");
        QTest::addColumn<QString>("words");
        QTest::addColumn<int>("messages");
        const auto row = [](const char *name, const Step &between, int messages,
                            const char *words = "Dose failed.") {
            QTest::newRow(name) << between << words << messages;
        };
        const auto after = [](Millis time) {
            return [time](AlarmDesk &desk) {
                desk.clock.advance(30min);
                desk.raise(failure(), time - 30min);
                desk.restart();
            };
        };
        row("within the hour", after(59min), 1);
        row("after it", after(60min), 2);
        row("in other words", after(31min), 2, "Dose is locked.");
        row("acknowledged", [](AlarmDesk &desk) { desk.alarms->acknowledge({}); }, 2);
        row("before its end is sent", [](AlarmDesk &desk) { desk.endAll(); }, 1);
        row("then in other words", [](AlarmDesk &desk) { desk.endAll(); }, 3, "Dose is locked.");
        row("after its end is sent", [](AlarmDesk &desk) { desk.endAll(2min); }, 3);
        row(
            "with the clock set back",
            [](AlarmDesk &desk) { desk.clock.setWallTime(u"2026-03-01T12:00:00Z"_s); }, 2);
    }
    void aFailureThatRepeatsIsSentAgainOnlyIfItIsNews()
    {
        QFETCH(std::function<void(AlarmDesk &)>, between);
        QFETCH(QString, words);
        QFETCH(int, messages);
        AlarmDesk desk;
        desk.raise(failure());
        between(desk);
        desk.raise(failure(words), 10min);
        QCOMPARE(desk.sent.size(), messages);
        QCOMPARE(desk.sent.last(), words);
    }

    void aMessageThatStillWaitsGetsTheLatestWords()
    {
        AlarmDesk desk;
        desk.answer = busy();
        desk.raise(failure());
        desk.answer = {};
        desk.raise(failure(u"Dose is locked."_s), 1min);
        QCOMPARE(desk.sent.join(u' '), u"Dose failed. Dose is locked.");
    }

    void oneGoesAtATimeAndOneThatAKillCutsOffIsSentAgain()
    {
        AlarmDesk desk;
        desk.isSilent = true;
        desk.raise({u"A"_s});
        desk.raise({u"B"_s});
        desk.isSilent = false;
        for (int restarts = 0; restarts < 2; ++restarts) {
            desk.restart();
            desk.clock.advance(1s);
        }
        QCOMPARE(desk.sent.join(u' '), u"A A B");
    }

    void aStationIsKeptForTheFirstFourTriesAndForNoLongWait()
    {
        AlarmDesk desk;
        desk.raise(frost());
        desk.endAll();
        QVERIFY(!desk.alarms->isBusy());
        desk.clock.advance(2min);
        desk.answer = busy();
        desk.raise({u"A"_s}, 34s);
        QVERIFY(desk.alarms->isBusy());
        desk.clock.advance(30s);
        QVERIFY(!desk.alarms->isBusy());

        desk.answer.retryAfter = 2min;
        desk.restart();
        desk.clock.advance(1s);
        QVERIFY(!desk.alarms->isBusy());
        desk.isSilent = true;
        desk.clock.advance(2min);
        QVERIFY(desk.alarms->isBusy());
    }
};

const bool alarmMessages = registered<AlarmMessages>();

} // namespace relaydeck::test

#include "alarmmessages.moc"
