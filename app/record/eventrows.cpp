#include "app/record/eventrows.h"

#include "app/core/clock.h"

namespace relaydeck {

QVariantList rowOf(const Event &event)
{
    return {event.time.toMSecsSinceEpoch(),
            event.board,
            keyOf(event.kind),
            event.number,
            event.name,
            event.ownUnit ? event.value + u' ' + *event.ownUnit : event.value,
            keyOf(event.cause),
            event.detail,
            event.boardId};
}

Event eventOfRow(const QVariantList &row)
{
    Event event{.time = utcFromMillis(row[0].toLongLong()),
                .board = row[1].toString(),
                .kind = fromKey<EventKind>(row[2].toString()).value_or(EventKind::Error),
                .number = row[3].toInt(),
                .name = row[4].toString(),
                .value = row[5].toString(),
                .cause = fromKey<Cause>(row[6].toString()).value_or(Cause::Unknown),
                .detail = row[7].toString()};
    if (const qsizetype space = event.value.indexOf(u' '); space > 0 && event.isMeasured()) {
        event.ownUnit = event.value.sliced(space + 1);
        event.value.truncate(space);
    }
    return event;
}

} // namespace relaydeck
