#pragma once

#include "ui/panel/panelcontext.h"
#include "ui/panel/troubleline.h"

namespace relaydeck {

/// Fills the line at the foot of the window with what is wrong beyond any one board: the connection
/// to the station, the newest alarm, saving, the history and paused rules. Brief notes go there
/// too.
class StationTroubles final : public QObject
{
    Q_OBJECT

public:
    StationTroubles(PanelContext &context, TroubleLine &line);

    /// The failure stays until it is dismissed, or another takes its place.
    void showFailure(const QString &text);
    /// The note disappears after a few seconds.
    void showNote(const QString &text);
    /// Sets a permanent message, listed after all others.
    void setStanding(const Trouble &trouble);

private:
    /// The texts that stay until they are dismissed.
    enum Message { Failure, Notice, Warnings };

    void show(Message message, const QString &text);
    void refresh();

    PanelContext &m_context;
    Backend &m_backend;
    TroubleLine &m_line;
    QMap<Message, QString> m_messages;
    QStringList m_knownWarnings;
    QString m_note;
    std::optional<Trouble> m_standing;
    /// The failure, such as of All off, is newer than the disconnection, so it is listed first.
    bool m_hasFailedWhileAway = false;
    Timer m_noteTimer;
};

} // namespace relaydeck
