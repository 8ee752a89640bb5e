#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/panel/troubleline.h"

namespace relaydeck {

/// What is wrong with a board, with the remedies: its link, outputs that need a starting state, the
/// last command that failed, and its notices.
class BoardTroubles final : public QObject
{
    Q_OBJECT

public:
    /// Dialogs get the window as their parent.
    BoardTroubles(const BoardAccess &board, QWidget &window, QObject *parent);

    /// The gravest first.
    QList<Trouble> list();

signals:
    void changed();

private:
    Trouble linkTrouble() const;
    Cure changeOfPort() const;
    QList<Cure> curesForStranger() const;
    Trouble startingState(ChannelKind kind) const;
    void noteOutcome(const Outcome &outcome);
    void setFailure(const QString &text);

    BoardAccess m_board;
    QWidget &m_window;
    /// What the last failed command tried to do, from the error event that precedes its outcome.
    QString m_attempt;
    QString m_failure;
};

} // namespace relaydeck
