#pragma once

#include "app/backend/backend.h"

#include <QMenu>
#include <QUndoStack>
#include <QWidget>

namespace relaydeck {

/// Undo and redo for every edit that this window makes to the workspace. The station carries each
/// out, so the undo stack moves only once the station has answered.
class EditMenu final : public QMenu
{
    Q_OBJECT

public:
    static constexpr int mostSteps = 100;

    EditMenu(QWidget *parent, Backend &backend);

signals:
    void noted(const QString &text);
    /// Empty when the last failure no longer holds.
    void failed(const QString &message);

private:
    void step(bool undoes);
    void showActions();

    Backend &m_backend;
    QUndoStack m_stack;
    QAction *m_undo;
    QAction *m_redo;
    bool m_isAsking = false;
    bool m_hasFailed = false;
};

} // namespace relaydeck
