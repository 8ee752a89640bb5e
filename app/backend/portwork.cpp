#include "app/backend/portwork.h"

#include "app/boards/portnames.h"
#include "app/boards/registry.h"
#include "app/core/replies.h"

namespace relaydeck {
namespace {

BoardConfig withPortIn(const QString &folder, BoardConfig config)
{
    config.port = portInFolder(tidyPort(config.port), folder);
    return config;
}

/// A row for each gauge: its name and its value.
QList<QStringList> readingsOf(const BoardState &state)
{
    QList<QStringList> rows;
    for (int index = 0; index < state.count(ChannelKind::AnalogInput); ++index) {
        const Channel &gauge = state.channel({ChannelKind::AnalogInput, index});
        rows.append({gauge.name, gauge.isKnown() ? gauge.scale().format(gauge.value)
                                                 : PortWork::tr("no value")});
    }
    return rows;
}

Outcome verdictOn(const Device &board, const Outcome &read)
{
    if (!read)
        return read;
    if (board.state().link() == LinkState::Unproven)
        return Error::unreachable(
            PortWork::tr("The port is open, but no board has answered. Check its power and its "
                         "address; if it is of a kind that never answers, add it all the same."));
    return Done{PortWork::tr("It answers: %1").arg(board.summary()), readingsOf(board.state())};
}

} // namespace

PortWork::PortWork(Station &station, Activity activity)
    : m_station(station), m_activity(std::move(activity))
{
}

Result<std::unique_ptr<Scan>> PortWork::makeScan(const BoardConfig &config) const
{
    return Scan::create(m_station.clock(), m_station.boards().ports(), config);
}

Reply PortWork::scan(const request::ScanPort &asked, const QObject *context,
                     const std::function<void(const Progress &)> &tell)
{
    const BoardConfig config = withPortIn(asked.folder, asked.config);
    Result<std::unique_ptr<Scan>> made = makeScan(config);
    if (!made)
        return Reply::ready(made.error());
    const std::shared_ptr<Scan> search = std::move(*made);
    QObject::connect(search.get(), &Scan::progressed, context,
                     [tell](double share) { tell(ScanProgress{share}); });
    QObject::connect(search.get(), &Scan::found, context,
                     [tell](const ScanFinding &finding) { tell(finding); });
    return start(config.port, tr("scan %1").arg(config.port), [search] { return search->start(); });
}

Future<Result<modbus::RegisterDump>> PortWork::readRegisters(const request::ReadRegisters &asked)
{
    using modbus::RegisterDump;
    const BoardConfig config = withPortIn(asked.folder, asked.config);
    const Result<const BoardType *> type = findBoardType(config.type);
    const Outcome valid = type && (*type)->hasRegisters
                              ? asked.range.check()
                              : Error::badInput(tr("Only a Modbus board has registers."));
    Result<std::unique_ptr<Scan>> made = valid ? makeScan(config) : valid.error();
    if (!made)
        return Future<Result<RegisterDump>>::ready(made.error());
    const auto dump = std::make_shared<RegisterDump>(RegisterDump{asked.range});
    const Reply reading = start(config.port, tr("read registers on %1").arg(config.port),
                                [search = std::shared_ptr(std::move(*made)), dump] {
                                    return search->start([dump](const ScanContext &context) {
                                        return browse(context, dump);
                                    });
                                });
    const Promise<Result<RegisterDump>> answer;
    reading.then(&m_station, [answer, dump](const Outcome &outcome) {
        answer.finish(outcome ? Result(*dump) : outcome.error());
    });
    return answer.future();
}

Reply PortWork::test(const request::TestBoard &asked)
{
    BoardConfig config = withPortIn(asked.folder, asked.config);
    const Workspace &workspace = m_station.store().current();
    const Result<QString> known = workspace.match(config);
    if (const BoardEntry *entry = known ? workspace.findBoard(*known) : nullptr)
        return Reply::ready(
            Error::badInput(tr("That board is already set up as \"%1\".").arg(entry->config.name)));
    config.name = tr("The board");
    Result<std::unique_ptr<Device>> made = known ? m_station.boards().make(config) : known.error();
    if (!made)
        return Reply::ready(made.error());
    return start(config.port, tr("test of %1").arg(config.port),
                 [tested = std::shared_ptr(std::move(*made))] {
                     return transformed(tested.get(), tested->readEverything(),
                                        std::bind_front(verdictOn, std::cref(*tested)));
                 });
}

Reply PortWork::start(const QString &port, const QString &description,
                      const std::function<Reply()> &work)
{
    const auto activity = std::make_shared<Activity>(m_activity);
    activity->info.kind = ActivityKind::Scan;
    activity->info.description = description;
    // A board may share the port, and releasing that board would close it: mark the board as used.
    for (const Device *device : m_station.boards().devices()) {
        if (device->line().key == lineKeyOf(port) && device->hasRealPort())
            activity->boards.insert(device->id());
    }
    return m_station.activities().start(activity, work);
}

} // namespace relaydeck
