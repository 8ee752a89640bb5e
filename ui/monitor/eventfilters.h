#pragma once

#include "app/backend/backend.h"

class QComboBox;
class QLineEdit;

namespace relaydeck {

/// The controls by which the list of events is filtered: time, board, channel, cause and text.
class EventFilters final : public QObject
{
    Q_OBJECT

public:
    EventFilters(Backend &backend, QWidget *parent);

    /// For the parent to place.
    QList<QWidget *> controls() const;
    EventFilter filter() const;
    /// Whether any filter differs from its default.
    bool isNarrowed() const;
    /// Filters on this channel, and clears all other filters.
    void showChannel(const QString &board, ChannelId channel);
    void clear();

signals:
    void changed();
    void spanChosen(const QDateTime &from, const QDateTime &to);

private:
    void listBoards();
    void listChannels();
    void chooseTime();
    void askForSpan();

    Backend &m_backend;
    QComboBox *m_time;
    QComboBox *m_board;
    QComboBox *m_channel;
    QComboBox *m_cause;
    QLineEdit *m_text;
    /// The time span, fixed when it is chosen, so that no row leaves the list as time passes.
    QDateTime m_from;
    QDateTime m_to;
    /// The item of `m_time` that the span belongs to.
    int m_timeChoice = 0;
    /// One for each item of `m_channel`, with the board's id in place of its name.
    QList<EventFilter> m_channelChoices;
};

} // namespace relaydeck
