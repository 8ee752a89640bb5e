#pragma once

#include "app/platform/portclaims.h"
#include "app/station/activities.h"
#include "app/workspace/workspacestore.h"

namespace relaydeck {

/// Keeps a Device for each board of the workspace and for each guest, and closes the ports that
/// nobody needs. A device is replaced only if its type, its options or its kept settings change.
/// A guest is a board that a client has named by its type and port.
class BoardKeeper : public QObject
{
    Q_OBJECT

public:
    BoardKeeper(BoardSet &boards, WorkspaceStore &store, Activities &activities, DueOffs &dueOffs);

    /// From now on, claims each port before opening it, so that other programs find its holder.
    void sharePorts();
    PortClaims &claims() { return m_claims; }
    Outcome claim(const Device &device);

    /// Brings the boards into line with the workspace.
    void reconcile();
    /// If set, every board of the workspace is kept online, with everything read.
    void setKeepsAllOnline(bool keepsAll);

    /// The id of the workspace's board at that port and address, or else of a guest, added if new.
    Result<QString> join(BoardConfig config, const QString &folder);
    /// The workspace in which this board's names are found. A guest has one of its own.
    const Workspace &workspaceOf(const QString &board) const;
    /// Applies an edit to a guest, in memory only. Nothing if the edit is not about a guest.
    std::optional<Outcome> editGuest(const Edit &edit);

    /// Soon closes the ports and removes the guests that no board in `boardsInUse` needs.
    void releaseAllBut(std::function<QSet<QString>()> boardsInUse);
    /// Closes every port for good: no board is added afterwards.
    void closeAll();
    bool isClosed() const { return m_isClosed; }
    /// Finishes when all that was to be closed is closed.
    Reply settled();
    /// For the end of the program: sends nothing.
    void clear();

signals:
    void alarm(const relaydeck::Alarm &alarm);
    void closing(const relaydeck::Device &device);
    /// The board has been removed, and its device has finished its writes.
    void gone(const QString &board, bool wasGuest);
    /// Boards may have been added, removed or reconfigured.
    void reconciled();

private:
    Result<Device *> add(const BoardEntry &entry, const QString &folder = {});
    void endWorkOn(const Device &device, const QString &reason);
    void retire(Device *device);
    void retireGuestsOfWorkspace();
    void settleSoon();
    QList<Device *> releaseUnused();
    void settle();
    void reconnect(const QList<Device *> &devices, const QList<Device *> &unused);

    BoardSet &m_boards;
    WorkspaceStore &m_store;
    Activities &m_activities;
    DueOffs &m_dueOffs;
    PortClaims m_claims;
    bool m_sharesPorts = false;
    bool m_keepsAllOnline = false;
    bool m_isClosed = false;
    /// The configuration last applied to each of the workspace's boards, by id.
    QHash<QString, BoardConfig> m_applied;
    std::map<QString, Workspace> m_guests;
    /// Devices that have left the BoardSet, kept until their writes have finished.
    std::list<std::unique_ptr<Device>> m_retired;
    /// The callback of `releaseAllBut()`; set while a release is pending.
    std::function<QSet<QString>()> m_boardsInUse;
    Promise<Outcome> m_settled;
    Timer m_timer;
};

} // namespace relaydeck
