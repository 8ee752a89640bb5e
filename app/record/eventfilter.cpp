#include "app/record/eventfilter.h"

namespace relaydeck {

QString EventFilter::subjectKey(const QString &boardId, ChannelId channel)
{
    return subjectKey(boardId, listKeyOf(channel.kind) + QString::number(numberOf(channel.index)));
}

bool EventFilter::matches(const Event &event) const
{
    const auto has = [this](const QString &field) {
        return field.contains(text, Qt::CaseInsensitive);
    };
    if ((!kinds.isEmpty() && !kinds.contains(event.kind))
        || (!causes.isEmpty() && !causes.contains(event.cause)))
        return false;
    const qint64 time = event.time.toMSecsSinceEpoch();
    return time >= fromTime && time <= toTime.value_or(time)
           && (board.isEmpty() || event.board == board) && (number == 0 || event.number == number)
           && (text.isEmpty() || has(event.board) || has(event.subject()) || has(event.valueWords())
               || has(event.explanation())
               || namedSubjects.contains(event.channel()
                                             ? subjectKey(event.boardId, *event.channel())
                                             : subjectKey(event.boardId, event.name)));
}

QList<Cause> causesOfChanges()
{
    using enum Cause;
    return {Unknown, User, CommandLine, Rule, Sequence, Interlock, Button, Timer, Mqtt, Controller};
}

} // namespace relaydeck
