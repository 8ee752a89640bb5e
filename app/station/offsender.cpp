#include "app/station/offsender.h"

#include "app/station/offwrite.h"

namespace relaydeck {
namespace {

constexpr Millis resendInterval = 1s;

} // namespace

OffSender::Loop &OffSender::loopOf(const QString &board)
{
    return m_loops.try_emplace(board, m_boards.clock(), [this, board] { serve(board); })
        .first->second;
}

bool OffSender::isWatched(const QString &board) const
{
    const Device *device = m_boards.find(board);
    return device && device->isStarted();
}

void OffSender::schedule(const QString &board)
{
    if (m_offs.entriesOf(board).empty()) {
        m_loops.erase(board);
        return;
    }
    Loop &own = loopOf(board);
    Instant next = Instant::max();
    for (const Entry &entry : m_offs.entriesOf(board)) {
        if (!isWatched(board) && !entry.isPassive && m_boards.find(board))
            next = Instant::min();
        else if (entry.stage == DueOffs::Stage::Overdue && isWatched(board))
            next = std::min(next, own.retryTime);
        else if (entry.stage != DueOffs::Stage::AwaitsOn
                 && (isWatched(board) || entry.reason == DueOff::Reason::BoardTimer))
            next = std::min(next, entry.sendTime());
    }
    if (next == Instant::max() || !own.sending.isFinished())
        own.timer.stop();
    else
        own.timer.startAt(std::max(next, m_boards.clock().now()));
}

void OffSender::serve(const QString &board)
{
    if (Device *device = m_boards.find(board); device && m_offs.boardsInUse().contains(board))
        device->start();
    m_offs.change(board, [&](Entry &entry) {
        if (entry.reason != DueOff::Reason::BoardTimer || !m_offs.isDue(entry))
            return;
        // Nobody has seen this timer end, so a relay that is found on later is on for another
        // reason.
        if (!isWatched(board))
            entry.outputs = {};
        // A button may have started the board's timer afresh.
        for (const int index : entry.outputs.indices()) {
            if (const std::optional<Countdown> &timer =
                    m_boards.find(board)->state().relay(index).boardTimer)
                entry.deadline = std::max(entry.deadline, timer->end);
        }
    });
    if (isWatched(board))
        send(board);
}

Reply OffSender::send(const QString &board)
{
    PendingWrite offs;
    for (const Entry &entry : m_offs.entriesOf(board)) {
        if (!m_offs.isDue(entry))
            continue;
        offs.origin = entry.origin;
        for (const int index : entry.outputs.indices())
            offs.values[{entry.bank.kind, index}] = 0;
    }
    if (offs.values.empty())
        return Reply::ready(Done());

    const Promise<Outcome> sent;
    Loop &own = loopOf(board);
    own.sending = sent.future();
    own.retryTime = m_boards.clock().now() + resendInterval;
    own.timer.stop();
    Device *device = m_boards.find(board);
    offs.isOpenEnded = device && device->model().writesWhole();
    const Reply written = device ? device->submit({.run = [this, device] { return write(device); },
                                                   .priority = Priority::DueOff,
                                                   .write = offs})
                                 : Reply::ready(Error::unreachable(tr("It is not connected.")));
    written.then(this, [this, board, sent](const Outcome &outcome) {
        sent.finish(outcome ? outcome : m_offs.noteFailure(board, outcome.error()));
        schedule(board);
    });
    return sent.future();
}

// What is due is looked up again: while this write was queued, a command may have taken over.
Task<Outcome> OffSender::write(Device *device)
{
    const QString board = device->id();
    Outcome result = Done();
    for (const ChannelKind kind : outputKinds) {
        OffWrite due{kind};
        RelayMask late;
        for (const Entry &entry : std::list(m_offs.entriesOf(board))) {
            if (entry.bank.kind != kind || !m_offs.isDue(entry))
                continue;
            emit m_offs.sending(entry);
            due.outputs |= entry.outputs;
            due.spared |= entry.spared;
            due.onlyIfOn = due.onlyIfOn && !entry.isInherited
                           && (entry.reason == DueOff::Reason::Script
                               || entry.reason == DueOff::Reason::Command);
            if (entry.stage == DueOffs::Stage::Overdue)
                late |= entry.outputs;
        }
        if (due.outputs.none())
            continue;

        const Outcome outcome = co_await writeOffs(device, due);
        RelayMask done = due.outputs;
        if (!outcome) {
            result = outcome;
            done = outcome.error().kind == Error::Kind::Rejected ? done - mayBeOn(*device, kind)
                                                                 : RelayMask();
        }
        m_offs.change(board, [&](Entry &entry) {
            if (entry.bank.kind == kind && (m_offs.isDue(entry) || entry.endsATimeOn()))
                entry.outputs -= done;
        });
        if (outcome && !outcome->note.isEmpty())
            emit m_offs.alarm({outcome->note});
        else if (outcome && late.any())
            emit m_offs.noticed(
                tr("The late off for %1 has been sent.").arg(outputsInWords(*device, kind, late)));
    }
    co_return result;
}

} // namespace relaydeck
