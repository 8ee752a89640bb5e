#include "app/platform/console.h"
#include "tests/plant/season.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// The plant test. `scripts/soak` runs it at length, through the variables SEED and PLANT_HOURS.
class Greenhouse : public QObject
{
    Q_OBJECT

    static QList<std::pair<const char *, OutputBoard>> boards()
    {
        return {
            {"k8090", {u"k8090"_s}},
            {"relay55", {u"relay55"_s}},
            {"relay55-13h", {u"relay55"_s, {{u"kind"_s, u"13h"_s}}, u"only-13h"_s, true, true}},
            {"bv4111", {u"bv4111"_s}},
            {"loxone-relay", {u"loxone-relay"_s, {{roleKey, u"master"_s}}, {}, true}},
            {"modbus-waveshare", {u"modbus"_s, {{u"model"_s, u"waveshare"_s}}}},
            {"modbus-eletechsup", {u"modbus"_s, {{u"model"_s, u"eletechsup"_s}}}},
            {"lcus-text", {u"lcus"_s, {{u"relays"_s, u"4"_s}}}},
            {"lcus-mute", {u"lcus"_s, {{u"kind"_s, u"mute"_s}}, {}, false, true}},
            {"hidrelay", {u"hidrelay"_s, {{u"relays"_s, u"4"_s}}}},
        };
    }

private slots:
    // The row names the pump's board. The heater is on the board of another row. Rules and
    // controllers take turns.
    void thrives_data()
    {
        QTest::addColumn<int>("row");
        for (int row = 0; const auto &[name, board] : boards())
            QTest::newRow(name) << row++;
    }
    void thrives()
    {
        QFETCH(int, row);
        const int seed = numberFromEnvironment("SEED", 1);
        const int hours = numberFromEnvironment("PLANT_HOURS", 2);
        Season season(100 * seed + row,
                      (seed + row) % 2 == 0 ? Automatic::ByRules : Automatic::ByControllers,
                      boards().at(row).second, boards().at((row + seed) % boards().size()).second);
        season.run(1h * hours);
        if (!season.breach().isEmpty())
            printLine(season.setup() + season.breach());
        QCOMPARE(season.breach().section(u'\n', -1), u"");

        const Owner &owner = season.owner();
        qInfo("%d troubles, %d fillings, %d heatings, %d waterings, %d call-outs",
              season.troubleCount(), owner.pumpCount(), owner.heaterCount(), owner.wateringCount(),
              season.callOuts());
        // Doing nothing would leave nothing on, and an alarm for everything would explain all.
        QVERIFY(std::min(owner.pumpCount(), owner.heaterCount()) > 3 * hours);
        QVERIFY(owner.wateringCount() > 0);
        QVERIFY(season.callOuts() <= season.troubleCount() / 20);
    }
};

const bool greenhouse = registered<Greenhouse>();

} // namespace relaydeck::test

#include "greenhouse.moc"
