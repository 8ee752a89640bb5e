#include "app/boards/devices/devicefile.h"
#include "app/platform/console.h"
#include "tests/faults/stationstorm.h"
#include "tests/faults/storm.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// `scripts/soak` runs these at length, through the variables SEED, OPERATIONS, STATION_OPERATIONS
/// and DAYS.
class Promises : public QObject
{
    Q_OBJECT

    static void addSubjects()
    {
        using enum Weather::Damage;
        const QString sticky = u"sticky-timers"_s;
        QTest::addColumn<StormSubject>("subject");
        const QString delay = u"timer.8.delay %1s"_s;
        QTest::newRow("k8090") << StormSubject{.type = u"k8090"_s, .setting = delay};
        QTest::newRow("k8090-moody") << StormSubject{
            .type = u"k8090"_s, .faults = {u"drop-fast"_s, u"early-timers"_s}, .setting = delay};
        QTest::newRow("relay55") << StormSubject{u"relay55"_s,
                                                 {{u"relays"_s, u"16"_s}, {u"inputs"_s, u"4"_s}}};
        QTest::newRow("relay55-moody") << StormSubject{u"relay55"_s, {}, {sticky, u"no-masks"_s}};
        QTest::newRow("relay55-13h")
            << StormSubject{u"relay55"_s, {}, {u"only-13h"_s}, AnyByte, true};
        QTest::newRow("bv4111") << StormSubject{u"bv4111"_s, {}, {}, None};
        QTest::newRow("bv4111-2012")
            << StormSubject{u"bv4111"_s, {}, {sticky, u"firmware-2012"_s}, None};
        QTest::newRow("bv4111-corrupted")
            << StormSubject{u"bv4111"_s, {}, {}, AnyByte, false, true};
        QTest::newRow("loxone-extension")
            << StormSubject{.type = u"loxone-extension"_s,
                            .damage = Unreadable,
                            .writesWhole = true,
                            .setting = u"analog-in.1.dead-band %1V"_s};
        QTest::newRow("loxone-relay")
            << StormSubject{u"loxone-relay"_s, {}, {u"canable"_s}, Unreadable, true};
        const auto row = [](const char *name, const QString &options,
                            const QStringList &faults = {}, Weather::Damage damage = AnyByte) {
            StormSubject subject{QString::fromLatin1(name).section(u'-', 0, 0), {}, faults, damage};
            for (const QString &option : options.split(u' '))
                subject.options.insert(option.section(u'=', 0, 0), option.section(u'=', 1));
            subject.isMute = options.contains(u"mute");
            QTest::newRow(name) << subject;
        };
        row("modbus", u"relays=6 inputs=4 first-coil=16"_s, {u"whole-bytes"_s});
        row("modbus-tcp", u"model=waveshare framing=tcp"_s, {}, None);
        row("modbus-waveshare", u"model=waveshare relays=16 inputs=8"_s,
            {sticky, u"reversed-coils"_s});
        row("modbus-eletechsup", u"model=eletechsup inputs=8"_s);
        row("modbus-lc", u"model=lc relays=4 inputs=4"_s);
        const QMap<QString, QString> sensors{{u"relays"_s, u"4"_s},
                                             {u"registers"_s, u"input 1; input 10; input 20"_s}};
        QTest::newRow("modbus-sensors") << StormSubject{u"modbus"_s, sensors};
        QTest::newRow("modbus-sensors-mute")
            << StormSubject{u"modbus"_s, sensors, {u"no-exceptions"_s}};
        row("lcus-mute", u"kind=mute relays=4"_s, {u"sloppy"_s});
        row("lcus-text", u"relays=4"_s, {u"sloppy"_s, u"needs-pauses"_s});
        row("lcus-binary", u"kind=binary relays=8"_s, {}, Unreadable);
        row("lcus-feedback", u"kind=feedback relays=4"_s);
        // Without a sum, nothing tells a reply that is damaged twice alike from a true one.
        for (const QString &device : builtInDevices()) {
            if (const DeviceFile file = *findDevice(device); file.type == u"serial")
                QTest::newRow(qPrintable(device)) << StormSubject{
                    .type = file.type,
                    .options = {{deviceKey, device},
                                {u"relays"_s, QString::number(file.dialects.lastKey())}},
                    .damage = None,
                    .isMute = !file.dialects.first().read};
        }
        row("hidrelay", u"relays=4"_s, {u"spare-bits"_s}, None);
    }

    /// Qt Test would cut the story short.
    static QString verdictOn(const auto &storm)
    {
        if (!storm.breach().isEmpty())
            printLine(storm.breach());
        return storm.breach().section(u'\n', -1);
    }

private slots:
    void holdThroughAStorm_data()
    {
        addSubjects();
        QTest::newRow("modbus-analog")
            << StormSubject{u"modbus"_s, {{u"model"_s, u"waveshare-analog-out"_s}}};
    }
    void holdThroughAStorm()
    {
        QFETCH(StormSubject, subject);
        const int operations = numberFromEnvironment("OPERATIONS", 600);
        Storm storm(subject, numberFromEnvironment("SEED", 1));
        storm.rage(operations);
        storm.calmDown();
        QCOMPARE(verdictOn(storm), u"");
        qInfo("%lld commands confirmed, %lld failed with a cause", storm.confirmedCount(),
              storm.failedCount());
        // Refusing everything would keep every promise, and a storm that breaks nothing is none.
        QVERIFY(storm.confirmedCount() > operations / 5);
        QVERIFY(storm.failedCount() > 0);
    }

    void holdForDays_data() { addSubjects(); }
    void holdForDays()
    {
        QFETCH(StormSubject, subject);
        const int days = numberFromEnvironment("DAYS", 0);
        // Milliseconds outgrow 32 bits at once, and again, counted from the start, on day 25.
        Storm storm(subject, numberFromEnvironment("SEED", 1),
                    Instant(Millis(0x1'0000'0000) - 1min));
        storm.rage(100);
        storm.calmDown();
        for (int day = 0; day < days && storm.breach().isEmpty(); ++day) {
            storm.passADay();
            storm.rage(100);
            storm.calmDown();
        }
        QCOMPARE(verdictOn(storm), u"");
    }

    void holdForAWholeStation()
    {
        const int operations = numberFromEnvironment("STATION_OPERATIONS", 1500);
        StationStorm storm(numberFromEnvironment("SEED", 1));
        storm.rage(operations);
        QCOMPARE(verdictOn(storm), u"");
        for (const auto &[what, count] : storm.counts().asKeyValueRange())
            qInfo("%lld %s", count, qPrintable(what));
        QVERIFY(storm.counts().value(u"confirmed"_s) > operations / 5);
        QCOMPARE(storm.counts().size(), 16); // Each kind of thing has happened.
    }

    void aBugPlantedInTheStationIsCaught_data()
    {
        using enum StationStorm::Bug;
        QTest::addColumn<StationStorm::Bug>("bug");
        QTest::newRow("an edge without a cause") << ReplaysAnOn;
        QTest::newRow("an interlock was broken") << ForgetsAnInterlock;
        QTest::newRow("a due off was lost") << LosesTheJournal;
        QTest::newRow("on after All off") << SkipsABoardInAllOff;
        QTest::newRow("an accepted edit does not reopen") << RenamesWithoutRewriting;
    }

    void aBugPlantedInTheStationIsCaught()
    {
        QFETCH(StationStorm::Bug, bug);
        StationStorm storm(1, bug);
        storm.rage(1500);
        VERIFY_CONTAINS(storm.breach().section(u'\n', -1),
                        QString::fromLatin1(QTest::currentDataTag()));
    }

    void aPlantedBugIsCaught_data()
    {
        QTest::addColumn<QString>("bug");
        QTest::addColumn<QString>("breach");
        QTest::newRow("a toggle goes out twice") << "doubles" << "unasked or doubled";
        QTest::newRow("an old command is replayed") << "replays" << "unasked or doubled";
        QTest::newRow("an old level is replayed") << "levels" << "unasked: analog output";
        QTest::newRow("a setting goes back") << "setting" << "lost silently: the setting";
    }
    void aPlantedBugIsCaught()
    {
        QFETCH(QString, bug);
        QFETCH(QString, breach);
        Storm storm(bug == u"levels"
                        ? StormSubject{u"modbus"_s, {{u"model"_s, u"waveshare-analog-out"_s}}}
                        : StormSubject{.type = u"k8090"_s, .setting = u"timer.8.delay %1s"_s},
                    1);
        storm.weather().tap = [&bug, lastOn = QByteArray()](const QByteArray &request) mutable {
            if (bug == u"levels")
                return request.startsWith(hex("01 06")) ? std::exchange(lastOn, request) : request;
            if (bug == u"setting")
                return request.startsWith(hex("04 71")) ? hex("04 42 80 00 0A 30 0F") + request
                                                        : request;
            if (bug == u"doubles")
                return request.startsWith(hex("04 14")) ? request + request : request;
            if (request.startsWith(hex("04 11")))
                lastOn = request;
            return request.startsWith(hex("04 71")) ? lastOn + request : request;
        };
        storm.rage(600);
        VERIFY_CONTAINS(storm.breach().section(u'\n', -1), breach);
    }
};

const bool promises = registered<Promises>();

} // namespace relaydeck::test

#include "promises.moc"
