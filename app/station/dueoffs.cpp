#include "app/station/dueoffs.h"

#include "app/boards/portnames.h"
#include "app/core/replies.h"
#include "app/station/offlisting.h"
#include "app/station/offsender.h"
#include "app/station/offwrite.h"

#include <QDir>

namespace relaydeck {
namespace {

constexpr Millis journalPatience = 50ms;
/// How long after the end of a board's timer the computer steps in.
constexpr Millis boardTimerGrace = 1s;

RelayMask mayBeOrComeOn(const Device &device, ChannelKind kind)
{
    return mayBeOn(device, kind) | device.state().channelsWhere(kind, [](const Channel &output) {
        return output.pending.value_or(0) != 0;
    });
}

} // namespace

bool DueOffs::Entry::endsATimeOn() const
{
    return reason == Reason::Pulse || reason == Reason::Hold || reason == Reason::Limit
           || reason == Reason::Controller || reason == Reason::BoardTimer;
}

Instant DueOffs::Entry::sendTime() const
{
    if (!deadline)
        return Instant::max();
    return *deadline + (reason == Reason::BoardTimer ? boardTimerGrace : 0ms);
}

DueOffs::DueOffs(BoardSet &boards, ActivityId &lastId)
    : m_boards(boards),
      m_lastId(lastId),
      m_sender(std::make_unique<OffSender>(boards, *this)),
      m_journal(boards.clock(), [this] { return journalEntries(); })
{
    connect(&boards, &BoardSet::added, this, &DueOffs::watch);
}

DueOffs::~DueOffs() = default;

void DueOffs::watch(Device *device)
{
    const QString board = device->id();
    connect(device, &Device::established, this, [this, device] { greet(*device); });
    connect(&device->state(), &BoardState::conditionChanged, this, [this, device] {
        if (device->state().link() != LinkState::Offline || !m_offs.contains(device->id()))
            return;
        change(device->id(), [](Entry &entry) { entry.isInTouch = false; });
        if (device->model().writesWhole())
            m_journal.noteChange();
    });
    connect(
        &device->state(), &BoardState::channelChanged, this,
        [this, device, confirmedOff = RelayMask()](ChannelId id) mutable {
            if (id.kind != ChannelKind::Relay)
                return;
            const Channel &relay = device->state().channel(id);
            const bool wasOff = confirmedOff.has(id.index);
            confirmedOff.set(id.index, relay.certainty == Certainty::Confirmed && !relay.isOn());
            if (wasOff || !confirmedOff.has(id.index))
                return;
            change(
                device->id(),
                [id](Entry &entry) {
                    if (entry.endsATimeOn() && entry.stage != Stage::AwaitsOn)
                        entry.outputs.set(id.index, false);
                },
                Done{relay.pending ? QString() : tr("The relay was switched off at the board.")});
        });
    if (m_offs.contains(board))
        update(board);
}

void DueOffs::greet(Device &device)
{
    const QString &board = device.id();
    bool hasKeptPower = false;
    change(board, [&](Entry &entry) {
        hasKeptPower = std::exchange(entry.isInTouch, false) || hasKeptPower;
        entry.isPassive = entry.reason == Reason::BoardTimer;
        if (!entry.isInherited || !entry.isPassive)
            return;
        for (const int index : entry.outputs.indices())
            device.model().recallTimer(index, {entry.deadline, *entry.deadline - entry.onSince});
    });
    if (hasKeptPower)
        std::ignore = device.assumptions().assume(Assumption::LastWritten);
    m_sender->send(board);
}

bool DueOffs::inherit(const QString &path, const QString &idPrefix)
{
    const Result<QList<DueOff>> offs = Journal::read(path, m_boards.clock());
    if (!offs) {
        emit alarm({tr("The journal of due offs cannot be read, so a relay may have been left on: "
                       "check the outputs. %1")
                        .arg(offs.error().message)});
        return false;
    }
    const ActivityId lastOwn = m_lastId;
    for (const DueOff &off : *offs)
        m_lastId = std::max(m_lastId, off.id);
    for (DueOff off : *offs) {
        off.bank.board.prepend(idPrefix);
        if (off.id <= lastOwn)
            off.id = 0;
        Entry entry{off};
        entry.origin = {off.reason == Reason::Controller ? Cause::Controller : Cause::Timer,
                        tr("left due by a station that has ended"),
                        {},
                        off.reason == Reason::AllOff};
        entry.isInherited = true;
        add(entry);
    }
    return true;
}

void DueOffs::openJournal(const QString &path)
{
    m_journal.setPath(path);
    if (inherit(path, {}) && QFile::exists(path))
        m_journal.noteChange();
}

// An id means nothing outside its own workspace, so each is made one that no board has.
Reply DueOffs::takeOverJournal(const QString &path)
{
    if (!inherit(path, QFileInfo(path).fileName() + u':'))
        return Reply::ready(Done());
    return transformed(this, m_journal.save(), [path](const Outcome &saved) {
        if (saved)
            QFile::remove(path);
        return saved;
    });
}

Reply DueOffs::record()
{
    const Error slow =
        Error::badInput(tr("Writing it takes over %1 ms.").arg(journalPatience.count()));
    return transformed(this,
                       withTimeout(m_boards.clock(), m_journal.save(), journalPatience, slow, this),
                       [this](const Outcome &saved) {
                           if (!saved)
                               emit noticed(tr("A relay went on before its off was in the journal, "
                                               "so a crash might leave it on. %1")
                                                .arg(saved.error().message));
                           return Done();
                       });
}

void DueOffs::describeBoardIn(Entry &entry) const
{
    const Device *device = m_boards.find(entry.bank.board);
    if (!device)
        return;
    entry.connection = device->config();
    entry.connection.port = portInFolder(device->link().port(), QDir::currentPath());
    if (!device->isGuest() || !entry.isInherited)
        entry.spared = device->state().lockedRelays() | device->state().normallyClosedRelays();
}

QList<DueOff> DueOffs::journalEntries()
{
    QList<DueOff> offs;
    for (auto &[board, own] : m_offs) {
        const Device *device = m_boards.find(board);
        for (Entry &entry : own) {
            if (entry.stage == Stage::Noted)
                continue;
            describeBoardIn(entry);
            DueOff &off = offs.emplace_back(static_cast<const DueOff &>(entry));
            off.isInTouch = off.isInTouch || (device && hasOthersToKeepOn(*device, entry));
        }
    }
    return offs;
}

const std::list<DueOffs::Entry> &DueOffs::entriesOf(const QString &board) const
{
    static const std::list<Entry> none;
    const auto found = m_offs.find(board);
    return found == m_offs.end() ? none : found->second;
}

bool DueOffs::isDue(const Entry &entry) const
{
    return entry.sendTime() <= m_boards.clock().now();
}

DueOffs::Entry DueOffs::entryFor(const Order &order, Reason reason, RelayMask relays,
                                 std::optional<Millis> length) const
{
    const Instant now = m_boards.clock().now();
    Entry entry{{{order.board},
                 relays,
                 reason,
                 length ? std::optional(now + *length) : std::nullopt,
                 now,
                 order.origin.author}};
    entry.length = length.value_or(0ms);
    entry.activity = order.activity->info.id;
    entry.stamp = order.stamp;
    return entry;
}

Reply DueOffs::add(Entry entry)
{
    const QString board = entry.bank.board;
    const Reply reply = entry.promise.future();
    const Device *device = m_boards.find(board);
    if (entry.id == 0)
        entry.id = ++m_lastId;
    if (!entry.isInherited)
        entry.isPassive = entry.reason == Reason::BoardTimer
                          || !(entry.wasInReach || (device && device->state().isUsable()));
    describeBoardIn(entry);
    if (entry.stage != Stage::Noted)
        m_journal.noteChange();

    m_offs[board].push_back(std::move(entry));
    update(board);
    return reply;
}

void DueOffs::change(const QString &board, const std::function<void(Entry &)> &action,
                     const Outcome &ending)
{
    const auto own = m_offs.find(board);
    if (own == m_offs.end())
        return;
    QList<Promise<Outcome>> ended;
    own->second.remove_if([&](Entry &entry) {
        const DueOff before = static_cast<const DueOff &>(entry);
        const bool wasNoted = entry.stage == Stage::Noted;
        action(entry);
        if (entry.stage != Stage::Noted && (wasNoted || before != entry))
            m_journal.noteChange();
        if (entry.outputs.none())
            ended.append(entry.promise);
        return entry.outputs.none();
    });
    update(board);
    for (const Promise<Outcome> &promise : std::as_const(ended))
        promise.finish(ending);
}

void DueOffs::withdraw(const Bank &bank, RelayMask outputs, const Filter &filter)
{
    change(
        bank.board,
        [&](Entry &entry) {
            if (entry.bank == bank && filter(entry))
                entry.outputs -= outputs;
        },
        Done{tr("A later command took over from this timer.")});
}

RelayMask DueOffs::outputsWhere(const Bank &bank, const Filter &filter) const
{
    RelayMask outputs;
    for (const Entry &entry : entriesOf(bank.board)) {
        if (entry.bank == bank && filter(entry))
            outputs |= entry.outputs;
    }
    return outputs;
}

void DueOffs::noteWritten(const Bank &bank, RelayMask outputs, ActivityId activity, qint64 stamp)
{
    if (!m_offs.contains(bank.board))
        return;
    const Device *device = m_boards.find(bank.board);
    if (device && device->model().writesWhole())
        m_journal.noteChange(); // See DueOff::isInTouch.
    const RelayMask on = device ? mayBeOn(*device, bank.kind) : outputs;
    withdraw(bank, outputs, [=](const Entry &entry) {
        // Not even when the script was cut short while this write was on its way.
        const bool isOwnScript = entry.reason == Reason::Script && entry.activity == activity;
        const bool isGuard =
            entry.reason == Reason::Limit
            || ((entry.isWatchedOver || entry.reason == Reason::Controller) && !entry.deadline);
        return entry.stamp < stamp && !isGuard && !isOwnScript;
    });
    // Where a board cannot be read, an assumed off counts.
    withdraw(bank, outputs - on, [](const Entry &entry) {
        return entry.endsATimeOn() && entry.stage != Stage::AwaitsOn;
    });
}

void DueOffs::noteDone(const Activity &activity)
{
    for (const QString &board : activity.boards) {
        change(board, [&activity](Entry &entry) {
            if (entry.activity == activity.info.id && entry.reason == Reason::Script)
                entry.outputs = {};
        });
    }
}

Reply DueOffs::noteCutShort(Activity &activity)
{
    const ActivityKind kind = activity.info.kind;
    const bool isTakenInHand =
        activity.stoppedBy && (kind == ActivityKind::Script || kind == ActivityKind::Sequence);
    for (const QString &board : std::as_const(activity.boards)) {
        change(board, [&](Entry &entry) {
            if (entry.activity != activity.info.id)
                return;
            if (entry.reason == Reason::Delay && activity.stoppedBy)
                entry.outputs = {};
            else if (entry.reason == Reason::Script && isTakenInHand)
                entry.outputs = entry.outputs & activity.switchedOn.value(entry.bank);
            if (entry.reason == Reason::Script)
                activity.switchedOn[entry.bank] -= entry.outputs;
        });
    }

    const Origin &own = activity.origin;
    const Origin cause =
        own.cause == Cause::Rule || own.cause == Cause::Sequence
            ? own
            : Origin{own.cause, tr("cut short: %1").arg(activity.stopReason->message)};
    return bringForward(
        activity.boards.values(),
        [&activity](const Entry &entry) {
            const bool runsOut =
                entry.reason == Reason::Delay || (activity.leavesOn && entry.deadline.has_value());
            return entry.activity == activity.info.id && !runsOut;
        },
        activity.stoppedBy.value_or(cause));
}

std::optional<Reply> DueOffs::stop(ActivityId id, const Origin &by)
{
    for (const auto &[board, own] : m_offs) {
        const auto entry = std::ranges::find(own, id, &Entry::id);
        if (entry == own.end())
            continue;
        const Filter isIt = [id](const Entry &known) { return known.id == id; };
        const auto settle = [this, isIt, bank = entry->bank, outputs = entry->outputs,
                             wasDue = isDue(*entry)](const Outcome &sent) -> Outcome {
            if (sent || !wasDue)
                return sent ? Done() : sent;
            const QString note =
                tr("That off cannot be sent, and is withdrawn: %1 may still be on.")
                    .arg(nameOf(bank, outputs));
            withdraw(bank, outputs, isIt);
            return Done{note};
        };
        return transformed(this, bringForward({board}, isIt, by), settle);
    }
    return std::nullopt;
}

Reply DueOffs::sendAll(const QString &reason, const QString &board)
{
    return bringForward(board.isEmpty() ? boardsInUse() : QStringList{board},
                        std::not_fn(&Entry::isPassive), {Cause::Unknown, reason});
}

Reply DueOffs::sendDue()
{
    QList<Reply> replies;
    for (const QString &board : boardsInUse())
        replies.append(m_sender->send(board));
    return allOf(this, replies);
}

Reply DueOffs::bringForward(const QStringList &boards, const Filter &filter, const Origin &origin)
{
    QList<Reply> replies;
    for (const QString &board : boards) {
        const Device *device = m_boards.find(board);
        QStringList named;
        bool hasAny = false;
        change(board, [&](Entry &entry) {
            if (!filter(entry))
                return;
            hasAny = true;
            const RelayMask on =
                device ? entry.outputs & mayBeOrComeOn(*device, entry.bank.kind) : entry.outputs;
            if (on.any())
                named.append(nameOf(entry.bank, on));
            if (isDue(entry))
                return;
            entry.deadline = m_boards.clock().now();
            entry.length = 0ms;
            entry.origin = origin;
            if (entry.reason == Reason::BoardTimer) {
                entry.reason = Reason::Pulse;
                entry.isPassive = false;
            }
        });
        named.removeDuplicates();
        if (hasAny)
            replies.append(transformed(this, m_sender->send(board), [named](const Outcome &sent) {
                return sent ? Done{named.join(u'\n')} : sent;
            }));
    }
    return allOf(this, replies);
}

void DueOffs::update(const QString &board)
{
    if (entriesOf(board).empty())
        m_offs.erase(board);
    m_sender->schedule(board);
    if (Device *device = m_boards.find(board)) {
        // Whoever hears of one output may change the entries, so they are looked up for each.
        for (const ChannelId id : device->state().outputs())
            showDueOffs(*device, id, entriesOf(board));
    }
    emit changed();
}

Outcome DueOffs::noteFailure(const QString &board, const Error &error)
{
    QStringList names;
    for (const ChannelKind kind : outputKinds) {
        if (const RelayMask due =
                outputsWhere({board, kind}, std::bind_front(&DueOffs::isDue, this));
            due.any())
            names.append(nameOf({board, kind}, due));
    }
    if (names.isEmpty())
        return Done();
    const Error failure{error.kind, tr("%1 could not be switched off. The off stays due, and is "
                                       "sent as soon as it can be. %2")
                                        .arg(names.join(u", "), error.message)};

    // An off that is asked for again and again, as by a rule, is one entry and one alarm.
    QList<Promise<Outcome>> newlyOverdue;
    bool isNews = false;
    std::list<Entry> &entries = m_offs.at(board);
    change(
        board,
        [&](Entry &entry) {
            if (!isDue(entry) || entry.stage == Stage::Overdue)
                return;
            for (Entry &older : entries) {
                if (older.stage != Stage::Overdue || older.bank != entry.bank
                    || older.reason == Reason::Limit || entry.reason == Reason::Limit
                    || older.reason == Reason::BoardTimer || (older.outputs & entry.outputs).none())
                    continue;
                older.stamp = std::max(older.stamp, entry.stamp);
                entry.outputs -= older.outputs;
            }
            entry.stage = Stage::Overdue;
            isNews = isNews || entry.outputs.any();
            newlyOverdue.append(entry.promise);
        },
        failure);

    if (isNews) {
        if (Device *device = m_boards.find(board))
            device->writableState().reportFailure(failure, Cause::Timer);
        emit alarm({failure.message, Alarm::Kind::LateOff, failure.message, board});
    }
    for (const Promise<Outcome> &promise : std::as_const(newlyOverdue))
        promise.finish(failure);
    return failure;
}

QMap<QString, BoardConfig> DueOffs::connections() const
{
    QMap<QString, BoardConfig> all;
    for (const auto &[board, own] : m_offs)
        all.insert(board, own.back().connection);
    return all;
}

void DueOffs::move(const QString &board, const Result<QString> &newId)
{
    if (newId && *newId == board)
        return update(board);
    const QString name = connections().value(board).name;
    QList<Entry> moved;
    change(board, [&moved](Entry &entry) {
        moved.append(entry);
        entry.outputs = {};
    });
    for (Entry &entry : moved) {
        if (newId) {
            entry.bank.board = *newId;
            entry.isInherited = true;
            add(entry);
        } else if (!entry.isPassive) {
            emit alarm({tr("%1 may still be on, and its board cannot be reached any more. %2")
                            .arg(outputsInWords(name.isEmpty() ? board : name, entry.bank.kind,
                                                entry.outputs),
                                 newId.error().message)});
        }
    }
}

QString DueOffs::nameOf(const Bank &bank, RelayMask outputs) const
{
    if (const Device *device = m_boards.find(bank.board))
        return outputsInWords(*device, bank.kind, outputs);
    const QString stored = connections().value(bank.board).name;
    return outputsInWords(stored.isEmpty() ? bank.board : stored, bank.kind, outputs);
}

QStringList DueOffs::boardsInUse() const
{
    QStringList boards;
    for (const auto &[board, own] : m_offs) {
        if (!std::ranges::all_of(own, &Entry::isPassive))
            boards.append(board);
    }
    return boards;
}

bool DueOffs::needsSuccessor() const
{
    return std::ranges::any_of(m_offs, [](const auto &known) {
        return std::ranges::any_of(known.second, [](const Entry &entry) {
            return entry.stage != Stage::Noted && !entry.isPassive;
        });
    });
}

bool DueOffs::hasUntimedHold() const
{
    return std::ranges::any_of(m_offs, [](const auto &known) {
        return std::ranges::any_of(known.second, [](const Entry &entry) {
            return entry.isUntimedHold && entry.stage != Stage::Overdue;
        });
    });
}

bool DueOffs::areAllOverdue() const
{
    return std::ranges::all_of(m_offs, [](const auto &known) {
        return std::ranges::all_of(known.second, [](const Entry &entry) {
            return entry.stage == Stage::Overdue || entry.isPassive;
        });
    });
}

} // namespace relaydeck
