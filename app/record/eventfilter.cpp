#include "app/record/eventfilter.h"

namespace relaydeck {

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
               || has(event.explanation()));
}

} // namespace relaydeck
