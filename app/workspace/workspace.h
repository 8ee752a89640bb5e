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
    /// Errors from a File name their place in the JSON, as in "boards[1]".
    enum class Source { File, Edit };
    /// Gives ids to the boards, scenes and controllers that have none.
    static Result<Workspace> from(WorkspaceConfig config, Source source = Source::Edit);
    /// For a board that is no part of any workspace.
    static Workspace ofOneBoard(const BoardEntry &board);

    const WorkspaceConfig &config() const;
    const Automation &automation() const { return config().automation; }
    const Catalog &catalog() const;
    /// `board` is the default for commands that name none. Valid as long as this workspace.
    Vocabulary vocabulary(const QString &board = {}) const;
    /// Whether one is a copy of the other. The contents are not compared.
    bool operator==(const Workspace &) const = default;
    /// Whether both have the same boards, channels and scenes, so that scripts mean the same.
    bool hasSameNamesAs(const Workspace &other) const;

    /// By id; null if there is none.
    const BoardEntry *findBoard(const QString &id) const;
    /// The id of the board with this name.
    Result<QString> boardNamed(const QString &name) const;
    /// The id of the workspace's board with this type, port and address; else empty. An error if
    /// that board has different options.
    Result<QString> match(const BoardConfig &config) const;
    /// The wanted name, with a number after it if it is taken.
    QString freeBoardName(const QString &wanted) const;

    /// With those that the blinds bring.
    const QList<Interlock> &interlocks() const;
    /// The relays interlocked with these. Indexed, so unrelated interlocks cost nothing.
    QList<InterlockPartner> partnersOf(const QString &board, RelayMask relays) const;
    /// The board's relays that are locked, interlocked, or have a longest time on.
    RelayMask guardedRelays(const QString &board) const;
    /// Each safety setting of the boards on a port, in words that do not depend on any name.
    QStringList safetyOnPort(const QString &port) const;

    /// Checks that every port is well formed, and shared only by boards that can share one. It
    /// looks at this computer's devices, so only the station may call it.
    Outcome checkPorts(Source source = Source::Edit) const;
    /// The names of those that are wired normally closed.
    QStringList normallyClosedIn(const ChannelList &relays) const;
    /// A sentence for each such relay that has an interlock or a controller.
    QStringList unsafeWiring() const;
    /// A warning for each stored setting that its board does not have.
    QStringList unknownSettings() const;

private:
    struct Data;
    std::shared_ptr<const Data> m_data;
};

/// The relays of an interlock, of which there must be two or more.
Result<ChannelList> membersOf(const Interlock &interlock, const Catalog &catalog);

} // namespace relaydeck
