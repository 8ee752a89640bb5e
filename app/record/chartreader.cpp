#include "app/record/chartreader.h"

#include "app/record/eventrows.h"
#include "app/record/historypruner.h"

namespace relaydeck {
namespace {

constexpr Millis longestSpanOfReadings = 50h;
constexpr qint64 mostEventsOfAChart = 200'000;
constexpr qint64 mostPiecesOfAnAnswer = 400'000;
/// Enough for all that a board reports on connecting.
constexpr int eventsToLookAhead = 200;

bool isMeasured(const auto &group)
{
    return group.begin()->first.channel.isMeasured();
}

} // namespace

ChartReader::ChartReader(HistoryDatabase &database, HistorySummaries &summaries,
                         const HistoryBoards &boards, const QTimeZone &zone)
    : m_database(database), m_summaries(summaries), m_boards(boards), m_zone(zone)
{
}

Result<ChartData> ChartReader::read(ChartQuery query, qint64 until)
{
    const Result<HistorySummaries::Channels> stored = m_summaries.channels();
    const Result<qint64> first = stored ? m_summaries.firstTime() : stored.error();
    if (!first)
        return first.error();
    const qint64 from = std::max<qint64>(query.from, 0);
    const qint64 to = std::min(query.to, m_until = until);
    m_grain = std::max(query.grain, Millis((to - from) / ChartQuery::mostGrains));
    for (const ChannelKey &key : std::as_const(query.channels))
        m_series.append({key});

    std::array<Group, 2> groups;
    for (const auto &[key, channel] : *stored) {
        const HistoryBoards::Naming board = m_boards.boardOf(key.channel.board);
        const ChannelKey present{board.id.isEmpty() ? board.name : board.id, key.channel.channel};
        qsizetype place = query.channels.indexOf(present);
        if (query.channels.isEmpty() && present.channel.kind == ChannelKind::Relay)
            place = m_series.size();
        if (place < 0 || !channel.state.value)
            continue;
        m_series.resize(std::max(m_series.size(), place + 1));
        m_series[place] = {present, board.name, key.unit};
        groups.at(present.isMeasured() ? 1 : 0)[key] = {channel, place};
    }
    if (m_series.size() * ((to - from) / std::max<qint64>(m_grain.count(), 1))
        > mostPiecesOfAnAnswer)
        return Error::badInput(Text::tr("That is too much at once: ask for less time."));
    for (const Group &group : groups) {
        if (const Outcome done = group.empty() || to <= from ? Done() : readGroup(group, from, to);
            !done)
            return done.error();
    }
    return ChartData{m_series, *first, until};
}

Result<bool> ChartReader::areEventsFew(bool isMeasured, qint64 from, qint64 to)
{
    if (Millis(to - from) <= 2h)
        return true;
    if (m_grain >= 1h || (isMeasured && Millis(to - from) > longestSpanOfReadings))
        return false;
    const Result<qint64> count = m_database.number(
        u"SELECT count(*) FROM (SELECT 1 FROM events WHERE %1 AND time >= ? AND time < ? LIMIT ?)"_s
            .arg(isMeasured ? "1"_L1 : HistoryDatabase::isDiscrete),
        {from, to, mostEventsOfAChart});
    return count ? Result(*count < mostEventsOfAChart) : count.error();
}

Outcome ChartReader::readGroup(const Group &group, qint64 from, qint64 to)
{
    const Result<qint64> thinned = HistoryPruner::thinnedUntil(m_database, isMeasured(group));
    const Result<bool> areFew =
        thinned ? areEventsFew(isMeasured(group), from, to) : thinned.error();
    if (!areFew)
        return areFew.error();
    const qint64 whole = *thinned == 0 ? 0 : m_grid.ceil(*thinned + 1);
    if (*areFew && from >= whole)
        return readEvents(group, from, to);

    // Hours in the middle, and the events for what is left at either end.
    const qint64 head = from >= whole ? m_grid.ceil(from) : m_grid.floor(from);
    qint64 tail = to == m_until || to < whole ? m_grid.ceil(to) : m_grid.floor(to);
    if (*areFew)
        tail = std::min(tail, whole);
    Outcome done = readEvents(group, from, head);
    if (done)
        done = readHours(group, head, tail);
    return done ? readEvents(group, tail, to) : done;
}

Outcome ChartReader::readEvents(const Group &group, qint64 from, qint64 to)
{
    if (to <= from)
        return Done();
    const qint64 start = m_grid.floor(from);
    Slicer::States states;
    QStringList channels;
    QVariantList values{start, to};
    for (const auto &[key, wanted] : group) {
        const auto state = m_summaries.stateAt(wanted.stored, start);
        if (!state)
            return state.error();
        if (*state)
            states[key] = **state;
        channels.append(u"board = ? AND number = ?"_s);
        values << key.channel.board << numberOf(key.channel.channel.index);
    }
    // SQLite limits the depth of an expression.
    if (group.size() > Chart::mostChannels) {
        channels = {u"1"_s};
        values.resize(2);
    }
    const auto add = [&](const Slicer::Key &key, const Piece &piece, const Slicer::State &) {
        const auto wanted = group.find(key);
        if (const std::optional<Piece> part = piece.within(from, to); part && wanted != group.end())
            m_series[wanted->second.place].append(*part, m_grain);
    };
    Slicer slicer(add, states);
    const auto take = [&slicer](const QVariantList &row) {
        slicer.take(eventOfRow(row));
        return true;
    };
    const QString select = u"SELECT time, %1 FROM events WHERE %2 AND "_s.arg(
        eventColumns, isMeasured(group) ? "1"_L1 : HistoryDatabase::isDiscrete);
    Outcome done = m_database.visitRows(
        select
            + u"time >= ? AND time < ? AND (kind = 'link' OR %1) ORDER BY +id"_s.arg(
                channels.join(u" OR ")),
        values, take);

    // Whether a relay counts as on in a gap depends on how that ends.
    QSet<QString> boardsInAGap;
    for (const auto &[key, state] : slicer.states()) {
        if (!isMeasured(group) && state.status == Slicer::Status::Missing && state.value == 1)
            boardsInAGap.insert(key.channel.board);
    }
    for (const QString &board : std::as_const(boardsInAGap)) {
        if (done)
            done = m_database.visitRows(
                select + u"time >= ? AND board = ? ORDER BY time, id LIMIT ?"_s,
                {to, board, eventsToLookAhead}, take);
    }
    for (const auto &[key, state] : slicer.states()) {
        for (const Piece &piece : Slicer::openPieces(key, state, m_until))
            add(key, piece, state);
    }
    return done;
}

QList<qint64> ChartReader::edgesOf(qint64 from, qint64 to, const QTimeZone &zone) const
{
    QList<qint64> edges{from};
    if (m_grain < 12h) {
        const qint64 step = Millis(std::chrono::ceil<std::chrono::hours>(m_grain)).count();
        while (edges.last() < to)
            edges.append(std::min(edges.last() + std::max(step, HourGrid::hour), to));
        return edges;
    }
    const auto days = std::chrono::ceil<std::chrono::days>(m_grain).count();
    for (QDate day = QDateTime::fromMSecsSinceEpoch(from, zone).date(); edges.last() < to;) {
        day = day.addDays(days);
        edges.append(std::min(m_grid.ceil(day.startOfDay(zone).toMSecsSinceEpoch()), to));
    }
    return edges;
}

Outcome ChartReader::readHours(const Group &group, qint64 from, qint64 to)
{
    if (to <= from)
        return Done();
    const QList<qint64> edges = edgesOf(from, to, isMeasured(group) ? QTimeZone::utc() : m_zone);
    for (const auto &[key, wanted] : group) {
        Result<std::map<qsizetype, Piece>> pieces =
            m_summaries.read(wanted.stored, edges, isMeasured(group) && m_grain >= 12h);
        if (!pieces)
            return pieces.error();
        for (const Piece &open : Slicer::openPieces(key, wanted.stored.state, m_until))
            spread(open, edges, *pieces);
        for (auto &[place, piece] : *pieces) {
            piece.to = std::clamp(m_until, piece.from, piece.to);
            m_series[wanted.place].append(piece);
        }
    }
    return Done();
}

} // namespace relaydeck
