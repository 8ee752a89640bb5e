#pragma once

#include "app/workspace/settingsfile.h"
#include "ui/panel/boardaccess.h"

#include <QWidget>

class QMenu;

namespace relaydeck {

/// The buttons that save a board's settings to a file, compare a file with the board, and copy the
/// settings to another board. Boards are read afresh, and only what differs is written.
class SettingsTransfer final : public QWidget
{
    Q_OBJECT

public:
    explicit SettingsTransfer(const BoardAccess &board);

    void saveTo(const QString &path);
    void compareWith(const QString &path);

signals:
    /// The outcome's note or error is for the user.
    void finished(const relaydeck::Outcome &outcome);

private:
    void fillTargets(QMenu &menu);
    /// Calls the handler with the board once its settings have been read.
    void withFreshSettings(const QString &id, const std::function<void(const Board &)> &handler);
    void offerDifferences(const Result<SavedSettings> &saved, const QString &source,
                          const QString &target);

    BoardAccess m_board;
};

} // namespace relaydeck
