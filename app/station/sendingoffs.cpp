// How DueOffs sends an off that is due, and what it does when that fails.

#include "app/core/replies.h"
#include "app/device/boardmodel.h"
#include "app/station/dueoffs.h"

namespace relaydeck {

RelayMask DueOffs::dueRelays(const QString &board) const
{
    RelayMask due;
    for (const Entry &entry : entriesOf(board)) {
        if (!entry.isInherited && entry.deadline && *entry.deadline <= m_boards.clock().now())
            due |= entry.relays;
    }
    return due;
}

Reply DueOffs::makeDue(const QStringList &boards, const Filter &filter)
{
    QList<Reply> replies;
    for (const QString &board : boards) {
        const auto own = m_offs.find(board);
        if (own == m_offs.end())
            continue;
        RelayMask relays;
        for (Entry &entry : own->second.entries) {
            if (!filter(entry))
                continue;
            relays |= entry.relays;
            entry.deadline = m_boards.clock().now();
            entry.length = 0ms;
            entry.isInherited = false;
            m_journal.noteChange();
        }
        if (relays.none())
            continue;
        if (Device *device = m_boards.find(board))
            showOn(*device);
        replies.append(transformed(this, send(board),
                                   [note = nameOf(board) + u'/' + relays.toText()](
                                       const Outcome &sent) { return sent ? Done{note} : sent; }));
    }
    return allOf(this, replies);
}

Reply DueOffs::sendNowFor(Activity &activity)
{
    const auto isOwn = [id = activity.info.id](const Entry &entry) { return entry.activity == id; };
    for (auto &&[board, left] : activity.relaysLeft.asKeyValueRange()) {
        for (const Entry &entry : entriesOf(board)) {
            if (isOwn(entry))
                left -= entry.relays;
        }
    }
    return makeDue(activity.boards.values(), isOwn);
}

std::optional<Reply> DueOffs::sendNow(ActivityId dueOff)
{
    for (const auto &[board, own] : m_offs) {
        if (std::ranges::count(own.entries, dueOff, &Entry::id) > 0)
            return makeDue({board}, [dueOff](const Entry &entry) { return entry.id == dueOff; });
    }
    return std::nullopt;
}

Reply DueOffs::sendAll(const QString &board)
{
    return makeDue(board.isEmpty() ? boardsInUse() : QStringList{board},
                   std::not_fn(&Entry::isInherited));
}

Reply DueOffs::send(const QString &board)
{
    Device *device = m_boards.find(board);
    const RelayMask due = dueRelays(board);
    if (due.none())
        return Reply::ready(Done());
    if (!device)
        return Reply::ready(noteFailure(board, Error::unreachable(tr("It is not connected."))));
    const auto first = std::ranges::find_if(entriesOf(board), [this](const Entry &entry) {
        return entry.deadline && *entry.deadline <= m_boards.clock().now();
    });
    const Reply written =
        device->submit({.run = [this, device] { return write(device); },
                        .write = PendingWrite::forRelays({}, due, first->origin)});
    return transformed(this, written, [this, board](const Outcome &outcome) {
        const Outcome result = outcome ? outcome : noteFailure(board, outcome.error());
        update(board);
        return result;
    });
}

Task<Outcome> DueOffs::write(Device *device)
{
    // Look again: while this write was queued, a command may have taken over, or the pulse may only
    // just have begun.
    const QString &board = device->id();
    const RelayMask due = dueRelays(board);
    const RelayMask existing = due & device->state().allRelays();
    if (!device->state().readOnly().isEmpty() && due.any())
        co_return Error::unsafe(device->state().readOnly());
    // On a board that is written whole, an off also rewrites the other relays as they last were.
    // Only offs recovered from an earlier station are refused for that.
    const bool isRecovered = std::ranges::all_of(entriesOf(board), [due](const Entry &entry) {
        return entry.isRecovered || (entry.relays & due).none();
    });
    if (due.any() && isRecovered && device->model().writesWhole()
        && (device->assumptions().relaysMeantOn() - due).any())
        co_return Error::unsafe(
            tr("This board sets all its relays at once, so the off might switch its other "
               "relays on: set all its relays."));
    Task<Outcome> writing =
        existing.any() ? device->model().writeRelays({}, existing) : finishedTask<Outcome>(Done());
    const Outcome outcome = co_await std::move(writing);
    if (outcome)
        remove(board, due, isAny, Done());
    co_return outcome;
}

Outcome DueOffs::noteFailure(const QString &board, const Error &error)
{
    const RelayMask due = dueRelays(board);
    if (due.none())
        return Done();
    const Error failure{error.kind, tr("Relay %1 of %2 could not be switched off. The off stays "
                                       "due, and is sent as soon as it can be. %3")
                                        .arg(due.toText(), nameOf(board), error.message)};
    QList<Promise<Outcome>> newlyOverdue;
    for (Entry &entry : m_offs.at(board).entries) {
        if (entry.deadline && *entry.deadline <= m_boards.clock().now() && !entry.isInherited
            && !std::exchange(entry.isOverdue, true))
            newlyOverdue.append(entry.promise);
    }
    if (newlyOverdue.isEmpty())
        return failure;
    Device *device = m_boards.find(board);
    if (device) {
        showOn(*device);
        device->writableState().reportFailure(failure, Cause::Timer);
    }
    const bool hasCure =
        device && error.kind == Error::Kind::Unsafe && device->state().readOnly().isEmpty();
    emit alarm({failure.message, hasCure ? board : QString()});
    for (const Promise<Outcome> &promise : std::as_const(newlyOverdue))
        promise.finish(failure);
    return failure;
}

} // namespace relaydeck
