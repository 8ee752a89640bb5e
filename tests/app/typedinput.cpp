#include "app/boards/registry.h"
#include "app/command/schedule.h"
#include "app/core/duration.h"
#include "app/record/hex.h"
#include "app/workspace/settingsfile.h"
#include "app/workspace/workspacefile.h"
#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {
namespace {

class TypedInput : public QObject
{
    Q_OBJECT

private slots:
    void aTimeOfDayMayHaveSeconds()
    {
        for (const auto &[typed, meant] : {std::pair(u"18:30:00", u"18:30"),
                                           {u"18:30:15 mon", u"18:30:15 mon"},
                                           {u"6:30:15 pm", u"18:30:15"},
                                           {u"18.30.00", u"18:30"},
                                           {u"18:30 h", u"18:30"},
                                           {u"18:30, mon – fri", u"18:30 mon-fri"},
                                           {u"6:30\u202FPM", u"18:30"},
                                           {u"１８：３０", u"18:30"}}) {
            const Result<Schedule> schedule = Schedule::parse(QString::fromUtf16(typed));
            VERIFY_OK(schedule);
            QCOMPARE(schedule->toText(), QStringView(meant));
        }
        VERIFY_FAILS(Schedule::parse(u"18:30:60"_s), 2, u"does not start with a time");

        Site site;
        site.clock.setTimeZone("UTC");
        VERIFY_OK(site.add({u"Lamp"_s, u"at 12:10:30"_s, u"on 1"_s}));
        QVERIFY(site.clock.advanceUntil([&site] { return site.relaysOf(u"A"_s) == u"1"; }, 25h));
        QCOMPARE(site.clock.wallTime().toUTC().toString(u"HH:mm:ss"), u"12:10:30");
    }

    void aDurationMayBeWrittenAsInASentence()
    {
        for (const auto &[typed, seconds] : {std::pair(u"10 min.", 600),
                                             {u"1 hr. 30 min.", 5400},
                                             {u"1h, 30min", 5400},
                                             {u"1 h, and 5 sec.", 3605},
                                             {u"10\u00A0min\u200B", 600},
                                             {u"2 weeks", 1'209'600}}) {
            const Result<Millis> duration = parseDuration(QString::fromUtf16(typed));
            VERIFY_OK(duration);
            QCOMPARE(*duration, 1s * seconds);
        }
        for (const QString &typed : {u"10 min.."_s, u"1h,"_s, u"min."_s})
            VERIFY_FAILS(parseDuration(typed), 2, u"is not a duration");
    }

    void hexIsReadAsLogsAndPagesPrintIt()
    {
        const BoardType &type = **findBoardType(u"modbus"_s);
        for (const char16_t *typed :
             {u"9C.03.1B.6D.00.02.4F.7F (8)", u"9C.03.1B.6D.00.02.4F.7F",
              u"9C 03 1B 6D 00 02 4F 7F (8 bytes)", u"9C:03:1B:6D:00:02:4F:7F [8]",
              u"9C\u00A003\u20091B\u202F6D 00 02\u200B 4F 7F", u"9C–03–1B–6D–00–02–4F–7F",
              u"| 9C | 03 | 1B | 6D | 00 | 02 | 4F | 7F |", u"[9C][03][1B][6D][00][02][4F][7F]"}) {
            const Result<QByteArray> bytes = parseHex(QString::fromUtf16(typed), type);
            VERIFY_OK(bytes);
            QCOMPARE(*bytes, hex("9C 03 1B 6D 00 02 4F 7F"));
        }
        VERIFY_FAILS(parseHex(u"9C.03.1B (8)"_s, type), 2, u"says 8 bytes, but there are 3");
    }

    void anEmptyFileIsCalledEmpty()
    {
        for (const QString &text : {QString(), u" \r\n"_s}) {
            VERIFY_FAILS(SavedSettings::parse(text), 2, u"is empty");
            VERIFY_FAILS(parseWorkspace(text), 2, u"is empty");
        }
    }
};

const bool typedInput = registered<TypedInput>();

} // namespace
} // namespace relaydeck::test

#include "typedinput.moc"
