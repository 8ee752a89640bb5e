#include "app/boards/declarations.h"
#include "app/boards/devices/devicedraft.h"
#include "app/boards/devices/devicefile.h"
#include "app/boards/modbus/registerlist.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class DeviceFileRules : public QObject
{
    Q_OBJECT

    /// In these texts, a backtick stands for a double quote.
    static QString fileOf(const QString &type, const QString &keys)
    {
        return u"{`version`: 1, `type`: `%1`, `name`: `Mine`, %2}"_s.arg(type, keys)
            .replace(u'`', u'"');
    }
    static QString meter(const QString &keys) { return fileOf(u"modbus"_s, keys); }
    static QString points(const QStringList &names, const QString &keys = {})
    {
        QStringList items;
        for (const QString &name : names)
            items.append(u"{`name`: `%1`, `table`: `holding`, `address`: %2%3}"_s.arg(name)
                             .arg(items.size())
                             .arg(keys));
        return u"`points`: [%1]"_s.arg(items.join(u','));
    }
    static QStringList numbered(int count)
    {
        QStringList names;
        while (names.size() < count)
            names.append(u"Point %1"_s.arg(names.size()));
        return names;
    }
    static void addColumns()
    {
        QTest::addColumn<QString>("form");
        QTest::addColumn<QString>("right");
        QTest::addColumn<QString>("wrong");
        QTest::addColumn<QString>("words");
    }
    /// The file is in order with `right` in place of its @, and not with `wrong`.
    static auto rowsOf(const QString &form)
    {
        return [form](const char *right, const char *wrong, const char *words) {
            QTest::addRow("%s, not %s", right, wrong) << form << right << wrong << words;
        };
    }
    static void checkRow()
    {
        QFETCH(QString, form);
        QFETCH(QString, right);
        QFETCH(QString, wrong);
        QFETCH(QString, words);
        VERIFY_OK(parseDeviceFile(QString(form).replace(u'@', right).replace(u'`', u'"')));
        VERIFY_FAILS(parseDeviceFile(form.replace(u'@', wrong).replace(u'`', u'"')), 2, words);
    }
    static BoardConfig boardOf(const QString &file)
    {
        return {u"Bench"_s, u"modbus"_s, u"sim"_s, {{deviceKey, file}}};
    }

private slots:
    void everyFileHasItsHead_data()
    {
        addColumns();
        const auto row = rowsOf(u"{`relays`: 1, @}"_s);
        const char *right = "`version`: 1, `type`: `Modbus`, `name`: `A`, `comment`: `x`";
        row(right, "`type`: `modbus`, `name`: `A`", "version:");
        row(right, "`version`: 1, `type`: `can`, `name`: `A`", "type:");
        row(right, "`version`: 1, `type`: `modbus`", "name:");
        const auto key = rowsOf(meter(u"`relays`: 1, @"_s));
        key("`gap`: `500 ms`", "`gap`: `1 s`", "gap:");
        key("`timeout`: `30 s`", "`timeout`: `1 min`", "timeout:");
        key("`poll`: `1 h`", "`poll`: `2 h`", "poll:");
        key("`line`: `1200 8n2`", "`line`: `0 8N1`", "line:");
        key("`longest-read`: 125", "`longest-read`: 126", "1 to 125");
        key("`longest-read`: 1", "`longest-read`: 0", "1 to 125");
        key("`longest-gap`: 1", "`longest-gap`: 1.5", "whole number");
        key("`inputs`: 1", "`inputs`: 1, `inputs`: 2", "inputs");
        rowsOf(meter(u"@"_s))("`inputs`: 1", "`points`: []", "a point to read");
    }
    void everyFileHasItsHead() { checkRow(); }

    void aPointHasItsLimits_data()
    {
        addColumns();
        const auto row = rowsOf(meter(points({u"A"_s}, u", @"_s)));
        row("`type`: `U32`, `bit`: 31", "`type`: `u32`, `bit`: 32", "0 to 31");
        row("`type`: `s32`, `order`: `Low-first`", "`type`: `s32`, `order`: `low`",
            "high-first or");
        row("`order`: `high-first`", "`order`: `low-first`", "Only a 32-bit");
        row("`factor`: 1000", "`factor`: 0", "The factor");
        row("`offset`: -1e12", "`offset`: -1e13", "too large");
        row("`decimals`: 6", "`decimals`: 7", "0 to 6");
        row("`dial`: [1, 2]", "`dial`: [2, 2]", "lower first");
        row("`valid`: [1, 2]", "`valid`: [1, 2, 3]", "two numbers");
        row("`bit`: `any`", "`bit`: 1, `valid`: [0, 1]", "Only a gauge");
        row("`invalid`: `None`", "`invalid`: 65536", "when it has no value");
        row("`values`: {`-1`: `Off`}", "`values`: {`Off`: `1`}", "Write it like");
        const auto place = rowsOf(meter(u"`points`: [{`name`: `A`, @}]"_s));
        place("`table`: `input`, `address`: 30000", "`table`: `input`, `address`: 30001",
              "is 0 on");
        place("`table`: `input`, `address`: 40000", "`table`: `input`, `address`: 39999",
              "is 9998");
        place("`table`: `holding`, `address`: `0x9C41`", "`table`: `holding`, `address`: 40001",
              "0x9c41");
        place("`table`: `input`, `address`: 0", "`address`: 0", "The table is");
        place("`table`: `input`, `address`: 0", "`table`: `input`", "An address is");
    }
    void aPointHasItsLimits() { checkRow(); }

    void aSetPointHasItsLimits_data()
    {
        addColumns();
        const auto point = rowsOf(meter(u"`relays`: 1, `points`: [{`name`: `A`, `address`: 1, @, "
                                        "`write`: {`lowest`: 2, `highest`: 4, `function`: 6}}]"_s));
        const char *right = "`table`: `holding`, `values`: {`2`: `Low`, `4`: `High`}";
        point(right, "`table`: `input`", "Only a whole holding register");
        point(right, "`table`: `holding`, `bit`: 0", "Only a whole holding register");
        point(right, "`table`: `holding`, `values`: {`1`: `Low`, `4`: `High`}", "outside these");
        point(right, "`table`: `holding`, `valid`: [2, 4]", "Only a gauge");
        point(right, "`table`: `holding`, `factor`: 0.1, `decimals`: 0", "all the decimals");
        point(right, "`table`: `holding`, `factor`: 4", "that the point can hold");
        const auto row = rowsOf(meter(u"`relays`: 1, "_s + points({u"A"_s}, u", `write`: {@}"_s)));
        right = "`lowest`: 0, `highest`: 65535, `function`: `10h`";
        row(right, "`lowest`: -1, `highest`: 5, `function`: 6", "from 0 to 65535");
        row(right, "`lowest`: 0, `highest`: 65536, `function`: 6", "from 0 to 65535");
        right = "`lowest`: 5, `highest`: 5, `function`: `0x06`";
        row(right, "`lowest`: 6, `highest`: 5, `function`: 6", "without bounds");
        row(right, "`lowest`: 0, `function`: 6", "without bounds");
        row(right, "`lowest`: 0, `highest`: 5", "6, or 16");
        row(right, "`lowest`: 0, `highest`: 5, `function`: 5", "6, or 16");
    }
    void aSetPointHasItsLimits() { checkRow(); }

    void aFileHasUpTo128PointsWith32GaugesAnd32Inputs()
    {
        const QString bit = u", `bit`: 0"_s;
        const QString write = u", `write`: {`lowest`: 0, `highest`: 1, `function`: 6}"_s;
        const QString input = u"`inputs`: 1, "_s;
        VERIFY_OK(parseDeviceFile(meter(points(numbered(32)))));
        VERIFY_FAILS(parseDeviceFile(meter(points(numbered(33)))), 2, u"32 gauges");
        VERIFY_OK(parseDeviceFile(meter(points(numbered(32), bit))));
        VERIFY_FAILS(parseDeviceFile(meter(input + points(numbered(32), bit))), 2, u"as many");
        VERIFY_OK(parseDeviceFile(meter(input + points(numbered(128), write))));
        VERIFY_FAILS(parseDeviceFile(meter(input + points(numbered(129), write))), 2, u"128");
    }

    void aModbusExampleMustAgree_data()
    {
        addColumns();
        const QString all =
            u"`points`: [{`name`: `A`, `table`: `input`, `address`: 1, `factor`: 0.1},"
            "{`name`: `Word`, `table`: `input`, `address`: 1, `values`: {`305`: `Hot`, `1`: "
            "`Cold`}},"
            "{`name`: `Bit`, `table`: `input`, `address`: 2, `bit`: 1},"
            "{`name`: `Gone`, `table`: `input`, `address`: 2, `invalid`: 546},"
            "{`name`: `Lost`, `table`: `input`, `address`: 2, `bit`: 5, `invalid`: 546},"
            "{`name`: `Far`, `table`: `input`, `address`: 2, `type`: `u32`},"
            "{`name`: `Set`, `table`: `holding`, `address`: 259, `type`: `s16`, `write`:"
            "{`lowest`: -20, `highest`: 20, `function`: 6}}], `examples`: [{%1}]"_s;
        const auto row = rowsOf(meter(all.arg(u"`request`: `01 04 00 01 00 02 20 0B`, `reply`: "
                                              "`01 04 04 01 31 02 22 2A CE`, `values`: {@}")));
        row("`A`: 30.54", "`A`: 30.6", "makes 30.5 of that reply");
        row("`A`: 30.46", "`A`: `none`", "makes 30.5 of that reply");
        row("`Word`: `hot`", "`Word`: `Cold`", "makes Hot of that reply");
        row("`Bit`: `on`", "`Bit`: `off`", "makes on of that reply");
        row("`Gone`: `none`", "`Gone`: 546", "makes none of that reply");
        row("`Lost`: `none`", "`Lost`: `on`", "makes none of that reply");
        row("`Word`: 305", "`Far`: 1", "does not read this point");
        row("`Word`: 305", "`Wort`: 305", "Word");
        row("`Word`: 305", "", "Say what it reads");
        const auto write = rowsOf(meter(all.arg(u"`request`: `01 06 01 03 FF F1 F8 @}")));
        write("42`, `values`: {`Set`: -15", "43`, `values`: {`Set`: -15", "no whole request");
        write("42`, `values`: {`Set`: -15", "42`, `values`: {`A`: -15", "has no \"write\"");
    }
    void aModbusExampleMustAgree() { checkRow(); }

    void aSerialFileHasItsLimits_data()
    {
        addColumns();
        const auto row = rowsOf(fileOf(u"serial"_s, u"`relays`: 8, @"_s));
        const char *right = "`set`: `01 {mask}`, `all-off`: `01 {mask}`";
        row(right, "`on`: `01 {n}`", "Give \"on\" and \"off\"");
        row(right, "`hello`: `01`", "Give \"on\" and \"off\"");
        row(right, "`on`: `01 {n}`, `off`: `02 {n}`, `set`: `03 {mask}`", "Give \"on\" and");
        row(right, "`on`: `01 {n} {mask}`, `off`: `02 {n}`", "Only \"set\" sends a mask");
        row(right, "`on`: `01 {n}`, `off`: `01 {n}`", "the same bytes");
        row(right, "`set`: `{mask}`, `hello`: `00`", "\"set none\"");
        row(right, "`set`: `{mask}`, `read`: `80 > {mask}`", "\"set 8\"");
        row(right, "`set`: `01 {mask:be16}`, `sizes`: [17]", "too narrow for 17");
        const auto key =
            rowsOf(fileOf(u"serial"_s, u"`relays`: 2, `on`: `01 {n} > 06`, `off`: `02 {n}`, @"_s));
        key("`gap`: `2 s`", "`gap`: `2001 ms`", "1 ms to 2 s");
        key("`timeout`: `1 ms`", "`timeout`: `0 ms`", "timeout:");
        key("`sizes`: [1, 32]", "`sizes`: [33]", "1 to 32");
        key("`address`: 255", "`address`: 256", "0 to 255");
        key("`all-off`: `02 00`", "`all-off`: `02 01`", "also the bytes for \"off 1\"");
        key("`hello`: `'a>b' > 06`", "`hello`: `> 06`", "must be a request");
        key("`read`: `03 > {mask}`", "`read`: `03 > 06`", "exactly one");
        key("`read`: `03 {bit} > {state}`", "`read`: `03 {bit} > {stat}`", "not understood");
        key("`variants`: [{`sizes`: [4], `off`: `03 {n}`}]",
            "`variants`: [{`sizes`: [4], `off`: `01 {n+3}`}]", "With 4 relays");
        const auto example = rowsOf(
            fileOf(u"serial"_s, u"`relays`: 2, `sizes`: [4], `on`: `01 {n} > 06`, `off`: `02 {n}`, "
                                "`examples`: [{`request`: `01 03`, @}]"_s));
        right = "`do`: `on 3`, `relays`: 4, `reply`: `06`";
        example(right, "`do`: `on 3`", "the relays 1 to 2");
        example(right, "`do`: `on 0`", "the relays 1 to 2");
        example(right, "`do`: `read 1`", "Name a request");
        example(right, "`do`: `on 3`, `relays`: 3", "Name a request");
        example(right, "`do`: `on 3`, `relays`: 4, `reply`: `15`", "expects one like 06");
    }
    void aSerialFileHasItsLimits() { checkRow(); }

    void anEditMayNotGiveAnyPointAnotherNumber()
    {
        const QString air = u"Air"_s;
        const QString soil = u"Soil"_s;
        for (const QString &kind : {QString(), u", `bit`: 0"_s}) {
            const auto edit = [&](const QStringList &names) {
                return checkChannelsStay(boardOf(meter(points({air, soil}, kind))),
                                         boardOf(meter(points(names, kind))));
            };
            VERIFY_FAILS(edit({soil, air}), 2, u"\"Air\" would move from number 1 to 2");
            VERIFY_FAILS(edit({soil}), 2, u"\"Soil\" would move from number 2 to 1");
            VERIFY_OK(edit({air}));
            VERIFY_OK(edit({u"Room"_s, soil, u"Water"_s}));
        }
        const QString bit = points({air}, u", `bit`: 0"_s);
        VERIFY_FAILS(
            checkChannelsStay(boardOf(meter(bit)), boardOf(meter(u"`inputs`: 2, "_s + bit))), 2,
            u"from number 1 to 3");
    }

    void aDraftHasTheLineAndAllOfEachGauge()
    {
        const QString typed = u"input 1 f32 low-first in V from 0 to 10; "
                              "holding 40001 s32 x0.01 in bar invalid none"_s;
        const BoardConfig board{.options = {{u"registers"_s, typed},
                                            {baudKey, u"19200"_s},
                                            {parityKey, u"odd"_s},
                                            {stopBitsKey, u"2"_s}}};
        const modbus::Point added{.address = 7,
                                  .type = modbus::Point::Type::U32,
                                  .isLowFirst = true,
                                  .range = {.unit = u"%"_s},
                                  .name = u"Damp"_s};
        const Result<QString> text = draftDeviceFile(u"Loft"_s, board, {added});
        VERIFY_OK(text);
        VERIFY_CONTAINS(*text, u"19200 8O2");
        const DeviceFile file = *parseDeviceFile(*text);
        QCOMPARE(file.name, u"Loft");
        QCOMPARE(modbus::printRegisters(file.points),
                 typed + u"; input 7 u32 low-first in % from 0 to 100"_s);
        QCOMPARE(file.points.at(1).name, u"Gauge 2");
    }

    void aDraftAddsToTheBoardsFile()
    {
        for (const QString &device : {u"sdm120"_s, *builtInDeviceText(u"sdm120"_s)}) {
            const DeviceFile former = *findDevice(device);
            const Result<QString> text =
                draftDeviceFile(u"Shed"_s, boardOf(device), {{.address = 900, .name = u"New"_s}});
            VERIFY_OK(text);
            const DeviceFile file = *parseDeviceFile(*text);
            QCOMPARE(file.name, u"Shed");
            QCOMPARE(file.defaults.value(baudKey), 2400);
            QCOMPARE(file.points.size(), former.points.size() + 1);
            QCOMPARE(file.points.last().name, u"New");
            VERIFY_FAILS(draftDeviceFile(u"Shed"_s, boardOf(device), {{.name = u"Voltage"_s}}), 2,
                         u"Another point has this name");
        }
    }
};

const bool deviceFileRules = registered<DeviceFileRules>();

} // namespace relaydeck::test

#include "devicefilerules.moc"
