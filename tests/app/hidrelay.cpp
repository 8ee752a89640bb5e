#include "app/core/background.h"
#include "app/link/hidports.h"
#include "app/link/hidtransport.h"
#include "app/platform/systemclock.h"
#include "app/station/station.h"
#include "protocols/hidrelay/firmware.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QScopeGuard>
#include <QThread>

#include <mutex>

namespace relaydeck::test {
namespace {

/// Stands in for hidapi. The kernel rig tests the real one.
struct Usb {
    struct Socket {
        QString product;
        hidrelay::SimulatedBoard firmware{hidrelay::relayCountOf(product).value_or(1)};
        bool isPlugged = true;
        bool isForbidden = false;
        bool failsUntilReopened = false;
        std::atomic<bool> hangs = false;
    };

    struct Handle : HidDevice {
        Handle(Usb &owner, int place) : usb(owner), number(place), socket(owner.sockets.at(place))
        {
        }

        QByteArray readFeature(qsizetype /*size*/) override
        {
            ++usb.hanging;
            while (socket->hangs)
                QThread::msleep(1);
            --usb.hanging;
            const std::scoped_lock lock(usb.mutex);
            socket->firmware.receive(hex("01"));
            const QByteArray report = socket->firmware.takeOutput().join();
            return socket->isPlugged && !socket->failsUntilReopened ? report : QByteArray();
        }

        bool writeFeature(const QByteArray &report) override
        {
            const std::scoped_lock lock(usb.mutex);
            usb.written.append(u"%1: %2"_s.arg(number).arg(toHex(report)));
            socket->firmware.receive(report);
            return socket->isPlugged;
        }

        Usb &usb;
        int number;
        std::shared_ptr<Socket> socket;
    };

    Socket &plug(int number, const QString &product, const QByteArray &name = "BITFT")
    {
        Socket &socket = *(sockets[number] = std::make_shared<Socket>(product));
        socket.firmware.receive((hex("00 FA") + name).leftJustified(9, '\0'));
        return socket;
    }

    void unplug(int number) { sockets.extract(number).mapped()->isPlugged = false; }

    HidSystem system()
    {
        return {[this](quint16, quint16) {
                    QList<HidNode> nodes;
                    for (const auto &[number, socket] : sockets)
                        nodes.append({u"/dev/hidraw%1"_s.arg(number), socket->product,
                                      u"usb-1-%1"_s.arg(number)});
                    return nodes;
                },
                [this](const QString &path) -> Result<std::shared_ptr<HidDevice>> {
                    const std::scoped_lock lock(mutex);
                    const int number = path.back().digitValue();
                    opened.insert(number);
                    sockets.at(number)->failsUntilReopened = false;
                    if (sockets.at(number)->isForbidden)
                        return Error::unreachable(u"No permission."_s);
                    return std::shared_ptr<HidDevice>(std::make_shared<Handle>(*this, number));
                }};
    }

    std::mutex mutex;
    std::map<int, std::shared_ptr<Socket>> sockets;
    QStringList written;
    QSet<int> opened;
    std::atomic<int> hanging = 0;
};

struct HidRig : Rig {
    void use(const QString &port)
    {
        removeBoard();
        boardSet.ports().setTransportFactory(
            [make = HidTransport::factoryFor(clock, port, usb.system())](
                const QString &, Simulator *) { return make(); });
        VERIFY_OK(add({u"Bench"_s, u"hidrelay"_s, port}));
    }

    Usb usb;
};

class HidRelay : public QObject
{
    Q_OBJECT

private slots:
    void aBoardIsFoundByItsNameAndNoOtherDeviceIsOpened()
    {
        HidRig rig;
        rig.usb.plug(1, u"LED dimmer"_s);
        rig.usb.plug(2, u"USBRelay2"_s, "OTHER");
        rig.usb.plug(3, u"USBRelay4"_s, "AB12C");
        rig.use(u"hid:ab12c"_s);
        VERIFY_OK(rig.run(u"on 3"_s));
        VERIFY_OK(rig.run(u"all-off"_s));
        QCOMPARE(rig.usb.written.join(u','),
                 u"3: 00 FF 03 00 00 00 00 00 00,3: 00 FC 00 00 00 00 00 00 00");
        VERIFY_FAILS(rig.run(u"on 5"_s), 2, u"has only 4 relays");
        rig.use(u"/dev/hidraw1"_s);
        VERIFY_FAILS(rig.run(u"on 1"_s), 3, u"calls itself \"LED dimmer\"");
        QVERIFY(!rig.usb.opened.contains(1));
    }

    void itIsFoundAgainAfterAReplug()
    {
        HidRig rig;
        rig.usb.plug(1, u"USBRelay2"_s, "AB12C");
        rig.use(u"hid:AB12C"_s);
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.usb.unplug(1);
        QVERIFY(rig.waitFor(LinkState::Offline));
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);
        rig.usb.plug(1, u"USBRelay2"_s, "OTHER");
        rig.clock.advance(3s);
        VERIFY_FAILS(rig.run(u"on 2"_s), 3,
                     u"No board named AB12C is plugged in: plug it in, or choose hid:OTHER");
        rig.usb.plug(5, u"USBRelay2"_s, "AB12C");
        QVERIFY(rig.waitFor(LinkState::Online));
        QCOMPARE(rig.state().relaysOn().toText(), u"none");
        QCOMPARE(rig.usb.written.size(), 1);
    }

    void anotherBoardInItsPlaceGetsNoOn_data()
    {
        QTest::addColumn<QString>("port");
        QTest::addColumn<QString>("product");
        QTest::addColumn<QByteArray>("name");
        QTest::newRow("the same factory name") << "hid:BITFT" << "USBRelay8" << QByteArray("BITFT");
        QTest::newRow("the same socket") << "hid:usb-1-1" << "USBRelay2" << QByteArray("OTHER");
    }
    void anotherBoardInItsPlaceGetsNoOn()
    {
        QFETCH(QString, port);
        QFETCH(QString, product);
        QFETCH(QByteArray, name);
        HidRig rig;
        rig.usb.plug(1, u"USBRelay2"_s);
        rig.use(port);
        VERIFY_OK(rig.run(u"status"_s));
        rig.usb.unplug(1);
        QVERIFY(rig.waitFor(LinkState::Offline));
        const Usb::Socket &other = rig.usb.plug(1, product, name);
        rig.clock.advance(5s);
        VERIFY_FAILS(rig.run(u"all-off"_s), 3, u"this one was \"USBRelay2 BITFT\"");
        VERIFY_FAILS(rig.run(u"on 1"_s), 3, u"Another board is on");
        QVERIFY(other.firmware.relays().none());
        VERIFY_OK(rig.edit(edit::AcceptBoard{u"bench"_s}));
        rig.clock.advance(5s);
        VERIFY_OK(rig.run(u"on 1"_s));
    }

    void twinsAreRefusedWithTheWaysOut()
    {
        HidRig rig;
        rig.usb.plug(1, u"USBRelay2"_s);
        rig.usb.plug(2, u"USBRelay2"_s);
        rig.use(u"hid:BITFT"_s);
        const Outcome refused = rig.run(u"on 1"_s);
        VERIFY_FAILS(refused, 3, u"hid:usb-1-1 or hid:usb-1-2");
        VERIFY_CONTAINS(refused.error().shellHint, u"config name NEW");
        QCOMPARE(hidPortsOf(listHidBoards(rig.usb.system())).last().stablePath, u"hid:usb-1-2");
        rig.use(u"hid:usb-1-2"_s);
        VERIFY_FAILS(rig.run(u"config name TOOLONG"_s), 2, u"1 to 5 letters or digits");
        VERIFY_OK(rig.run(u"config name AB12C"_s));
        QCOMPARE(rig.usb.written, {u"2: 00 FA 41 42 31 32 43 00 00"_s});
        QCOMPARE(hidPortsOf(listHidBoards(rig.usb.system())).last().stablePath, u"hid:AB12C");
    }

    void aRenamedBoardKeepsItsPlaceInTheWorkspace()
    {
        HidRig rig;
        rig.usb.plug(1, u"USBRelay2"_s);
        rig.use(u"hid:BITFT"_s);
        VERIFY_OK(rig.run(u"config name PUMP"_s));
        QCOMPARE(rig.station.store().current().config().boards.first().config.port, u"hid:PUMP");
        rig.usb.unplug(1);
        QVERIFY(rig.waitFor(LinkState::Offline));
        rig.usb.plug(1, u"USBRelay2"_s);
        rig.usb.plug(2, u"USBRelay2"_s, "PUMP");
        QVERIFY(rig.waitFor(LinkState::Online));
        VERIFY_OK(rig.run(u"on 1"_s));
        QVERIFY(rig.usb.written.last().startsWith(u"2: "));
    }

    void aForbiddenBoardIsNotAMissingOne()
    {
        HidRig rig;
        rig.use(u"hid:BITFT"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"No USB HID relay board is plugged in");
        rig.usb.plug(1, u"USBRelay2"_s).isForbidden = true;
        rig.clock.advance(2s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"No permission");
    }

    void failedReadsAreRetriedOnANewHandleAndNeverShownAsOff()
    {
        HidRig rig;
        Usb::Socket &board = rig.usb.plug(1, u"USBRelay2"_s);
        rig.use(u"hid:usb-1-1"_s);
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.events.clear();
        board.firmware.setFaults({u"read-errors"_s, u"spare-bits"_s});
        rig.clock.advance(10s);
        board.firmware.setFaults({});
        board.failsUntilReopened = true;
        rig.clock.advance(10s);
        QVERIFY(!board.failsUntilReopened);
        QCOMPARE(rig.events, QStringList());
    }

    void aBoardThatIgnoresAllOffIsSwitchedRelayByRelay()
    {
        HidRig rig;
        Usb::Socket &board = rig.usb.plug(1, u"USBRelay2"_s);
        board.firmware.setFaults({u"ignores-all"_s});
        rig.use(u"hid:BITFT"_s);
        VERIFY_OK(rig.run(u"on 2"_s));
        VERIFY_OK(rig.run(u"all-off"_s));
        QCOMPARE(board.firmware.relays().toText(), u"none");
    }

    void aTransferThatHangsHoldsUpNothingAndNoWriteFollowsIt()
    {
        Usb usb;
        Usb::Socket &board = usb.plug(1, u"USBRelay2"_s);
        SystemClock clock;
        Station station(clock);
        station.boards().ports().setTransportFactory(
            [make = HidTransport::factoryFor(clock, u"hid:BITFT"_s, usb.system())](
                const QString &, Simulator *) { return make(); });
        VERIFY_OK(
            station.store().apply(edit::AddBoard{{u"Desk"_s, u"hidrelay"_s, u"hid:BITFT"_s}}));
        Device &device = *station.boards().devices().constFirst();
        device.start();
        VERIFY_SOON(device.state().isUsable());
        const auto releasing = qScopeGuard([&board] { board.hangs = false; });
        board.hangs = true;
        VERIFY_SOON(usb.hanging > 0);
        const Reply reply =
            station.execute(command::Switch{{{device.id(), RelayMask::only(0)}}, true}, {});
        VERIFY_SOON(reply.isFinished());
        QCOMPARE(reply.result().error().kind, Error::Kind::Unreachable);
        board.hangs = false;
        VERIFY_SOON(device.state().isUsable() && usb.hanging == 0);
        QCOMPARE(board.firmware.relays().toText(), u"none");
        VERIFY_OK(station.store().apply(edit::RemoveBoard{device.id()}));
        VERIFY_SOON(station.keeper().settled().isFinished() && unfinishedBackgroundJobs == 0);
    }

    void aPortOfAnotherKindIsRefused()
    {
        Rig rig;
        VERIFY_FAILS(rig.add({u"A"_s, u"hidrelay"_s, u"BITFT"_s}), 2, u"write hid:NAME");
        VERIFY_FAILS(rig.add({u"A"_s, u"lcus"_s, u"hid:BITFT"_s}), 2, u"choose that type");
    }
};

const bool hidRelay = registered<HidRelay>();

} // namespace
} // namespace relaydeck::test

#include "hidrelay.moc"
