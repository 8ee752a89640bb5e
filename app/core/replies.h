#pragma once

#include "app/core/future.h"

#include "app/core/clock.h"
#include <QList>

namespace relaydeck {

/// Finishes when all replies have finished: with every error if any failed, else with every note.
Reply allOf(const QObject *context, const QList<Reply> &replies);

/// Finishes when the reply has, or with the given outcome once the time is up.
Reply withTimeout(Clock &clock, const Reply &reply, Millis limit, const Outcome &onTimeout,
                  QObject *context);

/// The same reply, with its outcome passed through a function.
Reply transformed(const QObject *context, const Reply &reply,
                  const std::function<Outcome(const Outcome &)> &transform);

/// Finishes with the outcome of whichever reply finishes first.
Reply firstOf(const QObject *context, const Reply &one, const Reply &other);

} // namespace relaydeck
