// How much Relaydeck adds to the time that a board itself takes.

#include "app/backend/localbackend.h"
#include "app/boards/boardset.h"
#include "app/link/link.h"
#include "app/platform/systemclock.h"
#include "tests/bench/bareport.h"
#include "tests/bench/bench.h"
#include "tests/support/program.h"

namespace relaydeck::bench {

namespace {

constexpr int exchangeRounds = 21;

void measureK8090(const test::SimulatorProgram &simulator)
{
    QList<double> bareOpening, bareSwitching, opening, switching;
    for (int round = 0; round < exchangeRounds; ++round) {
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
        Station station(clock);
        LocalBackend backend(station, {});
        await(backend.edit(edit::AddBoard{{.type = u"k8090"_s, .port = simulator.port()}}));
        opening.append(timeOf([&] { await(backend.execute(command::Status())); }));
        switching.append(timeOf(
            [&] { await(backend.ask(request::RunScript{u"on 1\noff 1\n"_s.repeated(10)})); }));
    }
    printRatio(u"20 confirmed K8090 switches from a script"_s, switching, bareSwitching, 1.15);
    printRatio(u"Open port to complete K8090 state"_s, opening, bareOpening, 1.3);
}

void countFrames()
{
    QStringList counts;
    bool holds = true;
    for (const QString &type : {u"k8090"_s, u"relay55"_s, u"loxone-extension"_s}) {
        SystemClock clock;
        Station station(clock);
        LocalBackend backend(station, {});
        await(backend.edit(edit::AddBoard{{.type = type, .port = simulatedPort}}));
        await(backend.execute(command::Status()));
        int frames = 0;
        QObject::connect(&backend, &Backend::traffic, &backend, [&frames](const Traffic &traffic) {
            frames += traffic.direction == Direction::ToBoard ? 1 : 0;
        });
        await(backend.execute(
            command::Switch{{{backend.boards().constFirst()->id(), RelayMask::first(8)}}, true}));
        counts.append(u"%1: %2"_s.arg(type).arg(frames));
        holds = holds && frames == 1;
    }
    printRow(u"Frames for eight relays in one command"_s, counts.join(u", "),
             u"1 where the board has a mask"_s, holds);
}

void measureCommandLine(const test::SimulatorProgram &simulator)
{
    const auto timeOfProgram = [](const QString &name, const QStringList &arguments) {
        return timeOf([&] {
            if (test::Program(name, arguments).finish() != 0)
                qFatal("%s failed.", qPrintable(name));
        });
    };
    QList<double> ours, empty, bare;
    for (int round = 0; round < 2 * exchangeRounds; ++round) {
        empty.append(timeOfProgram(u"empty-core"_s, {}));
        ours.append(timeOfProgram(u"relaydeck-cli"_s, simulator.naming(u"on 1"_s)));
        bare.append(timeOf([&] {
            const BarePort port(simulator.port());
            port.exchange("04 18 00 00 00 E4 0F");
            port.exchange("04 12 01 00 00 E9 0F");
        }));
    }
    const double budget = 2 * quantile(empty, 0.5) + quantile(bare, 0.5);
    printRow(u"`relaydeck-cli on 1`, whole process"_s,
             QString::asprintf("%.1f ms; an empty program %.1f ms, floor %.1f ms",
                               quantile(ours, 0.5), quantile(empty, 0.5), quantile(bare, 0.5)),
             QString::asprintf("2 × empty + floor = %.1f ms", budget),
             quantile(ours, 0.5) <= budget);
}

} // namespace

void measureExchanges()
{
    const test::SimulatorProgram simulator(u"k8090"_s);
    measureK8090(simulator);
    countFrames();
    measureCommandLine(simulator);
}

} // namespace relaydeck::bench
