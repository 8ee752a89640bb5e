#include "app/station/lastchanges.h"

#include "app/workspace/parsedcontroller.h"

namespace relaydeck {

LastChanges::LastChanges(BoardSet &boards, Recorder &recorder)
    : m_boards(boards), m_recorder(recorder)
{
    connect(&boards, &BoardSet::happened, this, [this](const Event &event) {
        if ((event.cause == Cause::Connect || event.cause == Cause::Declared) && event.channel())
            lookUp({event.boardId, *event.channel()});
    });
}

void LastChanges::follow(const Workspace &workspace)
{
    const std::map<Key, Millis> before = std::exchange(m_wanted, {});
    for (const Rule &rule : workspace.automation().rules) {
        for (const QString &text : rule.conditions.filter(u" for ", Qt::CaseInsensitive)) {
            if (const Result<When> condition =
                    parseWhen(text, workspace.vocabulary(), WhenRole::Condition))
                want(*condition);
        }
    }
    for (const Controller &controller : workspace.automation().controllers) {
        const Result<ParsedController> parsed = ParsedController::from(controller, workspace);
        if (!parsed)
            continue;
        for (const When &condition : parsed->conditions)
            want(condition);
        for (const Subject &relay : parsed->relays)
            want(when::Changes{relay.board,
                               *relay.channel,
                               {},
                               std::max(controller.leastOn, controller.leastOff)});
    }
    for (const auto &[key, length] : m_wanted) {
        if (!before.contains(key) || before.at(key) < length)
            lookUp(key);
    }
}

void LastChanges::want(const When &condition)
{
    if (const auto *state = std::get_if<when::Changes>(&condition); state && state->lasting > 0ms) {
        Millis &length = m_wanted[{state->board, state->channel}];
        length = std::max(length, state->lasting);
    }
}

void LastChanges::lookUp(const Key &key)
{
    const Device *device = m_wanted.contains(key) ? m_boards.find(key.first) : nullptr;
    if (device && key.second.index < device->state().count(key.second.kind)
        && device->state().channel(key.second).isKnown())
        m_searches.insert_or_assign(key, search(key, device->state().channel(key.second)));
}

// Goes back through the channel's events for as long as they have the value that was found.
Task<Outcome> LastChanges::search(Key key, Channel found)
{
    const Clock &clock = m_boards.clock();
    const Millis enough = m_wanted.at(key);
    std::optional<HistoryQuery> query = HistoryQuery{{.board = m_boards.find(key.first)->name(),
                                                      .number = numberOf(key.second.index),
                                                      .kinds = {eventKindOf(key.second.kind)}},
                                                     true};
    Millis held = 0ms;
    while (query && held < enough) {
        const Future<Result<HistoryPage>> reading = m_recorder.history().page(*query);
        const Result<HistoryPage> page = co_await reading;
        if (!page)
            co_return page.error();
        query = page->next;
        for (const Event &event : page->events) {
            if (event.value != stateKeyOf(found)) {
                query.reset();
                break;
            }
            held = Millis(event.time.msecsTo(clock.wallTime()));
        }
    }
    if (Device *device = m_boards.find(key.first);
        device && key.second.index < device->state().count(key.second.kind))
        device->writableState().updateChannel(key.second, [&](Channel &channel) {
            if (channel.heldSince == found.heldSince)
                channel.heldSince = std::min(found.heldSince, clock.now() - held);
        });
    co_return Done();
}

} // namespace relaydeck
