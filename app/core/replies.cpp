#include "app/core/replies.h"

#include <map>

namespace relaydeck {
namespace {

Outcome combine(const std::map<qsizetype, Outcome> &outcomes)
{
    QStringList notes;
    std::optional<Error> error;
    for (const auto &[place, outcome] : outcomes) {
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
    // The handlers must not hold the replies, or one that never finishes would keep itself alive.
    const auto outcomes = std::make_shared<std::map<qsizetype, Outcome>>();
    for (qsizetype place = 0; place < replies.size(); ++place) {
        replies[place].then(
            context, [promise, outcomes, place, count = replies.size()](const Outcome &outcome) {
                outcomes->emplace(place, outcome);
                if (std::ssize(*outcomes) == count)
                    promise.finish(combine(*outcomes));
            });
    }
    return promise.future();
}

Reply withTimeout(Clock &clock, const Reply &reply, Millis limit, const Outcome &onTimeout,
                  QObject *context)
{
    if (reply.isFinished())
        return reply;
    struct Race : QObject {
        Promise<Outcome> promise;
        std::optional<Timer> timer;
    };
    auto *race = new Race;
    race->setParent(context);
    const auto finish = [race](const Outcome &outcome) {
        const Promise<Outcome> promise = race->promise;
        delete race;
        promise.finish(outcome);
    };
    race->timer.emplace(clock, [finish, onTimeout] { finish(onTimeout); }).start(limit);
    reply.then(race, finish);
    return race->promise.future();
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

Reply firstOf(const QObject *context, const Reply &one, const Reply &other)
{
    const Promise<Outcome> first;
    for (const Reply &reply : {one, other})
        reply.then(context, [first](const Outcome &outcome) { first.finish(outcome); });
    return first.future();
}

} // namespace relaydeck
