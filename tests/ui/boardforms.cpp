#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"

#include <QComboBox>
#include <QLineEdit>
#include <QSlider>

namespace relaydeck::test {
namespace {

class BoardForms : public QObject
{
    Q_OBJECT

private slots:
    void theFormShowsOnlyWhatTheModelNeeds()
    {
        WindowRig rig;
        rig.click(u"Add a board"_s);
        rig.choose(u"Type"_s, u"Modbus"_s);
        VERIFY_CONTAINS(
            rig.find<QComboBox>(u"Type"_s).currentData(Qt::AccessibleDescriptionRole).toString(),
            u"terminals A and B");
        QVERIFY(rig.findWidget(u"Gauges"_s) && !rig.findWidget(u"Variant"_s)
                && !rig.findWidget(u"Parity"_s));
        rig.click(u"More options"_s);
        rig.typeInto(u"First coil"_s, u"16"_s);
        rig.choose(u"Model"_s, u"Waveshare Analog Output"_s);
        QVERIFY(rig.findWidget(u"Parity"_s) && !rig.findWidget(u"First coil"_s)
                && !rig.findWidget(u"Relays"_s));
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.folder.filePath(u"adapter"_s));
        rig.click(u"Add"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Choose the variant");
        rig.choose(u"Variant"_s, u"(B)"_s);
        rig.click(u"Add"_s);
        QCOMPARE(rig.boardSet.devices().last()->config().options.values().join(u' '),
                 u"1 waveshare-analog-out b");
    }

    void aScanFillsInTheModel()
    {
        WindowRig rig(u"modbus"_s, {{addressKey, u"200"_s}});
        rig.addSimulated({{u"model"_s, u"lc"_s}});
        rig.click(u"Add a board"_s);
        rig.choose(u"Type"_s, u"Modbus"_s);
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.port());
        rig.click(u"Scan for addresses"_s);
        rig.clock.advance(2s);
        QCOMPARE(rig.find<QLineEdit>(u"Unit address"_s).text(), u"255");
        VERIFY_CONTAINS(rig.find<QComboBox>(u"Model"_s).currentText(), u"LC Technology");
    }

    void gaugesAndSlidersShowTheirOwnUnits()
    {
        {
            WindowRig rig(u"modbus"_s,
                          {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s}});
            rig.control(u"analog 1 -12.5"_s);
            rig.clock.advance(1100ms);
            QVERIFY(rig.findWidget(u"Gauge 1: -12.5 °C"_s));
        }
        WindowRig rig(u"modbus"_s, {{u"model"_s, u"waveshare-analog-out"_s}});
        auto &slider = rig.find<QSlider>(u"2 Analog out 2"_s);
        slider.setValue(slider.maximum() / 4);
        rig.settle();
        VERIFY_CONTAINS(rig.takeSent(), u"01 06 00 01 13 88 D5 5C");
        QCOMPARE(rig.find<QLineEdit>(u"2 Analog out 2 in milliamperes"_s).text(), u"5.00 mA");
    }

    void aRelayThatTheBoardLacksHasNoTile()
    {
        WindowRig rig(u"lcus"_s);
        rig.clock.advance(1s);
        QVERIFY(rig.findWidget(u"4 Relay 4"_s) && !rig.findWidget(u"5 Relay 5"_s));
    }
};

const bool boardForms = registered<BoardForms>();

} // namespace
} // namespace relaydeck::test

#include "boardforms.moc"
