#pragma once

#include "app/device/board.h"
#include "app/workspace/workspace.h"

namespace relaydeck {

/// What a scene does to one board. Every other output is left alone.
struct BoardOutputs {
    /// The board's id.
    QString board{};
    RelayMask on{};
    RelayMask off{};
    /// By the index of the analog output.
    QMap<int, double> levels{};

    RelayMask analogOutputs() const;

    bool operator==(const BoardOutputs &) const = default;
};

/// The present outputs of each board of the workspace, as far as they are known.
QList<BoardOutputs> presentOutputsOf(const QList<Board *> &boards);

/// Fails if one of these relays is not among the outputs.
Result<QList<BoardOutputs>> onlyRelaysOf(const QList<BoardOutputs> &outputs,
                                         const ChannelList &relays);

/// Fails if the scene would set no output. The catalog must have the boards.
Result<Scene> sceneOf(const QString &name, const QList<BoardOutputs> &outputs,
                      const Catalog &catalog);

Result<QList<BoardOutputs>> outputsOf(const Scene &scene, const Workspace &workspace);

} // namespace relaydeck
