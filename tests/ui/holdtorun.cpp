#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"

#include <QApplication>
#include <QKeyEvent>

namespace relaydeck::test {

class HoldToRun : public QObject
{
    Q_OBJECT

    struct Door : WindowRig {
        explicit Door(const QString &type = u"k8090"_s) : WindowRig(type)
        {
            std::ignore = edit(edit::SetFavourites{{{PageItem::Kind::Channel, u"bench"_s,
                                                     ChannelId::relay(0), PageItem::Style::Hold}}});
            settle();
            pick(u"First page"_s);
            centre = button().mapTo(&window, button().rect().center());
        }
        QAbstractButton &button() { return find(u"Hold to run Relay 1"_s); }
        void press()
        {
            QTest::mousePress(window.windowHandle(), Qt::LeftButton, {}, centre);
            clock.advance(3s);
        }
        void release() { QTest::mouseRelease(window.windowHandle(), Qt::LeftButton, {}, centre); }

        QPoint centre;
    };

private slots:
    void whateverCouldHideTheReleaseEndsIt_data()
    {
        using End = std::function<void(Door &)>;
        QTest::addColumn<End>("end");
        QTest::newRow("the release") << End(&Door::release);
        QTest::newRow("the pointer leaves and comes back") << End([](Door &door) {
            QTest::mouseMove(door.window.windowHandle(), door.centre + QPoint(0, 150));
            QTest::mouseMove(door.window.windowHandle(), door.centre);
        });
        QTest::newRow("a dialog") << End([](Door &door) { door.pick(u"About"_s); });
        QTest::newRow("the focus") << End([](Door &door) { door.find(u"Arrange"_s).setFocus(); });
        QTest::newRow("another page") << End([](Door &door) { door.pick(u"Overview"_s); });
        QTest::newRow("the window") << End([](Door &door) { door.window.hide(); });
        QTest::newRow("the tile") << End(
            [](Door &door) { std::ignore = door.edit(edit::SetFavourites()); });
        QTest::newRow("All off") << End([](Door &door) { door.window.switchAllOff(); });
    }
    void whateverCouldHideTheReleaseEndsIt()
    {
        using End = std::function<void(Door &)>;
        QFETCH(End, end);
        Door door;
        door.press();
        QCOMPARE(door.switches, {u"relay 1 on"_s});
        end(door);
        door.settle();
        QCOMPARE(door.switches.join(u','), u"relay 1 on,relay 1 off");
        door.clock.advance(5s);
        door.release();
        door.settle();
        QCOMPARE(door.switches.size(), 2);
    }

    void aKeyHoldsItAndItsRepeatsTakeNothingUpAgain()
    {
        Door door;
        const auto repeat = [&door] {
            for (const QEvent::Type type : {QEvent::KeyRelease, QEvent::KeyPress}) {
                QKeyEvent key(type, Qt::Key_Space, {}, {}, true);
                QApplication::sendEvent(&door.button(), &key);
            }
            door.clock.advance(1s);
        };
        QTest::keyPress(&door.button(), Qt::Key_Space);
        repeat();
        QCOMPARE(door.switches, {u"relay 1 on"_s});
        VERIFY_OK(door.run(u"off 1"_s));
        repeat();
        repeat();
        QTest::keyRelease(&door.button(), Qt::Key_Space);
        QTest::keyPress(&door.button(), Qt::Key_Space);
        door.settle();
        QTest::keyRelease(&door.button(), Qt::Key_Space);
        door.settle();
        QCOMPARE(door.switches.join(u','), u"relay 1 on,relay 1 off,relay 1 on,relay 1 off");
    }

    void aFingerHoldsIt()
    {
        Door door;
        // Where the last test has clicked, Qt would take it for a double-click.
        const QPoint place = door.centre + QPoint(30, 0);
        QPointingDevice *screen = QTest::createTouchDevice();
        QTest::touchEvent(door.window.windowHandle(), screen).press(0, place);
        door.clock.advance(3s);
        QCOMPARE(door.switches, {u"relay 1 on"_s});
        QTest::touchEvent(door.window.windowHandle(), screen).release(0, place);
        door.settle();
        QCOMPARE(door.switches.join(u','), u"relay 1 on,relay 1 off");
        delete screen;
    }

    void choosingItOnABoardWithNoTimerWarns()
    {
        Door door(u"lcus"_s);
        door.click(u"Arrange"_s);
        for (const QString &style : {u"A switch"_s, u"Hold to run"_s}) {
            door.click(u"More for Relay 1"_s);
            door.pick(style);
        }
        VERIFY_CONTAINS(door.visibleText(), u"the relay stays on until the board is back");
        QVERIFY(!door.findWidget(u"Hold to run Relay 1"_s));
        door.click(u"Use it anyway"_s);
        QVERIFY(door.findWidget(u"Hold to run Relay 1"_s));
    }
};

const bool holdToRun = registered<HoldToRun>();

} // namespace relaydeck::test

#include "holdtorun.moc"
