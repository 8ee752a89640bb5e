#include "tests/support/site.h"

#include "app/boards/registry.h"
#include "app/command/parser.h"
#include "app/sim/simulatedtransport.h"
#include "app/workspace/workspacefile.h"
#include "tests/support/files.h"

namespace relaydeck::test {

Site::Site() : Site({Board{u"A"_s}}) {}

Site::Site(const QList<Board> &boards) : m_folder(scratchPattern()), m_path(pathOf(u"w.json"_s))
{
    clock.setTimeZone("UTC");
    WorkspaceConfig config;
    for (const Board &board : boards) {
        const BoardType &type = **findBoardType(board.type);
        const OptionValues options =
            *type.parseOptions(board.options, BoardType::Purpose::Simulation);
        const QString prefix = type.medium == Medium::Can ? u"slcan:"_s : QString();
        config.boards.append({{.name = board.name,
                               .type = board.type,
                               .port = prefix + pathOf(board.name),
                               .options = type.formatOptions(options),
                               .id = board.name.toLower()}});
        Simulator &simulator =
            m_simulators.try_emplace(board.name, clock, type.medium).first->second;
        simulator.addBoard(type.makeFirmware(options));
        connect(&simulator, &Simulator::outputChanged, this,
                [this, name = board.name](const QString &change) {
                    m_edges.append(name + u' ' + change);
                });
        for (const QString &fault : board.faults)
            tell(board.name, u"fault "_s + fault);
    }
    if (!writeWorkspace(m_path, config.toJson()))
        qFatal("Cannot write the workspace.");
    start();
    clock.advance(3s);
}

Site::~Site()
{
    kill();
}

void Site::start()
{
    m_station = std::make_unique<Station>(clock);
    m_station->boards().ports().setTransportFactory([this](const QString &port, Simulator *) {
        return std::make_unique<SimulatedTransport>(m_simulators.at(port.section(u'/', -1)));
    });
    connect(m_station.get(), &Station::alarm, this,
            [this](const Alarm &alarm) { alarms.append(alarm.text); });
    connect(m_station.get(), &Station::happened, this,
            [this](const Event &event) { events.append(event); });
    if (const Outcome opened = m_station->open(m_path); !opened)
        qFatal("The workspace does not open: %s", qPrintable(opened.error().message));
    m_serve = std::make_unique<LocalBackend>(*m_station, Client());
    m_serve->ask(request::RunAutomation());
}

// A destructor saves what a killed program would not have.
void Site::kill()
{
    const QString runs = pathBeside(m_path, u"runs.json"_s);
    const QByteArray saved = QFile::exists(runs) ? contentsOf(runs) : QByteArray();
    m_station.reset();
    m_serve.reset();
    QFile::remove(runs);
    if (!saved.isEmpty())
        put(runs, saved);
}

void Site::restart(Millis pause)
{
    kill();
    clock.advance(pause);
    start();
}

Reply Site::begin(const QString &line)
{
    const Result<Command> command =
        parseCommand(*TypedLine::split(line), m_serve->workspace().vocabulary());
    return command ? m_serve->execute(*command) : Reply::ready(command.error());
}

void Site::tell(const QString &board, const QString &line, Millis time)
{
    if (const Outcome done = m_simulators.at(board).control(line); !done)
        qFatal("%s: %s", qPrintable(line), qPrintable(done.error().message));
    clock.advance(time);
}

QString Site::relaysOf(const QString &board) const
{
    return m_simulators.at(board).relays().toText();
}

QString Site::edgesOf(const QString &board, int relay) const
{
    const QString prefix = u"%1 relay %2 "_s.arg(board).arg(relay);
    return m_edges.filter(prefix).replaceInStrings(prefix, QString()).join(u' ');
}

ActivityId Site::activity(const QString &words) const
{
    for (const ActivityInfo &info : m_station->activities().list(m_serve->workspace().catalog())) {
        if (info.description.contains(words))
            return info.id;
    }
    return 0;
}

QString Site::lastRunOf(const QString &rule)
{
    const Result<QList<RunRecord>> records = ask(request::ReadRuns());
    for (const RunRecord &record : *records) {
        if (record.name == rule && !record.runs.isEmpty())
            return record.runs.first().resultText();
    }
    return {};
}

} // namespace relaydeck::test
