// Device files as people write them, and the Modbus devices that they describe.

#include "app/boards/devices/devicedraft.h"
#include "app/boards/modbus/registerlist.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class DeviceFiles : public QObject
{
    Q_OBJECT

    static QString heatPump() { return sample(u"device-1.json"_s); }
    static Channel gauge(const Rig &rig, int index)
    {
        return rig.state().channel({ChannelKind::AnalogInput, index});
    }

private slots:
    void eachBuiltInFileAgreesWithItsExamples()
    {
        QCOMPARE(builtInDevices().size(), 15);
        for (const QString &name : builtInDevices()) {
            const Result<DeviceFile> file = findDevice(name.toUpper());
            VERIFY_OK(file);
            QVERIFY2(file->examples > 0 && file->stored == name, qPrintable(name));
        }
    }

    void aFileReadsTheSameHoweverItWasSaved()
    {
        const QTemporaryDir folder;
        const QString shouted = heatPump()
                                    .replace(u"\"table\""_s, u"\"TABLE\""_s)
                                    .replace(u"input"_s, u"Input"_s)
                                    .replace(u"0.1"_s, u"\"0,1\""_s)
                                    .replace(u"}}"_s, u"},}"_s);
        for (const QByteArray &bytes : waysToSave(heatPump()) + QByteArrayList{shouted.toUtf8()}) {
            const Result<DeviceFile> file = openDevice(put(folder.filePath(u"pump.json"_s), bytes));
            VERIFY_OK(file);
            QCOMPARE(file->points.first().range.format(file->points.first().valueOf(0xFF33)),
                     u"-21.0 °C");
        }
    }

    void aMistakeHasItsPlaceAndItsCause_data()
    {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("words");
        const auto row = [](const QString &device, const char *right, const char *wrong,
                            const char *words) {
            QString text = device.isEmpty() ? heatPump() : *builtInDeviceText(device);
            QTest::newRow(wrong) << text.replace(QString::fromUtf8(right), QString::fromUtf8(wrong))
                                 << words;
        };
        row({}, R"("address": 5)", R"("adress": 5)", R"(points[2]: The key "adress" is unknown)");
        row({}, R"("version": 1)", R"("version": 2)", "newer Relaydeck");
        row({}, "8E1", "7E1", "line: Write it like");
        row({}, R"("u32")", R"("u64")", "points[1].type: It is u16");
        row({}, R"("address": 6)", R"("address": 70000)", "points[3].address: An address is");
        row({}, R"("bit": 3)", R"("bit": 16)",
            "points[3].bit: This must be a whole number from 0 to 15");
        row({}, R"("lowest": 20, )", " ", "points[4].write: Nothing is written without bounds");
        row({}, R"("function": 16)", R"("function": 6)", "written whole");
        row({}, R"("highest": 1,)", R"("highest": 0,)", "outside these bounds");
        row({}, R"("Fault")", R"("flow")", "points[3].name: Another point");
        row({}, "[0, 80]", "[[[[[[[[0]]]]]]]]", "8");
        row(u"pzem-016"_s, "low-first", "high-first",
            "examples[0].values.current: The file makes 928448.512 A");
        row(u"xy-md02"_s, "2A CE", "2A CF", "examples[0].reply: This is no whole reply");
        row(u"xy-md02"_s, "0x0103", "0x0105",
            "examples[2].request: For that value the file sends 01 06 01 05");
        row(u"devantech-usb"_s, "{n+100}", "{n+99}", "The file sends 66, and the example has 67");
        row(u"devantech-usb"_s, "5A >", "66 >",
            R"(the same bytes for "hello, read" and for "on 2")");
        row(u"devantech-usb"_s, "{mask}", "{rmask}", "reads that as the relays 6, 8 on");
        row(u"devantech-usb"_s, "{n+110}", "{m}", "off: {m} is not understood");
        row(u"kmtronic"_s, "FF {n} 01", "FF 01 01", R"(the same bytes for "on 1" and for "on 2")");
        row({}, R"("address": 16)", R"("address": 40017)", "A sheet's 40017 is 16 on the wire");
        row({}, R"("highest": 55)", R"("highest": 55.05)", "values that the point can hold");
        row(u"kmtronic"_s, "{states}", "{state} {state}", "exactly one");
        row(u"kmtronic"_s, "> {states}", "> {state}", "the request must name");
        row(u"devantech-eth"_s, "{mask}", "{mask:le16}", "too narrow for 20 relays");
        row(u"devantech-usb"_s, R"("6E")", R"("6F")", "all-off: These are also the bytes");
        row(u"numato"_s, "on ' {n-1:x}", "on {n}'", "outside the quotes");
        row(u"numato"_s, "{mask:x} *", "* {mask:x}", "After a * come bytes");
    }
    void aMistakeHasItsPlaceAndItsCause()
    {
        QFETCH(QString, text);
        QFETCH(QString, words);
        VERIFY_FAILS(parseDeviceFile(text), 2, words);
    }

    void aMeterIsReadInTheFewestRequestsThatItsFileAllows()
    {
        Rig rig(u"modbus"_s, {{deviceKey, u"sdm630"_s}});
        rig.connect();
        rig.control(u"analog 23 123456.78"_s);
        rig.clock.advance(5500ms);
        QCOMPARE(rig.takeSent(), u"01 04 00 00 00 4C F1 FF 01 04 01 56 00 02 90 27");
        QCOMPARE(gauge(rig, 22).name, u"Energy");
        VERIFY_CONTAINS(rig.events.join(u'|'), u"23 123456.78");
    }

    void aWideValueStaysWholeWhenTheDeviceRefusesTheLongRead()
    {
        Rig rig(u"modbus"_s, {{u"registers"_s, u"input 0 u32; input 2"_s}});
        rig.control(u"fault single-reads"_s);
        rig.device().start();
        rig.clock.advance(10s);
        QVERIFY(!gauge(rig, 0).isKnown());
        const QString sent = rig.takeSent();
        VERIFY_CONTAINS(sent, u"01 04 00 00 00 02 71 CB");
        QVERIFY(!sent.contains(u"01 04 00 00 00 01"));
    }

    void pointsAreGaugesInputsAndSettings()
    {
        Rig rig(u"modbus"_s, {{deviceKey, heatPump()}});
        rig.connect();
        for (const QString &line :
             {u"analog 1 34.5"_s, u"analog 2 3000000001"_s, u"analog 3 2"_s, u"input 1 on"_s})
            rig.control(line);
        rig.clock.advance(1500ms);
        QVERIFY(rig.takeSent().startsWith(u"07 04 00 00 00 07 B1 AE"));
        QCOMPARE(gauge(rig, 0).value, 34.5);
        QCOMPARE(gauge(rig, 1).value, 3'000'000'001);
        QCOMPARE(gauge(rig, 2).caption, u"Defrosting");
        QVERIFY(rig.state().channel(ChannelId::input(0)).isOn());
        rig.control(u"analog 2 4294967295"_s);
        rig.clock.advance(1500ms);
        QVERIFY(gauge(rig, 1).noValue);

        VERIFY_FAILS(rig.run(u"config target 55.1"_s), 2, u"20.0 °C to 55.0 °C");
        rig.takeSent();
        VERIFY_OK(rig.run(u"config target 42,5°C"_s));
        VERIFY_CONTAINS(rig.takeSent(), u"07 10 00 10 00 02 04 42 2A 00 00");
        VERIFY_OK(rig.run(u"config target 42.5"_s));
        QVERIFY(!rig.takeSent().contains(u"07 10"));
        rig.control(u"fault ignores-writes"_s);
        QVERIFY(!rig.run(u"config mode full-power"_s));
        QCOMPARE(rig.state().settings().value(u"mode"_s, -1), 0);
    }

    void aSetPointMayBeNamedLikeASettingOfTheLineAndABitMayHaveNoValue()
    {
        Rig rig(u"modbus"_s,
                {{deviceKey, heatPump()
                                 .replace(u"Target"_s, u"Speed"_s)
                                 .replace(u"\"bit\": 3"_s, u"\"bit\": 3, \"invalid\": 8"_s)}});
        rig.connect();
        VERIFY_OK(rig.run(u"config speed 42.5"_s));
        VERIFY_CONTAINS(rig.takeSent(), u"07 10 00 10 00 02 04 42 2A 00 00");
        QVERIFY(!rig.state().settings().contains(addressKey));
        rig.control(u"input 1 on"_s);
        rig.clock.advance(1500ms);
        QVERIFY(!rig.state().channel(ChannelId::input(0)).isKnown());
    }

    void aFileThatWouldGrowPastTheLimitWhenStoredIsRefused()
    {
        QString numbers = u"1e9,"_s.repeated(10'000); // Each is stored as 1000000000.
        const QString text = heatPump().replace(u"\"version\""_s,
                                                u"\"comment\": [%1 0], \"version\""_s.arg(numbers));
        QVERIFY(text.size() < DeviceFile::sizeLimit);
        VERIFY_FAILS(parseDeviceFile(text), 2, u"too large");
    }

    void typedGaugesKeepTheirNumbersWhenTheyBecomeAFile()
    {
        const BoardConfig board{
            .options = {{u"registers"_s,
                         u"holding 9 signed x0.1 from 0 to 5 invalid -999 valid 1 to 4"_s}}};
        const Result<QString> text =
            draftDeviceFile(u"Mine"_s, board, {{.address = 30'001, .name = u"New"_s}});
        VERIFY_OK(text);
        QCOMPARE(modbus::printRegisters(parseDeviceFile(*text)->points),
                 board.options.first() + u"; input 30001 in V from 0 to 300"_s);
        Rig rig;
        VERIFY_FAILS(rig.add({u"B"_s,
                              u"modbus"_s,
                              simulatedPort,
                              {{deviceKey, *text}, {u"registers"_s, u"input 1"_s}}}),
                     2, u"not both");
    }

    void anOptionThatIsGivenBeatsTheFileEvenAtTheTypesDefault()
    {
        Rig rig(u"modbus"_s, {{deviceKey, u"sdm120"_s}});
        QCOMPARE(rig.state().options().value(baudKey), 2400);
        rig.restart({{deviceKey, u"sdm120"_s}, {baudKey, u"9600"_s}});
        QCOMPARE(rig.state().options().value(baudKey), 9600);
    }

    void aWorkspaceKeepsItsOwnCopyOfAFile()
    {
        const QTemporaryDir folder;
        put(folder.filePath(u"pump.json"_s), heatPump().toUtf8());
        const QString said = runShell(uR"(
            relaydeck-sim modbus --option device=pump.json --link port >sim.log </dev/null & sim=$!
            until [ -e port ]; do sleep 0.05; done
            relaydeck-cli check pump.json
            relaydeck-cli --workspace w.json add Pump --type modbus --port $PWD/port --option device=pump.json
            rm pump.json
            relaydeck-cli --workspace w.json status
            relaydeck-cli --workspace w.json registers holding 0x10 4
            kill $sim)"_s,
                                      folder.path());
        VERIFY_CONTAINS(said, u"Heat pump is in order. It has no examples");
        VERIFY_CONTAINS(said, u"40.0 °C");
        VERIFY_CONTAINS(said.simplified(),
                        u"16 0x0010 16800 16800 1101004800 1101004800 20 16800 16800");
        VERIFY_CONTAINS(said.simplified(), u"19 0x0013 - - -");
    }

    void anEditedFileIsTakenOverUnlessItMovesAPoint()
    {
        const QTemporaryDir folder;
        const auto putFile = [&folder](const QString &name, const QStringList &probes) {
            QStringList points;
            for (const QString &probe : probes)
                points.append(
                    uR"({"name": "%1", "table": "input", "address": %2})"_s.arg(probe).arg(
                        probe.size()));
            put(folder.filePath(name),
                uR"({"version": 1, "type": "modbus", "name": "Probes", "points": [%1]})"_s
                    .arg(points.join(u','))
                    .toUtf8());
        };
        putFile(u"first.json"_s, {u"Air"_s, u"Soil"_s});
        putFile(u"moved.json"_s, {u"Air"_s, u"Water"_s, u"Soil"_s});
        putFile(u"longer.json"_s, {u"Air"_s, u"Soil"_s, u"Water"_s});
        const QString said = runShell(uR"(
            cli() { relaydeck-cli --workspace w.json "$@" 2>&1; echo "exit $?"; }
            cli add Probes --type modbus --port sim --option device=first.json
            cli rename analog-in Soil Bed
            cli change-option device=moved.json
            cli get analog-in Water
            cli change-option device=longer.json
            cli status)"_s,
                                      folder.path());
        VERIFY_CONTAINS(said, u"\"Soil\" would move from number 2 to 3");
        QCOMPARE(said.count(u"exit 2"), 2);
        QVERIFY2(said.contains(QRegularExpression(uR"(2 +Bed.*\n.*3 +Water)"_s)), qPrintable(said));
    }
};

const bool deviceFiles = registered<DeviceFiles>();

} // namespace relaydeck::test

#include "devicefiles.moc"
