// Durations, names and scripts as people type and save them.

#include "app/command/script.h"
#include "app/core/duration.h"
#include "app/core/textfile.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>

namespace relaydeck::test {

class Language : public QObject
{
    Q_OBJECT

private slots:
    void durations_data()
    {
        QTest::addColumn<qint64>("milliseconds");
        const auto row = [](const char *text, Millis value) {
            QTest::newRow(text) << qint64(value.count());
        };
        row("250ms", 250ms);
        row("5", 5s);
        row("1.5s", 1500ms);
        row(" 1,5 S ", 1500ms);
        row("2min", 2min);
        row("1h30m", 90min);
        row("2 hrs", 2h);
        row("1h30", 90min);
        row("2m05", 125s);
        row("1 hour and 30 minutes", 90min);
        row("1:30:00", 90min);
        row("1:30", 90s);
        for (const char *bad : {"", "s", "-1", "1e3", "nan", "5x", "1s2h", "1:75", "1,000", "366d",
                                "1h5", "5s30", "2 1:30", "1h and", "1h30x"})
            QTest::addRow("%s ", bad) << qint64(-1);
    }
    void durations()
    {
        QFETCH(qint64, milliseconds);
        const Result<Millis> parsed = parseDuration(QString::fromUtf8(QTest::currentDataTag()));
        QCOMPARE(parsed ? parsed->count() : -1, milliseconds);
    }

    void everyPrintedDurationReadsBack()
    {
        QRandomGenerator random(1);
        for (int round = 0; round < 2000; ++round) {
            const Millis duration(random.bounded(qint64(1) << random.bounded(1, 35)));
            const Result<Millis> parsed = parseDuration(formatDuration(duration));
            VERIFY_OK(parsed);
            QCOMPARE(*parsed, duration);
        }
    }

    void relaysGoByNameAndBoard()
    {
        Rig rig;
        VERIFY_OK(rig.rename(2, u" Work  light "_s));
        VERIFY_OK(rig.runScript(
            u" ON  work LIGHT # a comment\non bench/5, 7\npulse \"Bench/Work light\" 2 min"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"3, 5, 7");
        VERIFY_FAILS(rig.rename(0, u"work light"_s), 2, u"already named");
        VERIFY_FAILS(rig.rename(0, u"1-4"_s), 2, u"already means");
    }

    void textReadsTheSameHoweverSaved_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("UTF-8") << hex("6F 6E 20 C3 BC 0A");
        QTest::newRow("BOM and CRLF") << hex("EF BB BF 6F 6E 20 C3 BC 0D 0A");
        QTest::newRow("CR") << hex("6F 6E 20 C3 BC 0D");
        QTest::newRow("UTF-16LE") << hex("FF FE 6F 00 6E 00 20 00 FC 00 0A 00");
        QTest::newRow("UTF-16BE") << hex("FE FF 00 6F 00 6E 00 20 00 FC 00 0A");
    }
    void textReadsTheSameHoweverSaved()
    {
        QFETCH(QByteArray, bytes);
        const Result<QString> text = decodeText(bytes);
        VERIFY_OK(text);
        QCOMPARE(*text, u"on ü\n");
    }

    void anyOtherEncodingIsRefusedWithItsCure_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("Windows-1252") << hex("80 93 33 96 34 94");
        QTest::newRow("Windows-1251") << hex("CD E0 F1 EE F1");
        QTest::newRow("UTF-8 with a Latin-1 byte") << hex("C3 BC 0D 0A E4 E2 82 AC");
        QTest::newRow("UTF-8, cut off") << hex("61 C3");
        QTest::newRow("UTF-16 without a mark") << hex("00 6F 00 6E");
        QTest::newRow("half a surrogate pair") << hex("FF FE 3D D8 61 00");
        QTest::newRow("a program") << hex("7F 45 4C 46 00 00");
    }
    void anyOtherEncodingIsRefusedWithItsCure()
    {
        QFETCH(QByteArray, bytes);
        VERIFY_FAILS(decodeText(bytes), 2, u"save it as UTF-8");
    }

    void limitsAreStated()
    {
        VERIFY_FAILS(readTextFile(u"/dev/zero"_s, Script::sizeLimit), 2, u"1024 KiB");
        VERIFY_FAILS(Script::parse(u"repeat 2\n"_s.repeated(17), {Catalog()}), 2, u"line 17");
    }

    void aScriptStopsAtItsFirstFailure()
    {
        Rig rig;
        rig.control(u"fault stuck-settings"_s);
        VERIFY_FAILS(rig.runScript(u"on 1\nconfig timer.1.delay 9\non 2"_s), 1, u"line 2");
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }
};

const bool language = registered<Language>();

} // namespace relaydeck::test

#include "language.moc"
