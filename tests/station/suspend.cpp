#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusUnixFileDescriptor>
#include <QLocalSocket>

#include <sys/socket.h>

namespace relaydeck::test {
namespace {

/// Stands in for logind, on a bus of its own. Like polkit for a service, it denies a block lock.
class Logind : public QObject
{
    Q_OBJECT
    Q_CLASSINFO("D-Bus Interface", "org.freedesktop.login1.Manager")

public:
    Logind()
    {
        if (!m_daemon.waitForOutput(u"\n"_s))
            qFatal("dbus-daemon did not start: %s", qPrintable(m_daemon.errors()));
        QDBusConnection bus = QDBusConnection::connectToBus(address(), m_name);
        bus.registerObject(m_path, this, QDBusConnection::ExportAllSlots);
        bus.registerService(m_name);
    }
    ~Logind() override
    {
        for (const QObject *lock : children())
            lock->disconnect(this);
        QDBusConnection::disconnectFromBus(m_name);
    }
    Q_DISABLE_COPY_MOVE(Logind)

    QString address() { return m_daemon.output().trimmed(); }
    void prepareForSleep(bool isStarting)
    {
        QDBusConnection(m_name).send(
            QDBusMessage::createSignal(m_path, m_name + u".Manager"_s, u"PrepareForSleep"_s)
            << isStarting);
    }

    /// Those that are held: "sleep delay"
    QStringList locks;

public slots:
    // NOLINTNEXTLINE(readability-identifier-naming): logind's name.
    void Inhibit(const QString &what, const QString & /*who*/, const QString & /*why*/,
                 const QString &mode, const QDBusMessage &call)
    {
        call.setDelayedReply(true);
        std::array<int, 2> ends{};
        if (mode == u"block"
            || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
            QDBusConnection(m_name).send(call.createErrorReply(QDBusError::AccessDenied, {}));
            return;
        }
        auto *ours = new QLocalSocket(this);
        ours->setSocketDescriptor(ends[0]);
        connect(ours, &QLocalSocket::disconnected, this,
                [this, lock = locks.emplace_back(what + u' ' + mode)] { locks.removeOne(lock); });
        QDBusUnixFileDescriptor theirs;
        theirs.giveFileDescriptor(ends[1]);
        QDBusConnection(m_name).send(call.createReply(QVariant::fromValue(theirs)));
    }

private:
    const QString m_name = u"org.freedesktop.login1"_s;
    const QString m_path = u"/org/freedesktop/login1"_s;
    Program m_daemon{u"/usr/bin/dbus-daemon"_s,
                     {u"--session"_s, u"--nofork"_s, u"--print-address"_s}};
};

class Suspend : public QObject
{
    Q_OBJECT

private slots:
    void theOffsThatTheComputerTimesAreSentBeforeItSleeps()
    {
        Logind logind;
        SimulatorProgram board(u"lcus"_s);
        const QString workspace = u"--workspace="_s + board.folder.filePath(u"w.json"_s);
        QCOMPARE(Program(u"relaydeck-cli"_s, board.naming(u"add Desk"_s) << workspace).finish(), 0);
        Program serve(u"/usr/bin/env"_s,
                      {u"DBUS_SYSTEM_BUS_ADDRESS="_s + logind.address(),
                       Program::pathOf(u"relaydeck-cli"_s), workspace, u"serve"_s});
        QVERIFY(serve.waitForOutput(u"online"_s));
        QCOMPARE(Program(u"relaydeck-cli"_s, {workspace, u"on"_s, u"2"_s}).finish(), 0);

        for (int nap = 1; nap <= 2; ++nap) {
            const Program pulse(u"relaydeck-cli"_s, {workspace, u"pulse"_s, u"1"_s, u"1h"_s});
            COMPARE_SOON(logind.locks.join(u','), u"sleep delay");
            COMPARE_SOON(board.program.output().count(u"relay 1 on"), nap);
            logind.prepareForSleep(true);
            VERIFY_SOON(logind.locks.isEmpty());
            COMPARE_SOON(board.program.output().count(u"relay 1 off"), nap);
            logind.prepareForSleep(false);
        }
        QVERIFY(!board.program.output().contains(u"relay 2 off"));
    }
};

const bool suspend = registered<Suspend>();

} // namespace
} // namespace relaydeck::test

#include "suspend.moc"
