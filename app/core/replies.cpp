#include "app/core/replies.h"

namespace relaydeck {
namespace {

Outcome combine(const QList<Reply> &replies)
{
    QStringList notes;
    std::optional<Error> error;
    for (const Reply &reply : replies) {
        const Outcome &outcome = reply.result();
        if (outcome && !outcome->note.isEmpty())
            notes.append(outcome->note);
        else if (!outcome && error)
            error->message += u'\n' + outcome.error().message;
        else if (!outcome)
            error = outcome.error();
    }
    if (error)
        return *error;
    return Done{notes.join(u'\n')};
}

} // namespace

Reply allOf(const QObject *context, const QList<Reply> &replies)
{
    if (replies.isEmpty())
        return Reply::ready(Done());
    const Promise<Outcome> promise;
    const auto left = std::make_shared<qsizetype>(replies.size());
    for (const Reply &reply : replies) {
        reply.then(context, [promise, left, replies](const Outcome &) {
            if (--*left == 0)
                promise.finish(combine(replies));
        });
    }
    return promise.future();
}

Reply transformed(const QObject *context, const Reply &reply,
                  const std::function<Outcome(const Outcome &)> &transform)
{
    const Promise<Outcome> promise;
    reply.then(context, [promise, transform](const Outcome &outcome) {
        promise.finish(transform(outcome));
    });
    return promise.future();
}

} // namespace relaydeck
