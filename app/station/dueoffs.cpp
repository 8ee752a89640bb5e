#include "app/station/dueoffs.h"

#include "app/command/sentence.h"
#include "app/core/replies.h"

namespace relaydeck {
namespace {

using Reason = DueOff::Reason;

constexpr Millis journalPatience = 50ms;
/// How often an off is retried on a board that answers, but does not accept it.
constexpr Millis resendInterval = 5s;

QString wordsForReason(const DueOff &off)
{
    const QStringList words{DueOffs::tr("after its pulse"), DueOffs::tr("after its hold"),
                            DueOffs::tr("if %1 is cut short")
                                .arg(off.author.isEmpty() ? DueOffs::tr("its script") : off.author),
                            DueOffs::tr("at its longest time on")};
    return words.at(static_cast<int>(off.reason));
}

} // namespace

DueOffs::DueOffs(BoardSet &boards, std::function<ActivityId()> newId)
    : m_boards(boards), m_newId(std::move(newId)), m_journal(boards.clock(), [this] {
          QList<DueOff> offs;
          for (const auto &[board, own] : m_offs)
              std::ranges::copy(own.entries, std::back_inserter(offs));
          return offs;
      })
{
    connect(&boards, &BoardSet::added, this, &DueOffs::watch);
}

void DueOffs::watch(Device *device)
{
    connect(device, &Device::established, this, [this, id = device->id()] { send(id); });
    connect(&device->state(), &BoardState::channelChanged, this,
            [this, device, confirmedOff = RelayMask()](ChannelId id) mutable {
                if (id.kind != ChannelKind::Relay)
                    return;
                const Channel &relay = device->state().channel(id);
                const bool wasOff = confirmedOff.has(id.index);
                confirmedOff.set(id.index,
                                 relay.certainty == Certainty::Confirmed && !relay.isOn());
                if (!wasOff && confirmedOff.has(id.index))
                    remove(device->id(), RelayMask::only(id.index), std::not_fn(&Entry::isBooking),
                           Done{relay.pending ? QString()
                                              : tr("The relay was switched off at the board.")});
            });
    if (m_offs.contains(device->id()))
        update(device->id());
}

void DueOffs::openJournal(const QString &path, bool writesIt)
{
    const Result<QList<DueOff>> offs = Journal::read(path, m_boards.clock());
    if (writesIt)
        m_journal.setPath(path);
    if (!offs) {
        emit alarm({tr("The journal of due offs cannot be read, so a relay may have been left on: "
                       "check the outputs. %1")
                        .arg(offs.error().message)});
        return;
    }
    for (const DueOff &off : *offs) {
        Entry &entry = add({off});
        entry.isInherited = entry.isRecovered = true;
    }
}

void DueOffs::adopt()
{
    QStringList boards;
    for (auto &[board, own] : m_offs) {
        for (Entry &entry : own.entries)
            entry.isInherited = false;
        boards.append(board);
    }
    for (const QString &board : std::as_const(boards))
        m_boards.find(board) ? update(board) : abandon(board);
}

QList<BoardConfig> DueOffs::guests() const
{
    QList<BoardConfig> configs;
    for (const auto &[board, own] : m_offs) {
        if (const std::optional<BoardConfig> &guest = own.entries.front().guest)
            configs.append(*guest);
    }
    return configs;
}

const std::list<DueOffs::Entry> &DueOffs::entriesOf(const QString &board) const
{
    static const std::list<Entry> none;
    const auto found = m_offs.find(board);
    return found == m_offs.end() ? none : found->second.entries;
}

DueOffs::Entry &DueOffs::add(Entry entry)
{
    entry.id = m_newId();
    if (const Device *device = m_boards.find(entry.board); device && device->isGuest()) {
        entry.guest = device->config();
        entry.guest->port = device->link().port();
    }
    BoardOffs &own = m_offs[entry.board];
    if (!own.timer)
        own.timer =
            std::make_unique<Timer>(m_boards.clock(), [this, board = entry.board] { send(board); });
    return own.entries.emplace_back(std::move(entry));
}

Reply DueOffs::book(const Order &order, Reason reason, RelayMask relays,
                    std::optional<Millis> length)
{
    const Instant now = m_boards.clock().now();
    Entry &entry =
        add({{order.board, relays, reason, length ? std::optional(now + *length) : std::nullopt,
              now, order.origin.author}});
    entry.activity = order.activity->info.id;
    entry.length = length.value_or(0ms);
    entry.isBooking = true;
    if (reason != Reason::Pulse)
        entry.origin = order.origin;
    m_journal.noteChange();
    return entry.promise.future();
}

void DueOffs::bookLimits(const Device &device, RelayMask relays)
{
    const auto own = m_offs.find(device.id());
    if (own != m_offs.end()) {
        for (Entry &entry : own->second.entries) {
            if (entry.reason == Reason::Limit && (entry.relays & relays).any()) {
                entry.isInherited = false;
                relays -= entry.relays;
            }
        }
    }
    const Instant now = m_boards.clock().now();
    for (const int index : relays.indices()) {
        const ChannelPreferences &chosen = device.state().relay(index).preferences;
        if (!chosen.longestOn || chosen.locked)
            continue;
        Entry &entry = add(
            {{device.id(), RelayMask::only(index), Reason::Limit, now + *chosen.longestOn, now}});
        entry.length = *chosen.longestOn;
        entry.isBooking = true;
        m_journal.noteChange();
    }
}

bool DueOffs::hasBookings(const QString &board) const
{
    return std::ranges::any_of(entriesOf(board), &Entry::isBooking);
}

Reply DueOffs::recordBookings()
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

void DueOffs::settleBookings(const QString &board, OnWrite edge)
{
    const auto own = m_offs.find(board);
    if (own == m_offs.end())
        return;
    if (edge == OnWrite::NotSent)
        return dropBookings(board, RelayMask::first(RelayMask::capacity));
    for (Entry &entry : own->second.entries) {
        // A pulse is timed from the on's confirmation. A pulse stopped meanwhile has length zero.
        if (std::exchange(entry.isBooking, false) && edge == OnWrite::Confirmed
            && entry.reason == Reason::Pulse)
            entry.deadline = m_boards.clock().now() + entry.length;
    }
    update(board);
}

void DueOffs::noteWritten(const Device &device, RelayMask relays)
{
    const RelayMask off = relays & device.state().relaysWhere([](const Channel &relay) {
        return relay.isKnown() && !relay.isOn();
    });
    const Done conflictError{tr("A later command took over from this timer.")};
    remove(
        device.id(), relays,
        [](const Entry &entry) { return !entry.isBooking && entry.reason != Reason::Limit; },
        conflictError);
    remove(device.id(), off, isAny, Done());
}

void DueOffs::dropBookings(const QString &board, RelayMask relays)
{
    remove(board, relays, &Entry::isBooking, Done());
}

void DueOffs::dropBookedPulse(const QString &board)
{
    remove(
        board, RelayMask::first(RelayMask::capacity),
        [](const Entry &entry) { return entry.isBooking && entry.reason == Reason::Pulse; },
        Done());
}

void DueOffs::updateLimits(const Device &device, RelayMask mayStart)
{
    const BoardState &state = device.state();
    const RelayMask limited = state.relaysWhere(
        [](const Channel &relay) { return relay.preferences.longestOn.has_value(); });
    if (limited.none() && !m_offs.contains(device.id()))
        return;
    remove(
        device.id(), RelayMask::first(RelayMask::capacity) - limited,
        [](const Entry &entry) { return entry.reason == Reason::Limit; }, Done());
    for (const Entry &entry : entriesOf(device.id()))
        mayStart -= entry.reason == Reason::Limit ? entry.relays : RelayMask();
    for (const int index : (mayStart & limited).indices()) {
        const Channel &relay = state.relay(index);
        if (relay.isKnown() && relay.isOn() && !relay.preferences.locked
            && state.readOnly().isEmpty())
            add({{device.id(), RelayMask::only(index), Reason::Limit, std::nullopt, relay.since}});
    }
    if (!m_offs.contains(device.id()))
        return;
    for (Entry &entry : m_offs.at(device.id()).entries) {
        if (entry.reason != Reason::Limit)
            continue;
        entry.length = *state.relay(entry.relays.indices().constFirst()).preferences.longestOn;
        if (!entry.isOverdue
            && std::exchange(entry.deadline, entry.onSince + entry.length)
                   != entry.onSince + entry.length)
            m_journal.noteChange();
    }
    update(device.id());
}

RelayMask DueOffs::heldBy(const Order &order) const
{
    RelayMask held;
    for (const Entry &entry : entriesOf(order.board)) {
        if (entry.reason == Reason::Hold && entry.activity == order.activity->info.id
            && !entry.deadline)
            held |= entry.relays;
    }
    return held;
}

void DueOffs::remove(const QString &board, RelayMask relays, const Filter &filter,
                     const Outcome &outcome)
{
    const auto own = m_offs.find(board);
    if (own == m_offs.end())
        return;
    QList<Promise<Outcome>> ended;
    RelayMask late;
    own->second.entries.remove_if([&](Entry &entry) {
        if ((entry.relays & relays).none() || !filter(entry))
            return false;
        m_journal.noteChange();
        late |= entry.isOverdue ? entry.relays & relays : RelayMask();
        entry.relays -= relays;
        if (entry.relays.none())
            ended.append(entry.promise);
        return entry.relays.none();
    });
    update(board);
    // Replaces the earlier alarm that this off could not be sent.
    if (outcome && late.any())
        emit alarm({tr("%2 is back, so the late off for relay %1 is no longer due.")
                        .arg(late.toText(), nameOf(board))});
    for (const Promise<Outcome> &promise : std::as_const(ended))
        promise.finish(outcome);
}

void DueOffs::update(const QString &board)
{
    const Instant now = m_boards.clock().now();
    Instant next = Instant::max();
    for (const Entry &entry : entriesOf(board)) {
        if (entry.deadline && !entry.isInherited && !entry.isBooking)
            next = std::min(next, entry.isOverdue ? now + resendInterval : *entry.deadline);
    }
    if (entriesOf(board).empty())
        m_offs.erase(board);
    else if (next == Instant::max())
        m_offs.at(board).timer->stop();
    else
        m_offs.at(board).timer->startAt(std::max(next, now));
    if (Device *device = m_boards.find(board))
        showOn(*device);
    emit changed();
}

void DueOffs::showOn(Device &device) const
{
    for (const int index : device.state().allRelays().indices()) {
        std::optional<Countdown> next;
        bool isOverdue = false;
        for (const Entry &entry : entriesOf(device.id())) {
            if (!entry.relays.has(index) || !entry.deadline || entry.isInherited)
                continue;
            isOverdue = isOverdue || entry.isOverdue;
            if (!next || entry.deadline < next->end)
                next = Countdown{entry.deadline, entry.length, Timekeeper::Computer};
        }
        device.writableState().updateChannel(ChannelId::relay(index), [&](Channel &relay) {
            relay.computerTimer = next;
            relay.offIsOverdue = isOverdue;
        });
    }
}

void DueOffs::removeFor(const Activity &activity)
{
    for (const QString &board : activity.boards)
        remove(
            board, RelayMask::first(RelayMask::capacity),
            [&activity](const Entry &entry) {
                return entry.activity == activity.info.id && !entry.deadline;
            },
            Done());
}

void DueOffs::abandon(const QString &board)
{
    RelayMask relays;
    for (const Entry &entry : entriesOf(board))
        relays |= entry.relays;
    if (relays.none())
        return;
    const Error gone =
        Error::unreachable(tr("The board \"%1\" is gone, and its relay %2 may still be on.")
                               .arg(board, relays.toText()));
    remove(board, relays, isAny, gone);
    emit alarm({gone.message});
}

QString DueOffs::nameOf(const QString &board) const
{
    const Device *device = m_boards.find(board);
    const std::optional<BoardConfig> guest =
        entriesOf(board).empty() ? std::nullopt : entriesOf(board).front().guest;
    return device ? device->name() : guest ? guest->port : board;
}

QList<ActivityInfo> DueOffs::list(const Catalog &catalog) const
{
    QList<ActivityInfo> infos;
    for (const auto &[board, own] : m_offs) {
        for (const Entry &entry : own.entries) {
            const ChannelList relays{{board, entry.relays}};
            const QString names = knowsAllOf(relays, ChannelKind::Relay, catalog)
                                      ? channelsInWords(relays, ChannelKind::Relay, catalog)
                                      : u"%1/%2"_s.arg(nameOf(board), entry.relays.toText());
            infos.append(
                {.id = entry.id,
                 .kind = ActivityKind::DueOff,
                 .description = tr("%1 off %2").arg(names, wordsForReason(entry)),
                 .owner = entry.isInherited ? tr("a station that has ended") : tr("the station"),
                 .end = entry.deadline,
                 .isInherited = entry.isInherited,
                 .length = entry.length});
        }
    }
    return infos;
}

QStringList DueOffs::boardsInUse() const
{
    QStringList boards;
    for (const auto &[board, own] : m_offs) {
        if (!std::ranges::all_of(own.entries, &Entry::isInherited))
            boards.append(board);
    }
    return boards;
}

bool DueOffs::areAllOverdue() const
{
    return std::ranges::all_of(m_offs, [](const auto &known) {
        return std::ranges::all_of(known.second.entries, [](const Entry &entry) {
            return entry.isOverdue || entry.isInherited;
        });
    });
}

} // namespace relaydeck
