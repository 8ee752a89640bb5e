#pragma once

#include "app/command/command.h"
#include "app/workspace/workspaceconfig.h"

#include <memory>

namespace relaydeck {

/// A relay that must be off for another to be on.
struct InterlockPartner {
    QString board{};
    int index = 0;
    Interlock interlock{};
};

/// A configuration that has been checked whole, with its names resolved. It never changes, and is
/// cheap to copy. A rule or a script that cannot run does not make it invalid.
class Workspace
{
public:
    Workspace();
    /// Whether errors name their place, as in "boards[1]".
    enum class Source { File, Edit };
    /// Gives ids to the boards and scenes that have none.
    static Result<Workspace> from(WorkspaceConfig config, Source source = Source::Edit);
    /// For a board that is no part of any workspace.
    static Workspace ofOneBoard(const BoardEntry &board);

    const WorkspaceConfig &config() const;
    const Automation &automation() const { return config().automation; }
    const Catalog &catalog() const;
    /// With the board that commands are for if they name none. Valid as long as this workspace.
    Vocabulary vocabulary(const QString &board = {}) const;
    /// Whether the two are copies of one.
    bool operator==(const Workspace &) const = default;
    /// Whether every text means the same in both.
    bool hasSameNamesAs(const Workspace &other) const;

    /// By id; null if there is none.
    const BoardEntry *findBoard(const QString &id) const;
    /// The id of the board with this name.
    Result<QString> boardNamed(const QString &name) const;
    /// The id of the board that this configuration reaches; else empty. An error if that has other
    /// options.
    Result<QString> match(const BoardConfig &config) const;
    /// The wanted name, with a number after it if it is taken.
    QString freeBoardName(const QString &wanted) const;

    /// Costs nothing for the interlocks that these relays are not in.
    QList<InterlockPartner> partnersOf(const QString &board, RelayMask relays) const;
    /// Those relays that are locked, limited or interlocked.
    RelayMask guardedRelays(const QString &board) const;
    /// Each safety setting of the boards on a port, in words that do not depend on any name.
    QStringList safetyOnPort(const QString &port) const;

    /// That every port is well formed, and shared only by boards that can share one. It looks at
    /// this computer's devices, so it is for the station alone.
    Outcome checkPorts(Source source = Source::Edit) const;
    /// A warning for each stored setting that its board does not have.
    QStringList unknownSettings() const;

private:
    struct Data;
    std::shared_ptr<const Data> m_data;
};

/// The relays of an interlock, of which there must be two or more.
Result<ChannelList> membersOf(const Interlock &interlock, const Catalog &catalog);

} // namespace relaydeck
