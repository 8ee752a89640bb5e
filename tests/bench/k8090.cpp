#include "app/boards/deck.h"
#include "app/command/scriptrunner.h"
#include "tests/bench/bench.h"
#include "tests/support/program.h"

#include <QEventLoop>

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

namespace relaydeck::bench {
namespace {

constexpr int rounds = 21;

/// The floor: a bare loop of blocking writes and reads.
class BarePort
{
public:
    explicit BarePort(const QString &path)
        : m_descriptor(::open(qPrintable(path), O_RDWR | O_NOCTTY))
    {
        termios mode{};
        ::tcgetattr(m_descriptor, &mode);
        ::cfmakeraw(&mode);
        ::tcsetattr(m_descriptor, TCSANOW, &mode);
    }
    ~BarePort() { ::close(m_descriptor); }
    Q_DISABLE_COPY_MOVE(BarePort)

    void exchange(const char *hexRequest, ssize_t replySize = 7) const
    {
        const QByteArray request = QByteArray::fromHex(hexRequest);
        std::array<char, 256> buffer{};
        ssize_t moved = ::write(m_descriptor, request.constData(), request.size());
        for (; moved > 0 && replySize > 0; replySize -= moved)
            moved = ::read(m_descriptor, buffer.data(), buffer.size());
        if (moved <= 0)
            qFatal("The bare port failed.");
    }

private:
    int m_descriptor;
};

void await(const Reply &reply)
{
    QEventLoop loop;
    reply.then(&loop, [&loop](const Outcome &) { loop.quit(); });
    if (!reply.isFinished())
        loop.exec();
    if (!reply.result())
        qFatal("%s", qPrintable(reply.result().error().message));
}

} // namespace

void measureK8090()
{
    const test::SimulatorProgram simulator(u"k8090"_s);
    QList<double> bareOpening, bareSwitching, opening, switching;
    for (int round = 0; round < rounds; ++round) {
        std::optional<BarePort> port;
        bareOpening.append(timeOf([&] {
            port.emplace(simulator.port());
            for (const char *query : {"04 18 00 00 00 E4 0F", "04 22 00 00 00 DA 0F",
                                      "04 70 00 00 00 8C 0F", "04 71 00 00 00 8B 0F"})
                port->exchange(query);
            port->exchange("04 44 FF 00 00 B9 0F", 56);
        }));
        bareSwitching.append(timeOf([&] {
            for (int step = 0; step < 20; ++step)
                port->exchange(step % 2 == 0 ? "04 11 01 00 00 EA 0F" : "04 12 01 00 00 E9 0F");
        }));
        port.reset();

        SystemClock clock;
        Deck deck(clock);
        Executor executor(deck);
        const Origin origin{Cause::CommandLine,
                            *deck.add({.type = u"k8090"_s, .port = simulator.port()})};
        opening.append(timeOf([&] { await(executor.execute(command::Status(), origin)); }));
        switching.append(timeOf([&] {
            ScriptRunner runner(executor, *Script::parse(u"on 1\noff 1\n"_s.repeated(10)), origin);
            await(runner.start());
        }));
    }
    printRatio(u"20 confirmed K8090 switches from a script"_s, switching, bareSwitching, 1.15);
    printRatio(u"Open port to complete K8090 state"_s, opening, bareOpening, 1.3);
}

} // namespace relaydeck::bench
