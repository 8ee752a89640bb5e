// The user's own pages: filling and arranging them, their tiles, and the wall.

#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/pages/tilegrid.h"
#include "ui/panel/tile.h"
#include "ui/widgets/dialogguard.h"

#include <QApplication>
#include <QComboBox>
#include <QContextMenuEvent>
#include <QJsonDocument>
#include <QListWidget>
#include <QTimer>

namespace relaydeck::test {

class OwnPages : public QObject
{
    Q_OBJECT

    struct Shed : WindowRig {
        explicit Shed(const QString &type = u"k8090"_s, const Options &options = {})
            : WindowRig(type, options)
        {
            pick(u"First page"_s);
        }
        void addTiles(const QStringList &names, const QString &heading = {})
        {
            click(u"Add tiles"_s);
            auto &list = find<QListWidget>(u"Tiles to add"_s);
            for (const QString &name : names) {
                QListWidgetItem *entry = list.findItems(name + u' ', Qt::MatchStartsWith).first();
                list.scrollToItem(entry);
                QTest::mouseClick(list.viewport(), Qt::LeftButton, {},
                                  list.visualItemRect(entry).center());
            }
            frontDialog()->findChild<QComboBox *>()->setEditText(heading);
            click(u"Add"_s);
        }
        QString stored() const
        {
            return QString::fromUtf8(QJsonDocument(pagesToJson(backend->workspace().config().pages))
                                         .toJson(QJsonDocument::Compact))
                .remove(u'"');
        }
        QRect placeOf(const QString &name)
        {
            return {tile(name).mapTo(&window, QPoint()), tile(name).size()};
        }
        void clickAt(QPoint place)
        {
            QTest::mouseClick(window.windowHandle(), Qt::LeftButton, {}, place);
            settle();
        }
    };

private slots:
    void aPulseButtonIsOneQuestionAndAThermostatCanBeSmall()
    {
        WindowRig rig(u"loxone-extension"_s);
        rig.use(
            {.controllers = {{u"Warm"_s, u"Bench/1"_s, {u"analog Bench/1 below 2V until 4V"_s}}}});
        VERIFY_OK(rig.edit(
            edit::SetFavourites{{{PageItem::Kind::Channel, u"bench"_s, ChannelId::relay(0)},
                                 {PageItem::Kind::Channel, u"bench"_s, ChannelId::relay(1)}}}));
        rig.pick(u"First page"_s);
        rig.click(u"Arrange"_s);
        rig.click(u"More for Relay 2"_s);
        rig.pick(u"A switch and a pulse"_s);
        rig.typeInto(u"The pulse button switches Relay 2 on for:"_s, u"10 min"_s);
        rig.click(u"Set"_s);
        rig.settle();
        VERIFY_CONTAINS(rig.find(u"Pulse relay 2"_s).text(), u"10 min");
        QVERIFY(rig.findWidget(u"Raise the levels"_s));
        rig.click(u"More for Relay 1"_s);
        rig.pick(u"Small"_s);
        rig.settle();
        QVERIFY(!rig.findWidget(u"Raise the levels"_s));
    }

    void aLongPageComesWhole()
    {
        WindowRig rig(u"modbus"_s, {{u"relays"_s, u"32"_s}, {u"inputs"_s, u"8"_s}});
        QList<PageItem> items;
        for (int index = 0; index < 40; ++index)
            items.append({PageItem::Kind::Channel, u"bench"_s,
                          index < 32 ? ChannelId::relay(index) : ChannelId::input(index - 32)});
        VERIFY_OK(rig.edit(edit::SetFavourites{items}));
        rig.pick(u"First page"_s);
        const auto tiles = [&rig] {
            return rig.window.findChild<TileGrid *>()->findChildren<Tile *>();
        };
        QVERIFY(rig.soon([&tiles] { return tiles().size() == 40; }));
    }

    void tilesArePinnedAddedArrangedUsedAndUndone()
    {
        Shed shed;
        shed.use({.scenes = {{u"Night"_s, {{u"Bench"_s, u"8"_s}}}},
                  .sequences = {{u"Blink"_s, u"on 1\nwait 1min"_s}}});
        shed.pick(u"Overview"_s);
        shed.click(u"More for relay 3"_s);
        shed.pick(u"Pin to Favourites"_s);
        shed.pick(u"First page"_s);
        shed.addTiles({u"Blink"_s, u"Night"_s, u"Button 2"_s}, u"<b>Late"_s);
        const QString before =
            u"{favourites:[relays:bench/3,sequence:Blink,scene:night,inputs:bench/2],pages:[{headings:[{at:1,text:<b>Late}]}]}"_s;
        QCOMPARE(shed.stored(), before);
        QVERIFY(!shed.visibleText().contains(u"button: ") && !shed.findWidget(u"Pulse relay 3"_s));
        QCOMPARE(shed.placeOf(u"Relay 3"_s).left(), shed.placeOf(u"Blink"_s).left());
        QCOMPARE(shed.placeOf(u"Relay 3"_s).width(), shed.placeOf(u"Blink"_s).width());

        shed.prefer(u"The keys 1 to 9 switch relays"_s);
        shed.click(u"Arrange"_s);
        QTest::keyClick(shed.window.windowHandle(), Qt::Key_1);
        const QPoint onItsSwitch = shed.find(u"Relay 3"_s).mapTo(&shed.window, QPoint(9, 9));
        const QPoint target = shed.placeOf(u"Night"_s).center();
        shed.clickAt(onItsSwitch);
        QTest::mousePress(shed.window.windowHandle(), Qt::LeftButton, {}, onItsSwitch);
        QTest::mouseMove(shed.window.windowHandle(), target);
        QTest::mouseRelease(shed.window.windowHandle(), Qt::LeftButton, {}, target);
        shed.settle();
        QTest::keyClick(&shed.find<QWidget>(u"Move Night"_s), Qt::Key_Left);
        shed.settle();
        QTest::keyClick(&shed.find<QWidget>(u"Move Button 2"_s), Qt::Key_Delete);
        shed.settle();
        QCOMPARE(shed.stored(), u"{favourites:[scene:night,sequence:Blink,relays:bench/"
                                u"3],pages:[{headings:[{at:0,text:<b>Late}]}]}");
        QCOMPARE(shed.switches, QStringList());
        for (int edits = 0; edits < 3; ++edits)
            shed.pick(u"Undo changing the pages"_s);
        QCOMPARE(shed.stored(), before);
        QVERIFY(shed.placeOf(u"Relay 3"_s).top() < shed.placeOf(u"Night"_s).top());

        shed.click(u"Arrange"_s);
        for (const QString &button :
             {u"Apply Night"_s, u"Relay 3"_s, u"Run Blink"_s, u"Stop Blink"_s})
            shed.click(button);
        QCOMPARE(shed.switches.join(u','), u"relay 8 on,relay 3 on,relay 1 on,relay 1 off");
        shed.control(u"unplug"_s);
        QVERIFY(shed.soon([&shed] {
            return shed.visibleText().contains(QRegularExpression(u"Bench: [^|]*keeps trying"_s));
        }));
    }

    void pagesAreAddedReorderedAndRemovedAndReadBackFromTheirJson()
    {
        Shed shed;
        const auto onPage = [&shed](const QString &entry) {
            QTimer::singleShot(0, &shed.window, [&shed, entry] { shed.pick(entry); });
            shed.click(u"Page"_s);
        };
        for (const QString &name : {u"Yard"_s, u"Shed"_s}) {
            onPage(u"New page"_s);
            shed.typeInto(u"Name"_s, name);
            shed.click(u"Save"_s);
            shed.addTiles({name == u"Yard" ? u"Relay 1"_s : u"Relay 2"_s});
        }
        shed.click(u"Arrange"_s);
        shed.click(u"More for Relay 2"_s);
        shed.pick(u"A switch and a pulse"_s);
        shed.click(u"Set"_s);
        onPage(u"Move it up"_s);
        QCOMPARE(shed.stored(),
                 u"{favourites:[relays:bench/2],pages:[{name:Shed,pulse:[relays:bench/"
                 u"2]},{name:Yard,tiles:[relays:bench/1]}]}");
        const QList<OwnPage> pages = shed.backend->workspace().config().pages;
        QVERIFY(pagesFrom(JsonNode(pagesToJson(pages))) == pages);
        QVERIFY(shed.findWidget(u"Pulse relay 2"_s));
        onPage(u"Remove this page"_s);
        QCOMPARE(shed.stored(), u"{favourites:[relays:bench/1],pages:[{name:Yard}]}");
        QVERIFY(shed.findWidget(u"Relay 1"_s) && !shed.findWidget(u"Relay 2"_s));
    }

    void aThermostatTakesFourCellsAndMovesBothLevels()
    {
        Shed shed(u"modbus"_s, {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s},
                                {u"relays"_s, u"4"_s}});
        shed.control(u"analog 1 18.2"_s);
        shed.clock.advance(2s);
        VERIFY_OK(shed.edit(
            edit::PutController{{}, {u"Warm"_s, u"1"_s, {u"analog 1 below 18°C until 22°C"_s}}}));
        shed.settle();
        shed.window.resize(1280, 800);
        shed.addTiles({u"Relay 1"_s, u"Relay 2"_s, u"Relay 3"_s, u"Relay 4"_s});
        QCOMPARE(shed.placeOf(u"Relay 4"_s).bottom(), shed.placeOf(u"Relay 1"_s).bottom());
        QCOMPARE(shed.placeOf(u"Relay 4"_s).left(), shed.placeOf(u"Relay 2"_s).left());
        VERIFY_CONTAINS(shed.visibleText(), u"18.2 °C|18 to 22 °C");
        shed.click(u"Raise the levels"_s);
        shed.clock.advance(1s);
        VERIFY_CONTAINS(shed.visibleText(), u"18.5 to 22.5 °C");
        shed.click(u"Off for relay 1"_s);
        QCOMPARE(shed.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void anOffsetChangesTheReadingAndADialDoesNot()
    {
        Shed shed(u"modbus"_s, {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s},
                                {u"relays"_s, u"4"_s}});
        shed.control(u"analog 1 18.2"_s);
        shed.clock.advance(2s);
        shed.pick(u"Overview"_s);
        shed.click(u"More for analog input 1"_s);
        shed.pick(u"Scale"_s);
        shed.typeInto(u"Dial from"_s, u"90"_s);
        VERIFY_CONTAINS(shed.visibleText(), u"It shows 18.2 °C now.");
        shed.typeInto(u"Offset"_s, u"-0,7"_s);
        VERIFY_CONTAINS(shed.visibleText(), u"and will show 17.5 °C.");
        shed.click(u"Set"_s);
        VERIFY_CONTAINS(shed.visibleText(), u"the lower first");
        shed.typeInto(u"Dial from"_s, u"5"_s);
        shed.click(u"Set"_s);
        VERIFY_OK(shed.edit(
            edit::PutController{{}, {u"Warm"_s, u"1"_s, {u"analog 1 below 18°C until 22°C"_s}}}));
        shed.clock.advance(1s);
        VERIFY_CONTAINS(shed.visibleText(), u"|17.5 °C|");
        QCOMPARE(shed.switches, {u"relay 1 on"_s});
    }

    void aBlindIsMadeAndMovedFromItsTile()
    {
        Shed shed;
        shed.click(u"Add tiles"_s);
        shed.click(u"New blind…"_s);
        shed.typeInto(u"Name"_s, u"Shade"_s);
        shed.choose(u"Relay for up"_s, u"Relay 3"_s);
        shed.choose(u"Relay for down"_s, u"Relay 4"_s);
        shed.typeInto(u"Time from end to end"_s, u"10"_s);
        shed.click(u"Save"_s);
        shed.click(u"Add"_s);
        VERIFY_CONTAINS(shed.visibleText(), u"position not known");
        shed.click(u"Shade Up"_s);
        shed.clock.advance(13s);
        auto &bar = shed.find<QWidget>(u"Position of Shade"_s);
        shed.clickAt(bar.mapTo(&shed.window, QPoint(bar.width() * 4 / 10, 5)));
        shed.clock.advance(6s);
        VERIFY_CONTAINS(shed.visibleText(), u"about 40 % closed");
        QCOMPARE(shed.switches.join(u','), u"relay 3 on,relay 3 off,relay 4 on,relay 4 off");
    }

    void theWallSwitchesButOpensNothingAndNeedsItsPin()
    {
        Shed shed;
        shed.use({.rules = {{u"Light"_s, u"input 8 on"_s, u"on 2"_s}}});
        shed.addTiles({u"Relay 1"_s});
        const int usual = shed.find(u"Relay 1"_s).height();
        shed.click(u"Wall mode"_s);
        shed.typeInto(u"PIN to leave it"_s, u"42"_s);
        shed.click(u"Start"_s);
        QVERIFY(shed.window.isFullScreen() && shed.find(u"Relay 1"_s).height() > usual);
        QVERIFY(shed.window.minimumSizeHint().width() <= 800
                && shed.window.minimumSizeHint().height() <= 480);
        shed.window.activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&shed.window));
        shed.click(u"Relay 1"_s);
        for (const Qt::Key key : {Qt::Key_K, Qt::Key_B, Qt::Key_O, Qt::Key_Z, Qt::Key_Q})
            QTest::keyClick(shed.window.windowHandle(), key, Qt::ControlModifier);
        QTest::keyClick(shed.window.windowHandle(), Qt::Key_F2);
        QContextMenuEvent menu(QContextMenuEvent::Mouse, {5, 5}, {});
        QApplication::sendEvent(&shed.tile(u"Relay 1"_s), &menu);
        shed.settle();
        QVERIFY(!frontDialog() && !QApplication::activePopupWidget()
                && !shed.findWidget(u"Name"_s));
        QVERIFY(!shed.findWidget(u"Arrange"_s) && !shed.findWidget(u"Events"_s));

        QTest::keyClick(shed.window.windowHandle(), Qt::Key_0, Qt::ControlModifier);
        shed.settle();
        QCOMPARE(shed.switches.join(u','), u"relay 1 on,relay 1 off");
        shed.click(u"Automation is paused: Resume"_s);
        QVERIFY(!shed.backend->workspace().automation().rulesPaused);

        shed.window.close();
        for (const QString &key : {u"4"_s, u"Leave"_s, u"4"_s, u"2"_s})
            shed.click(key);
        QVERIFY(shed.window.isFullScreen());
        shed.click(u"Leave"_s);
        QVERIFY(!shed.window.isFullScreen() && shed.findWidget(u"Arrange"_s));
        QCOMPARE(shed.find(u"Relay 1"_s).height(), usual);
    }

    void aWallWhosePageIsGoneShowsNoOther()
    {
        Shed shed;
        const auto pageOf = [](const QString &name, int relay) {
            return OwnPage{name, {{PageItem::Kind::Channel, u"bench"_s, ChannelId::relay(relay)}}};
        };
        const OwnPage cellar = pageOf(u"Cellar"_s, 0);
        VERIFY_OK(shed.edit(edit::SetPages{{cellar, pageOf(u"Lobby"_s, 1)}}));
        shed.settle();
        shed.pick(u"Wall mode"_s);
        shed.click(u"Cellar"_s);
        shed.click(u"Start"_s);
        QVERIFY(shed.findWidget(u"Relay 2"_s) && !shed.findWidget(u"Relay 1"_s));
        VERIFY_OK(shed.edit(edit::SetPages{{cellar}}));
        shed.settle();
        QVERIFY(!shed.findWidget(u"Relay 1"_s));
        VERIFY_CONTAINS(shed.visibleText(), u"renamed or removed");
    }

    void theNextWindowOpensOnTheSamePageOrOnTheWall()
    {
        Shed shed;
        shed.storeAs(shed.folder.filePath(u"shed.json"_s));
        shed.addTiles({u"Relay 1"_s});
        shed.pick(u"Alarms"_s);
        shed.window.rememberLayout();
        QCOMPARE(MainWindow(*shed.backend).findChild<QListWidget *>()->currentItem()->text(),
                 u"Alarms");
        shed.pick(u"Wall mode"_s);
        shed.click(u"Start"_s);
        QVERIFY(MainWindow(*shed.backend).isFullScreen());
        QVERIFY(!MainWindow(*shed.backend, MainWindow::Kind::Demo).isFullScreen());
    }
};

const bool ownPages = registered<OwnPages>();

} // namespace relaydeck::test

#include "ownpages.moc"
