#include "tests/station/alarmdesk.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What the list of alarms holds, and what its file keeps.
class AlarmList : public QObject
{
    Q_OBJECT

    /// "1 Frost active ×2, 2 Door over acknowledged"
    static QString listed(const AlarmDesk &desk)
    {
        QStringList all;
        for (const Alarm &alarm : desk.alarms->list())
            all.append(u"%1 %2"_s.arg(alarm.id).arg(alarm.text)
                       + (alarm.isActive() ? u" active"_s : u" over"_s)
                       + (alarm.count > 1 ? u" ×%1"_s.arg(alarm.count) : QString())
                       + (alarm.isAcknowledged ? u" acknowledged"_s : QString()));
        return all.join(u", ");
    }
    static Alarm frost() { return AlarmDesk::fault(u"Frost"_s); }

private slots:
    void acknowledgingOneLeavesTheOthersAndItGoesAtItsEnd()
    {
        AlarmDesk desk;
        for (const Alarm &alarm : {frost(), AlarmDesk::fault(u"Leak"_s), Alarm{u"Door"_s}})
            desk.raise(alarm);
        for (const qint64 id : {1, 3})
            VERIFY_OK(desk.finish(desk.alarms->acknowledge(id)));
        desk.restart();
        QCOMPARE(listed(desk), u"1 Frost active acknowledged, 2 Leak active");
        desk.endAll();
        QCOMPARE(listed(desk), u"2 Leak over");
    }

    void noIdIsGivenTwice()
    {
        AlarmDesk desk;
        desk.raise({u"Door"_s});
        VERIFY_OK(desk.finish(desk.alarms->acknowledge({})));
        desk.restart();
        desk.raise({u"Door"_s});
        QCOMPARE(listed(desk), u"2 Door over");
    }

    void aFaultThatStandsTakesNewWordsAndIsNoNews()
    {
        AlarmDesk desk;
        Alarm alarm = frost();
        desk.raise(alarm);
        VERIFY_OK(desk.finish(desk.alarms->acknowledge({})));
        alarm.text = u"Colder"_s;
        desk.raise(alarm, 31s);
        desk.restart();
        QCOMPARE(listed(desk), u"1 Colder active acknowledged");
        QCOMPARE(desk.sent, {u"Frost"_s});
    }

    void aFailureThatRepeatsMustBeAcknowledgedAgain()
    {
        AlarmDesk desk;
        const Alarm failure{u"Failed"_s, Alarm::Kind::RuleFailed, u"Dose"_s};
        desk.raise(failure);
        VERIFY_OK(desk.finish(desk.alarms->acknowledge({})));
        desk.raise(failure);
        QCOMPARE(listed(desk), u"1 Failed active ×2");
        QCOMPARE(desk.alarms->list().first().since.time(), QTime(12, 0, 1));
    }

    void faultsThatDifferInAnyWayStayApartAcrossARestart()
    {
        using enum Alarm::Kind;
        const ChannelId gauge{ChannelKind::AnalogInput, 0};
        const QList<Alarm> faults{{u"A"_s, NoValue, {}, u"s"_s, gauge},
                                  {u"B"_s, Band, {}, u"s"_s, gauge},
                                  {u"C"_s, NoValue, u"Rule"_s, u"s"_s, gauge},
                                  {u"D"_s, NoValue, {}, u"t"_s, gauge},
                                  {u"E"_s, NoValue, {}, u"s"_s, ChannelId{gauge.kind, 1}},
                                  {u"F"_s, NoValue, {}, u"s"_s, ChannelId::input(0)},
                                  {u"G"_s, NoValue, {}, u"s"_s, ChannelId::relay(31), u"s"_s},
                                  {u"H"_s, NoValue, {}, u"s"_s}};
        AlarmDesk desk;
        for (const Alarm &alarm : faults)
            desk.raise(alarm);
        const QList<Alarm> before = desk.alarms->list();
        QCOMPARE(before.size(), faults.size());
        desk.restart();
        for (const Alarm &alarm : faults)
            desk.raise(alarm);
        QVERIFY2(desk.alarms->list() == before, qPrintable(listed(desk)));
    }

    void aLongTextIsCutAt500()
    {
        AlarmDesk desk;
        desk.raise({QString(501, u'x')});
        QCOMPARE(desk.sent, {QString(500, u'x')});
    }

    void aChangeIsSavedWithin100MsAndARepeatWithin30S()
    {
        AlarmDesk desk;
        VERIFY_OK(desk.finish(desk.messenger().remove(u"Phone"_s)));
        for (int repeats = 0; repeats < 5; ++repeats)
            desk.raise({u"Door"_s});
        desk.clock.advance(30s);
        desk.restart();
        QCOMPARE(listed(desk), u"1 Door over ×5");
        for (const Alarm &alarm : {Alarm{u"Gate"_s}, Alarm{u"Door"_s}, frost()})
            desk.raise(alarm, 10ms);
        desk.clock.advance(90ms);
        desk.restart();
        desk.endAll(100ms);
        desk.restart();
        QCOMPARE(listed(desk), u"1 Door over ×6, 2 Gate over, 3 Frost over");
    }

    void aFileThatCannotBeWrittenIsToldOnceAndWrittenWhenItCan()
    {
        AlarmDesk desk;
        QStringList notices;
        connect(desk.alarms.get(), &Alarms::noticed, this,
                [&notices](const QString &text) { notices.append(text); });
        const QString path = desk.folder.filePath(u"desk.alarms.json"_s);
        desk.clock.advance(1s);
        QFile::remove(path);
        QVERIFY(QDir().mkdir(path));
        desk.raise(frost(), 2min);
        QCOMPARE(notices.size(), 1);
        QCOMPARE(desk.sent, {u"Frost"_s});
        VERIFY_CONTAINS(desk.finish(desk.alarms->acknowledge({}))->note, u"not being saved");
        QVERIFY(QDir().rmdir(path));
        desk.clock.advance(31s);
        desk.restart();
        QCOMPARE(listed(desk), u"1 Frost active acknowledged");
    }

    void onlyTheAlarmsOfARuleFollowItsName()
    {
        using enum Alarm::Kind;
        AlarmDesk desk;
        for (const Alarm::Kind kind : {RuleFailed, RuleRests, NoValue, Tripped})
            desk.raise({u"Text"_s, kind, u"dose"_s});
        desk.raise({u"Text"_s, RuleFailed, u"other"_s}, 10min);
        desk.alarms->followRule(u"dose"_s, u"feed"_s);
        desk.clock.advance(100ms);
        desk.restart();
        QStringList subjects;
        for (const Alarm &alarm : desk.alarms->list())
            subjects.append(alarm.subject);
        QCOMPARE(subjects.join(u' '), u"feed feed feed dose other");
    }

    void aFileOfANewerVersionOrWithABadTimeIsAnAlarm_data()
    {
        QTest::addColumn<QString>("from");
        QTest::addColumn<QString>("to");
        QTest::newRow("newer") << R"("version": 1)" << R"("version": 2)";
        QTest::newRow("a bad time") << "2026-03-02T03:00:00.000Z" << "early";
    }
    void aFileOfANewerVersionOrWithABadTimeIsAnAlarm()
    {
        QFETCH(QString, from);
        QFETCH(QString, to);
        AlarmDesk desk;
        put(desk.folder.filePath(u"desk.alarms.json"_s),
            sample(u"alarms-1.json"_s).replace(from, to).toUtf8());
        desk.restart();
        desk.clock.advance(1s);
        QCOMPARE(desk.sent.size(), 1);
        VERIFY_CONTAINS(desk.sent.first(), u"The earlier alarms cannot be read.");
    }
};

const bool alarmList = registered<AlarmList>();

} // namespace relaydeck::test

#include "alarmlist.moc"
