#include "app/boards/registry.h"
#include "app/link/canbus.h"
#include "app/link/serialtransport.h"
#include "app/link/slcandevice.h"
#include "app/link/tcptransport.h"
#include "app/platform/systemclock.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QScopeGuard>
#include <QSerialPort>
#include <QSignalSpy>
#include <QTcpServer>

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

namespace relaydeck::test {

class Ports : public QObject
{
    Q_OBJECT

private slots:
    void aMissingPortIsNamedAndAwaited()
    {
        Rig rig;
        rig.control(u"unplug"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"does not exist: plug the board in");
        rig.control(u"replug"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
    }

    void aPlainFileIsNeverWrittenTo()
    {
        Rig rig;
        rig.control(u"unplug"_s);
        QFile file(rig.port());
        QVERIFY(file.open(QIODevice::WriteOnly));
        VERIFY_FAILS(rig.run(u"on 1"_s), 3, u"not a serial port");
        QCOMPARE(file.size(), 0);
    }

    void aForbiddenPortNamesTheCure()
    {
        Rig rig;
        QVERIFY(QFile::setPermissions(rig.folder.path(), QFile::Permissions::fromInt(0x7755)));
        QVERIFY(QFile::setPermissions(rig.host.terminal().path(), {}));
        // Nothing is forbidden to root, so root plays nobody for a moment.
        const uid_t self = ::geteuid();
        QCOMPARE(::seteuid(self == 0 ? 65534 : self), 0);
        const Outcome outcome = rig.run(u"status"_s);
        QCOMPARE(::seteuid(self), 0);
        VERIFY_FAILS(outcome, 3, u"No permission");
        VERIFY_FAILS(outcome, 3, u"dialout");
    }

    void aBusyPortIsSeenThroughItsLink()
    {
        Rig rig;
        QSerialPort other(rig.host.terminal().path());
        QVERIFY(other.open(QIODevice::ReadWrite));
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"is in use by");
        other.close();
        QVERIFY(rig.waitFor(LinkState::Online));
    }

    void anEchoIsNoCard()
    {
        Rig rig;
        rig.control(u"fault echo"_s);
        rig.control(u"fault silence"_s);
        VERIFY_FAILS(rig.run(u"on 1"_s), 3, u"only echoes");
        QVERIFY(!rig.takeSent().contains(u"04 11"));
    }

    void aStrangerIsNoCard()
    {
        Rig rig;
        rig.control(u"fault silence"_s);
        connect(&rig.host.terminal(), &PseudoTerminal::received, this,
                [&rig] { rig.host.terminal().write("ERROR\r\n"); });
        VERIFY_FAILS(rig.run(u"on 1"_s), 3, u"is not a K8090 (it sent 45 52 52 4F 52");
    }

    void silenceNamesWhatToCheck()
    {
        Rig rig;
        rig.control(u"fault silence"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"check its power");
    }

    void aCardIsRecognisedByItsUsbId()
    {
        QCOMPARE(recognise({.usbId = UsbId{0x10CF, 0x8090}})->id, u"k8090");
        QVERIFY(!recognise({.usbId = UsbId{0x1A86, 0x7523}}));
        QVERIFY(!recognise({}));
    }

    void identicalAdaptersAreNamedByTheirSocket()
    {
        const QTemporaryDir dev;
        QList<PortInfo> ports;
        const auto plug = [&](const QString &name, quint16 product, const QStringList &links) {
            QFile device(dev.filePath(name));
            QVERIFY(device.open(QIODevice::WriteOnly));
            for (const QString &link : links)
                QVERIFY(QDir(dev.path()).mkpath(link.section(u'/', 0, 0))
                        && device.link(dev.filePath(link)));
            ports.append(
                {.path = QFileInfo(device).canonicalFilePath(), .usbId = UsbId{1, product}});
        };
        plug(u"ttyACM0"_s, 1, {u"by-id/card"_s, u"by-path/0"_s});
        plug(u"ttyUSB0"_s, 2, {u"by-path/1"_s});
        plug(u"ttyUSB1"_s, 2, {u"by-id/ch340"_s, u"by-path/2"_s});
        addStablePaths(ports, dev.path());
        QCOMPARE(ports[0].stablePath, dev.filePath(u"by-id/card"_s));
        QCOMPARE(ports[1].stablePath, dev.filePath(u"by-path/1"_s));
        QCOMPARE(ports[2].stablePath, dev.filePath(u"by-path/2"_s));
        const auto stored = [&ports](const QString &type, const QString &port) {
            return (*findBoardType(type))->storedPathOf(port, ports);
        };
        QCOMPARE(stored(u"loxone-relay"_s, u"slcan:"_s + ports[0].path),
                 u"slcan:"_s + ports[0].stablePath);
        QCOMPARE(stored(u"lcus"_s, ports[0].path), dev.filePath(u"by-path/0"_s));
        QVERIFY(isAmbiguous(dev.filePath(u"by-id/ch340"_s), ports));
        QVERIFY(!isAmbiguous(dev.filePath(u"by-id/card"_s), ports));
    }

    void anAdvisoryLockIsRespected()
    {
        Rig rig;
        QFile holder(rig.port());
        QVERIFY(holder.open(QIODevice::ReadWrite));
        QCOMPARE(::flock(holder.handle(), LOCK_EX), 0);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"is in use by");
        holder.close();
        QVERIFY(rig.waitFor(LinkState::Online));
    }

    // Qt's open sets the line's speed and its close restores it, which would garble the holder's
    // bytes in between. So the lock must be tried first.
    void theLineOfALockedPortIsNotChangedEvenBriefly()
    {
        QFile master(u"/dev/ptmx"_s);
        QVERIFY(master.open(QIODevice::ReadWrite));
        QCOMPARE(::unlockpt(master.handle()), 0);
        std::array<char, 64> path{};
        QCOMPARE(::ptsname_r(master.handle(), path.data(), path.size()), 0);
        const int holder = ::open(path.data(), O_RDWR | O_NOCTTY);
        const auto closing = qScopeGuard([holder] { ::close(holder); });
        QCOMPARE(::flock(holder, LOCK_EX), 0);

        // With EXTPROC, a master in packet mode is told of every change to the line's settings.
        termios mode{};
        QCOMPARE(::tcgetattr(holder, &mode), 0);
        mode.c_lflag |= EXTPROC;
        QCOMPARE(::tcsetattr(holder, TCSANOW, &mode), 0);
        const int on = 1;
        QCOMPARE(::ioctl(master.handle(), TIOCPKT, &on), 0);
        const auto openingChangesTheLine = [&] {
            SerialTransport(QString::fromLocal8Bit(path.data()), 19200).open();
            pollfd change{master.handle(), POLLPRI, 0};
            return ::poll(&change, 1, 0) == 1;
        };

        QVERIFY(!openingChangesTheLine());
        QCOMPARE(::flock(holder, LOCK_UN), 0);
        QVERIFY(openingChangesTheLine());
    }

    void aWriteJustBeforeThePortClosesArrives()
    {
        Rig rig;
        {
            SerialTransport transport(rig.port(), 19200);
            transport.open();
            transport.write(hex("04 11 01 00 00 EA 0F"));
        }
        // The kernel passes the bytes on in its own time.
        VERIFY_SOON((rig.clock.advance(10ms), !rig.switches.isEmpty()));
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void whatAStalledNetworkHasNotTakenNeverArrives()
    {
        QTcpServer server;
        QVERIFY(server.listen(QHostAddress::LocalHost));
        const int tiny = 1024;
        QCOMPARE(
            ::setsockopt(int(server.socketDescriptor()), SOL_SOCKET, SO_RCVBUF, &tiny, sizeof tiny),
            0);
        server.pauseAccepting();
        {
            SystemClock clock;
            TcpTransport transport(clock, {u"127.0.0.1"_s, server.serverPort()});
            QSignalSpy opened(&transport, &Transport::opened);
            const QSignalSpy failed(&transport, &Transport::failed);
            transport.open();
            QVERIFY(!opened.isEmpty() || opened.wait());
            transport.dropUnsent();
            QCOMPARE(failed.count(), 0);
            transport.write(QByteArray(8000, '.') + "switch on");
            transport.dropUnsent();
            QCOMPARE(failed.count(), 1);
        }
        QByteArray arrived;
        QTcpSocket *board =
            server.waitForNewConnection(1000) ? server.nextPendingConnection() : nullptr;
        while (board && board->waitForReadyRead(1000))
            arrived += board->readAll();
        QVERIFY(!arrived.contains("switch on"));
    }

    void anSlcanAdapterMayRefuseEveryFrameOnce()
    {
        struct Reluctant : Transport {
            void open() override { emit opened(); }
            void write(const QByteArray &line) override
            {
                const bool refuses = line.startsWith('T') && std::exchange(last, line) != line;
                taken += line.startsWith('T') && !refuses ? 1 : 0;
                QMetaObject::invokeMethod(
                    this, [this, refuses] { emit received(refuses ? "\a" : "\r"); },
                    Qt::QueuedConnection);
            }
            QByteArray last;
            int taken = 0;
        };
        ManualClock clock;
        auto port = std::make_unique<Reluctant>();
        const Reluctant &adapter = *port;
        SlcanDevice device(clock, std::move(port), false);
        device.connectDevice();
        clock.advance(1s);
        for (quint32 id = 0x1000; id < 0x1005; ++id)
            QVERIFY(device.writeFrame(QCanBusFrame(id, "x")));
        clock.advance(1s);
        QCOMPARE(adapter.taken, 5);
        QCOMPARE(device.error(), QCanBusDevice::NoError);
    }

    void aListedPortShowsItsIdAndItsType()
    {
        const PortInfo card{
            u"/dev/ttyACM0"_s, u"/dev/serial/by-id/card"_s, {}, UsbId{0x10CF, 0x8090}};
        QCOMPARE(portsText({card}).simplified(),
                 u"/dev/ttyACM0 10cf:8090 Velleman K8090 (--type k8090) /dev/serial/by-id/card");
        QCOMPARE(toJson(card)[u"type"].toString(), u"k8090");
        VERIFY_CONTAINS(portsText({}), u"No ports");
    }

    void errorFramesGetTheirCure()
    {
        const auto wordsFor = [](const char16_t *frame) {
            QCanBusFrame error(QCanBusFrame::ErrorFrame);
            error.setError(
                QCanBusFrame::FrameErrors::fromInt(QString::fromUtf16(frame).toInt(nullptr, 16)));
            return wordsForErrorFrame(error);
        };
        VERIFY_CONTAINS(wordsFor(u"040"), u"has left the bus");
        VERIFY_CONTAINS(wordsFor(u"020"), u"Nobody on the CAN bus acknowledges");
        VERIFY_CONTAINS(wordsFor(u"080"), u"has errors");
        QCOMPARE(wordsFor(u"002"), u""); // Losing arbitration is no trouble.
    }
};

const bool ports = registered<Ports>();

} // namespace relaydeck::test

#include "ports.moc"
