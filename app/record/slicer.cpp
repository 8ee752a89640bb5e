#include "app/record/slicer.h"

#include <cmath>

namespace relaydeck {
namespace {

/// What has changed while a board was away is reported within this time of its return.
constexpr qint64 longestConnecting = 5000;
constexpr qsizetype longestGapText = 200;

Piece openPieceOf(const Slicer::State &state, qint64 until)
{
    Piece piece{std::min(state.since, until), until};
    if (state.status != Slicer::Status::Known) {
        piece.gap = state.gap;
        return piece;
    }
    const double value = state.value.value_or(0);
    piece.figures = {.known = piece.length(),
                     .total = value * double(piece.length().count()),
                     .lowest = value,
                     .highest = value,
                     .starts = state.isChange && value != 0 ? 1 : 0,
                     .operations = state.isChange ? 1 : 0};
    return piece;
}

auto statesOf(Slicer::States &states, const QString &board)
{
    const auto isOfIt = [board](const auto &entry) { return entry.first.channel.board == board; };
    const auto first = states.lower_bound({{board, ChannelId::relay(0)}});
    return std::pair(first, std::find_if_not(first, states.end(), isOfIt));
}

QString stoppedText()
{
    return Text::tr("Nothing was recorded, as in a crash, a power cut or on a full disk.");
}

} // namespace

Slicer::Slicer(Sink sink, States states) : m_sink(std::move(sink)), m_states(std::move(states)) {}

QList<Piece> Slicer::openPieces(const Key &key, const State &state, qint64 until)
{
    QList<Piece> pieces;
    State ended = state;
    if (state.since <= until)
        Slicer([&pieces](const Key &, const Piece &piece, const State &) {
            pieces.append(piece);
        }).close(key, ended, until);
    return pieces;
}

// `found` is the value that a gap turns out to end with.
void Slicer::close(const Key &key, State &state, qint64 time, std::optional<double> found)
{
    if (state.backAt && *state.backAt <= time && !found) {
        close(key, state, *state.backAt, state.value);
        state.status = Status::Known;
    }
    Piece piece = openPieceOf(state, time);
    if (key.channel.channel.kind == ChannelKind::Relay && state.status == Status::Missing
        && state.value == 1 && found == 1)
        piece.figures.assumedOn = piece.length();
    if (piece.length() > 0ms || state.status == Status::Known)
        m_sink(key, piece, state);
    state.since = time;
    state.backAt.reset();
    state.isChange = false;
}

// A gap that has begun keeps its first reason.
void Slicer::lose(const Key &key, State &state, qint64 time, const QString &reason)
{
    if (state.status != Status::Known && !state.backAt)
        return;
    close(key, state, time);
    state.status = Status::Missing;
    state.gap = reason.isEmpty() ? Text::tr("The board was offline.") : reason.left(longestGapText);
}

void Slicer::take(const Event &event)
{
    const qint64 time = event.time.toMSecsSinceEpoch();
    const QString &board = event.boardId.isEmpty() ? event.board : event.boardId;
    if (event.kind == EventKind::Link && event.number > 0) {
        if (const std::optional<ChannelKind> kind = fromKey<ChannelKind>(event.name))
            takeDoubt({board, {*kind, indexOf(event.number)}}, event.value == knownMark, time);
        return;
    }
    if (event.kind == EventKind::Link)
        return board.isEmpty() ? takeMark(event, time) : takeLink(board, event, time);
    const std::optional<ChannelId> channel = event.channel();
    if (!channel || event.kind == EventKind::Band)
        return;
    if (event.kind != EventKind::Reading)
        return takeValue({board, *channel}, event, time);
    for (auto [entry, end] = statesOf(m_states, board); entry != end; ++entry) {
        if (entry->first.channel.channel == *channel && event.value != u"good")
            lose(entry->first, entry->second, time, event.detail);
    }
}

void Slicer::takeValue(const ChannelKey &channel, const Event &event, qint64 time)
{
    const double value = channel.isMeasured() ? event.value.toDouble() : event.value == u"on";
    if (!std::isfinite(value))
        return;
    auto &[key, state] = *m_states.try_emplace({channel, event.unit()}, State{time}).first;
    for (auto other = m_states.lower_bound({channel});
         !state.value && other != m_states.end() && other->first.channel == channel; ++other) {
        lose(other->first, other->second, time, Text::tr("It was read in another unit."));
        other->second.value.reset();
    }
    const bool isFound = event.cause == Cause::Connect || event.cause == Cause::Declared;
    const bool endsTheGap = state.status != Status::Known
                            && (!state.backAt
                                || (time - *state.backAt < longestConnecting
                                    && (isFound || event.cause == Cause::Unknown)));
    const bool isChange = state.value ? state.value != value : !isFound;
    close(key, state, time, endsTheGap ? std::optional(value) : std::nullopt);
    state = {.since = time,
             .status = Status::Known,
             .value = value,
             .isChange = isChange && !channel.isMeasured()};
}

void Slicer::takeLink(const QString &board, const Event &event, qint64 time)
{
    const bool wasUnproven = m_unproven.erase(board) > 0;
    if (event.value != u"online" && event.value != u"offline") {
        m_unproven.insert(board);
        return;
    }
    const auto [first, end] = statesOf(m_states, board);
    qint64 lastSeen = 0;
    for (auto entry = first; entry != end; ++entry)
        lastSeen = std::max(lastSeen, entry->second.backAt.value_or(entry->second.since));
    for (auto entry = first; entry != end; ++entry) {
        auto &[key, state] = *entry;
        if (event.value == u"offline") {
            lose(key, state, time, event.detail);
            continue;
        }
        // Online twice running, with no mark between: a program was killed after its last event.
        if (!wasUnproven)
            lose(key, state, lastSeen, stoppedText());
        if (state.status != Status::Known && state.value)
            state.backAt = time;
    }
}

void Slicer::takeDoubt(const ChannelKey &channel, bool isKnown, qint64 time)
{
    for (auto entry = m_states.lower_bound({channel});
         entry != m_states.end() && entry->first.channel == channel; ++entry) {
        auto &[key, state] = *entry;
        if (isKnown && state.status == Status::Missing && state.value && !state.backAt)
            state.backAt = time;
        else if (!isKnown && state.backAt && time - *state.backAt < longestConnecting)
            state.backAt.reset();
        else if (!isKnown)
            lose(key, state, time, Text::tr("The board has not reported it."));
    }
}

void Slicer::takeMark(const Event &mark, qint64 time)
{
    const qint64 step = mark.name.toLongLong() - time;
    for (auto &[key, state] : m_states) {
        const bool isWatched = state.status == Status::Known || state.backAt;
        if (mark.value == stoppedMark) {
            lose(key, state, std::max(time, state.backAt.value_or(state.since)), stoppedText());
        } else if (mark.value == oldTimeMark && !isWatched) {
            state.since += step;
        } else if (mark.value == oldTimeMark) {
            lose(key, state, time, Text::tr("The computer's clock was set forward."));
            state.status = step > 0 ? Status::Skipped : Status::Known;
            state.since += std::min<qint64>(step, 0);
        } else if (state.status == Status::Skipped) {
            close(key, state, time);
            state.status = Status::Known;
        }
    }
}

} // namespace relaydeck
