#include "app/station/recorder.h"

#include "app/record/doubtwatch.h"

#include <QTemporaryDir>

namespace relaydeck {
namespace {

QList<HistoryBoards::Naming> namesIn(const Workspace &workspace)
{
    QList<HistoryBoards::Naming> boards;
    for (const BoardEntry &board : workspace.config().boards)
        boards.append({board.config.id, board.config.name});
    return boards;
}

} // namespace

Recorder::Recorder(BoardSet &boards, const WorkspaceStore &store) : m_boards(boards), m_store(store)
{
    connect(&store, &WorkspaceStore::changed, this, &Recorder::applyWorkspace);
    connect(&boards, &BoardSet::added, this, [this](Device *device) {
        connect(new DoubtWatch(m_boards.clock(), *device), &DoubtWatch::marked, this,
                &Recorder::record);
    });
}

Recorder::~Recorder() = default;

void Recorder::recordEverything()
{
    m_recordsEverything = true;
    if (m_history)
        m_history->allowRewriting();
}

History &Recorder::open(bool isBesideWorkspace)
{
    if (m_history && (m_isBesideWorkspace || !isBesideWorkspace))
        return *m_history;
    m_isBesideWorkspace = isBesideWorkspace;
    if (!isBesideWorkspace)
        m_scratch = std::make_unique<QTemporaryDir>();
    m_history = std::make_unique<History>(
        m_boards.clock(),
        HistoryPath::beside(isBesideWorkspace ? m_store.path()
                                              : m_scratch->filePath(u"unsaved"_s)));
    connect(m_history.get(), &History::troubleChanged, this, &Recorder::troubleChanged);
    connect(m_history.get(), &History::recovered, this, [this] {
        for (const Device *device : m_boards.devices()) {
            for (const Event &event : device->state().snapshot())
                record(event);
        }
    });
    connect(m_history.get(), &History::noticed, this, &Recorder::noticed);
    if (m_recordsEverything)
        m_history->allowRewriting();
    m_history->setBoardNames(namesIn(m_named));
    m_history->setLimits(std::chrono::days(m_named.config().keepHistoryDays),
                         m_named.config().historyLimit);
    return *m_history;
}

History &Recorder::history()
{
    return m_isBesideWorkspace ? *m_history
                               : open(!m_store.path().isEmpty()
                                      && ((m_recordsEverything && m_store.hasFile())
                                          || HistoryPath::beside(m_store.path()).exists()));
}

void Recorder::applyWorkspace()
{
    const Workspace &workspace = m_store.current();
    const bool isRename =
        std::ranges::any_of(workspace.config().boards, [this](const BoardEntry &board) {
            const BoardEntry *before = m_named.findBoard(board.config.id);
            return before && before->config.name != board.config.name;
        });
    if (isRename)
        history(); // Open the history now, so that it learns the old name first.
    m_named = workspace;
    if (!m_history)
        return;
    m_history->setBoardNames(namesIn(workspace));
    m_history->setLimits(std::chrono::days(workspace.config().keepHistoryDays),
                         workspace.config().historyLimit);
}

void Recorder::record(const Event &event)
{
    const bool isOfWorkspace =
        !m_store.path().isEmpty() && (event.boardId.isEmpty() || m_named.findBoard(event.boardId));
    if (isOfWorkspace || m_recordsEverything)
        open(isOfWorkspace || m_store.hasFile()).record(event);
}

void Recorder::recordClosing(const Device &device)
{
    if (device.state().isUsable())
        record({.time = m_boards.clock().wallTime(),
                .board = device.name(),
                .kind = EventKind::Link,
                .value = keyOf(LinkState::Offline),
                .detail = tr("Relaydeck has closed the port."),
                .boardId = device.id()});
}

} // namespace relaydeck
