// The real relaydeck binary, seen from outside: its start, its memory, and what idling costs.

#include "app/workspace/workspaceconfig.h"
#include "tests/bench/bench.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

#include <QDir>
#include <QJsonDocument>

namespace relaydeck::bench {

namespace {

/// A program with a window, into which paint-probe is loaded.
class Probed
{
public:
    Probed(const QString &name, const QStringList &arguments)
    {
        qputenv("LD_PRELOAD",
                QFile::encodeName(QCoreApplication::applicationDirPath()) + "/libpaint-probe.so");
        startTime = timeOf([&] {
            if (!m_program.emplace(name, arguments).waitForOutput(u"painted"_s))
                qFatal("%s painted nothing: %s", qPrintable(name), qPrintable(m_program->errors()));
        });
        qunsetenv("LD_PRELOAD");
    }

    double memory() const { return residentMiB(m_program->processId()); }

    /// Per cent of a core, over all its threads.
    double idle(Millis duration)
    {
        spin(4s);
        const qsizetype paintsBefore = m_program->output().count(u"painted");
        const double before = secondsRun();
        const double waited = timeOf([duration] { spin(duration); }) / 1000;
        repaints = m_program->output().count(u"painted") - paintsBefore;
        return 100 * (secondsRun() - before) / waited;
    }

    double startTime = 0;
    qsizetype repaints = 0;

private:
    double secondsRun() const
    {
        const QDir threads(u"/proc/%1/task"_s.arg(m_program->processId()));
        double nanoseconds = 0;
        for (const QString &thread : threads.entryList(QDir::Dirs | QDir::NoDotAndDotDot))
            nanoseconds += test::contentsOf(threads.filePath(thread + u"/schedstat"_s))
                               .split(' ')
                               .value(0)
                               .toDouble();
        return nanoseconds / 1e9;
    }

    std::optional<test::Program> m_program;
};

QString workspaceOf(const QList<BoardConfig> &boards, const QTemporaryDir &folder)
{
    WorkspaceConfig setup;
    for (BoardConfig board : boards) {
        board.name = u"Board %1"_s.arg(setup.boards.size() + 1);
        setup.boards.append({board});
    }
    return test::put(folder.filePath(u"%1.json"_s.arg(boards.size())),
                     QJsonDocument(setup.toJson()).toJson());
}

void measureFourBoards()
{
    const test::SimulatorProgram card(u"k8090"_s), board55(u"relay55"_s), bv(u"bv4111"_s),
        extension(u"loxone-extension"_s);
    QList<BoardConfig> boards;
    for (const test::SimulatorProgram *simulator : {&card, &board55, &bv})
        boards.append({.type = simulator->boardType, .port = simulator->port()});
    boards.append({.type = extension.boardType,
                   .port = u"slcan:"_s + extension.port(),
                   .options = {{roleKey, u"master"_s}, {addressKey, u"01FF0A00"_s}}});

    const double floor = Probed(u"empty-window"_s, {}).idle(5s);
    Probed ours(u"relaydeck"_s, {workspaceOf(boards, card.folder)});
    const double load = ours.idle(30s);
    printRow(u"Idle, four boards online"_s,
             QString::asprintf("%.2f %% of a core, floor %.2f %%; %lld repaints", load, floor,
                               ours.repaints),
             u"0.5 %; no repaint"_s, load < 0.5 && ours.repaints == 0);
}

void measureManyBoards()
{
    const QTemporaryDir folder;
    const auto costOfEach = [&folder](int count) {
        Probed ours(
            u"relaydeck"_s,
            {workspaceOf(QList<BoardConfig>(count, {.type = u"k8090"_s, .port = simulatedPort}),
                         folder)});
        const double load = ours.idle(20s);
        return std::array{load / count, ours.memory() / count, ours.startTime / count};
    };
    const std::array few = costOfEach(4);
    const std::array many = costOfEach(64);
    printRow(
        u"Cost of each of 64 boards, against each of 4"_s,
        QString::asprintf(
            "idle %.4f against %.4f %%, memory %.1f against %.1f MiB, start %.1f against %.1f ms",
            many[0], few[0], many[1], few[1], many[2], few[2]),
        u"no higher"_s, std::ranges::equal(many, few, std::less_equal()));
}

} // namespace

void measureStartUp()
{
    const test::SimulatorProgram simulator(u"k8090"_s);
    const QString workspace =
        workspaceOf({{.type = u"k8090"_s, .port = simulator.port()}}, simulator.folder);
    QList<double> times, memories, emptyTimes, emptyMemories;
    const auto measure = [](const Probed &program, QList<double> &time, QList<double> &memory) {
        spin(700ms);
        time.append(program.startTime);
        memory.append(program.memory());
    };
    for (int round = 0; round < 15; ++round) {
        measure(Probed(u"empty-window"_s, {}), emptyTimes, emptyMemories);
        measure(Probed(u"relaydeck"_s, {workspace}), times, memories);
    }
    printRatio(u"Start to first paint, with one K8090"_s, times, emptyTimes, 1.5);
    printRatio(u"Idle memory, with one K8090"_s, memories, emptyMemories, 1.5, "MiB");
}

void measureIdling()
{
    measureFourBoards();
    measureManyBoards();
}

} // namespace relaydeck::bench
