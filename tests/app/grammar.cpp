// A typed line has one meaning or none: examples.

#include "app/command/when.h"
#include "tests/support/files.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QSignalSpy>

namespace relaydeck::test {

class Grammar : public QObject
{
    Q_OBJECT

    static void name(Rig &rig, const QString &names)
    {
        for (int index = 0; const QString &name : names.split(u'|'))
            VERIFY_OK(rig.rename(index++, name));
    }

    static Result<When> whenOnGauge(const QString &text, const Range &scale)
    {
        return parseWhen(
            text,
            {Catalog({{u"Plant"_s, {{ChannelKind::AnalogInput, {{u"Tank"_s, {{}, scale}}}}}}})});
    }

private slots:
    void aScriptLine_data()
    {
        QTest::addColumn<QString>("names");
        QTest::addColumn<QString>("line");
        /// The relays that come on, or words of the refusal.
        QTest::addColumn<QString>("result");
        const auto row = [](const char16_t *names, const char16_t *line, const char16_t *result) {
            QTest::newRow(qPrintable(u"%1 with %2"_s.arg(line, names)))
                << QString::fromUtf16(names) << QString::fromUtf16(line)
                << QString::fromUtf16(result);
        };
        row(u"Pump|Pump 2", u"pulse Pump 2", u"write `pulse Pump 2s` or `pulse \"Pump 2\"`");
        row(u"Pump|Pump 2", u"pulse Pump 2s", u"1");
        row(u"Pump|Pump 2", u"pulse \"Pump\" 2", u"1");
        row(u"Pump|Pump 2", u"pulse \"Pump 2\"", u"2");
        row(u"Pump|Pump 2", u"pulse Pump 2 5s", u"2");
        row(u"Pump|Pump 2", u"pulse Pump 2 1:30", u"2");
        row(u"Pump|Pump 2", u"pulse Pump 2 min", u"1");
        row(u"Pump", u"pulse Pump 2", u"1");
        row(u"Pump", u"pulse Relay 3", u"3");
        row(u"Pump", u"pulse Pump 2 1:30", u"not a duration");
        row(u"Pump", u"pulse 1 -5", u"not a duration");
        row(u"Pump", u"pulse 1 ,5", u"1, 5");
        row(u"Pump", u"pulse 1 - 3 2 hrs", u"1, 2, 3");
        row(u"Garden lamp", u"pulse Garden lamp", u"1");
        row(u"Garden lamp", u"pulse Garden lamp 1 h 30 min", u"1");
        row(u"Garden lamp", u"pulse Garden lump 5s", u"no relay \"Garden lump\"");
        row(u"Pump|Pump #2", u"on Pump #2", u"write `on Pump` or `on \"Pump #2\"`");
        row(u"Pump|Pump #2", u"on \"Pump #2\" # the spare", u"2");
        row(u"Pump|Pump #2", u"on Pump # 2", u"1");
        row(u"Pump|Valve #3", u"pulse Valve #3 5s # the 3\" one", u"2");
        row(u"Pump", u"on Pump #2", u"put a space after the #");
        row(u"Pump", u"on Pump #starts it", u"1");
        row(u"Pump", u"on 1 #2", u"1");
        row(u"Pump, left|Fan", u"on Pump, left, Fan", u"1, 2");
        row(u"Pump|left|Pump, left", u"on Pump, left",
            u"write `on Pump,left` or `on \"Pump, left\"`");
        row(u"Pump|left|Pump, left", u"on \"Pump, left\"", u"3");
        row(u"Pump|left|Pump, left", u"on Pump,left", u"1, 2");
        row(u"In/Out", u"on Bench/In/Out", u"1");
        row(u"Bench/3", u"on Bench/3", u"ambiguous");
        row(u"Bench/3", u"on \"Bench\"/3", u"3");
        row(u"--yes", u"on \"--yes\"", u"1");
        row(u"Tür", u"on TU\u0308R", u"1");
        row(u"Tu\u0308r", u"on tür", u"1");
        row(u"Pump", u"on 1 2", u"no relay \"1 2\"");
        row(u"Pump", u"on 1 --after 1s --after 2s", u"given twice");
        row(u"Pump", u"do factory-reset --yes=no", u"no flag --yes=no");
    }
    void aScriptLine()
    {
        QFETCH(QString, names);
        QFETCH(QString, line);
        QFETCH(QString, result);
        Rig rig;
        name(rig, names);
        const Outcome outcome = rig.runScript(line);
        if (result.front().isDigit()) {
            VERIFY_OK(outcome);
            QCOMPARE(rig.simulator.relays().toText(), result);
        } else {
            VERIFY_FAILS(outcome, 2, result);
            QCOMPARE(rig.takeSent(), u"");
        }
    }

    void newNames()
    {
        for (const char16_t *good :
             {u"Pump, left", u"In/Out", u"Valve #3", u"All lights", u"3rd", u"1.5", u"Tür\r"})
            VERIFY_OK(checkNewName(QString::fromUtf16(good)));
        for (const char16_t *list :
             {u"1,2", u"1, 3-5", u"1–4", u"7", u"ALL", u" none ", u"1,all", u"2,"})
            VERIFY_FAILS(checkNewName(QString::fromUtf16(list)), 2, u"already means relays");
        for (const char16_t *hidden : {u"\x1B[2JPump", u"a\tb", u"a\nb", u"a\u009Bb", u"a\u202Eb"})
            VERIFY_FAILS(checkNewName(QString::fromUtf16(hidden)), 2, u"control character");

        Rig rig;
        name(rig, u"Tür"_s);
        VERIFY_FAILS(rig.rename(1, u"Tu\u0308r"_s), 2, u"already named");
        VERIFY_FAILS(rig.addBoard(u"1,2"_s, {}), 2, u"already means");
    }

    void schedules_data()
    {
        QTest::addColumn<QString>("meaning");
        const auto row = [](const char *text, const char *meaning) {
            QTest::newRow(text) << meaning;
        };
        row("at 06:30", "06:30 MTWTFSS");
        row("at 06:30 mon-fri", "06:30 MTWTF..");
        row("AT 6:30 PM", "18:30 MTWTFSS");
        row("at 6pm on Mondays and Thurs", "18:00 M..T...");
        row("at 12:05 a.m. fri – mon", "00:05 M...FSS");
        row("at 12 pm every day", "12:00 MTWTFSS");
        row("at 18.30", "18:30 MTWTFSS");
        row("at 18:30 weekdays", "18:30 MTWTF..");
        row("at noon wed, weekends", "12:00 ..W..SS");
        row("at 22:00 monday tuesday,sun", "22:00 MT....S");
        for (const char *bad :
             {"at 6", "at 18.5", "at 24:00", "at 13:00 pm", "at 06:30:60", "at 06:30 monkey",
              "at 06:30 mon/wed", "at 06:30 mon-", "at 06:30 mon-mon", "at 06:30 mon-wed-fri",
              "at 06:30 mon and", "at 06:30 on", "at 06:30 mon 07:00", "at 06:30 mo", "at"})
            row(bad, "refused");
    }
    void schedules()
    {
        QFETCH(QString, meaning);
        const Result<When> when =
            parseWhen(QString::fromUtf8(QTest::currentDataTag()), {Catalog()});
        QString read = when ? std::get<Schedule>(*when).time.toString(u"HH:mm ") : u"refused"_s;
        for (int day = 0; when && day < 7; ++day)
            read += std::get<Schedule>(*when).includes(QDate(2026, 3, 2 + day)) ? u"MTWTFSS"[day]
                                                                                : u'.';
        QCOMPARE(read, meaning);
    }

    void aThresholdInTheGaugesUnitMeansWhatTheGaugeShows()
    {
        const auto volts = [](const QString &condition, const Range &scale) {
            const Result<When> when = whenOnGauge(u"analog Tank "_s + condition, scale);
            if (!when)
                return when.error().message;
            const auto &crossing = std::get<when::Crosses>(*when);
            return u"%1 %2 %3"_s.arg(crossing.upwards ? u">" : u"<")
                .arg(crossing.threshold)
                .arg(crossing.hysteresis);
        };
        const Range level{0, 125, u"%"_s};
        QCOMPARE(volts(u"above 90% hysteresis 5 %"_s, level), u"> 7.2 0.4");
        QCOMPARE(volts(u"above 120%"_s, level), u"> 9.6 0.1");
        QCOMPARE(volts(u"above 9"_s, level), u"> 9 0.1");
        QCOMPARE(volts(u"below 2,4 BAR"_s, {0, 6, u"bar"_s}), u"< 4 0.1");
        QCOMPARE(volts(u"below 50%"_s, {0, 6, u"bar"_s}), u"< 5 0.1");
        QCOMPARE(volts(u"below -4°C hysteresis 2 C"_s, {-20, 60, u"°C"_s}), u"< 2 0.25");
        QCOMPARE(volts(u"above 90%"_s, {100, 0, u"%"_s}), u"< 1 0.1");
        QCOMPARE(volts(u"above 6 V"_s, {0, 30, u"V"_s}), u"> 6 0.1");
        QCOMPARE(volts(u"above 500mV"_s, {0, 1000, u"mV"_s}), u"> 0.5 0.1");
        VERIFY_CONTAINS(volts(u"above 130%"_s, level),
                        u"outside the gauge's range of 0 % to 125 %");
        VERIFY_CONTAINS(volts(u"above 30 psi"_s, {0, 6, u"bar"_s}), u"as in 3.00 bar");
        VERIFY_CONTAINS(volts(u"above 90% or so"_s, level), u"is not a voltage");
    }

    void aRunningRuleFollowsANewScale()
    {
        Rig rig(u"loxone-extension"_s);
        rig.use({.rules = {{u"Full"_s, u"analog 1 above 90%"_s, u"set 1"_s}}});
        rig.runAutomation();
        rig.connect();
        rig.setPreferences({ChannelKind::AnalogInput, 0}, {.scale = Range{0, 125, u"%"_s}});
        for (const auto &[volts, on] :
             {std::pair(u"7.2"_s, u"none"_s), std::pair(u"7.3"_s, u"1"_s)}) {
            rig.control(u"analog 1 "_s + volts);
            rig.clock.advance(1s);
            QCOMPARE(rig.simulator.relays().toText(), on);
        }
    }
};

const bool grammar = registered<Grammar>();

} // namespace relaydeck::test

#include "grammar.moc"
