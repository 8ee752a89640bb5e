#include "app/record/series.h"

namespace relaydeck {

std::optional<double> Figures::mean() const
{
    return known > 0ms && lowest != highest ? total / double(known.count()) : highest;
}

Figures &Figures::operator+=(const Figures &other)
{
    known += other.known;
    total += other.total;
    if (other.lowest && (!lowest || other.lowest < lowest))
        lowest = other.lowest;
    highest = std::max(highest, other.highest);
    assumedOn += other.assumedOn;
    starts += other.starts;
    operations += other.operations;
    isEstimate = isEstimate || other.isEstimate;
    return *this;
}

void Piece::absorb(const Piece &other)
{
    from = std::min(from, other.from);
    to = std::max(to, other.to);
    figures += other.figures;
    if (!other.gap.isEmpty())
        gap = other.gap;
}

std::optional<Piece> Piece::within(qint64 start, qint64 end) const
{
    if (from >= end || start >= end || (from < start && to <= start))
        return std::nullopt;
    if (from >= start && to <= end)
        return *this;
    Piece part{std::max(from, start), std::min(to, end), figures, gap};
    const double share = double(part.to - part.from) / double(to - from);
    part.figures.known = Millis(qRound64(double(figures.known.count()) * share));
    part.figures.assumedOn = Millis(qRound64(double(figures.assumedOn.count()) * share));
    part.figures.total *= share;
    if (figures.lowest != figures.highest && length() - part.length() > 1min)
        part.figures.isEstimate = true;
    if (from < start)
        part.figures.starts = part.figures.operations = 0;
    return part;
}

void Series::append(Piece piece, Millis grain)
{
    if (pieces.isEmpty())
        return pieces.append(piece);
    // The clock may have been set back.
    piece.from = std::max(piece.from, pieces.last().to);
    piece.to = std::max(piece.to, piece.from);
    if (Millis(piece.to - pieces.last().from) < grain)
        pieces.last().absorb(piece);
    else
        pieces.append(piece);
}

Series Series::within(qint64 from, qint64 to) const
{
    Series part{key, boardName, unit};
    for (auto piece = std::ranges::lower_bound(pieces, from, {}, &Piece::to);
         piece != pieces.end() && piece->from < to; ++piece) {
        if (const std::optional<Piece> inside = piece->within(from, to))
            part.pieces.append(*inside);
    }
    return part;
}

const Piece *Series::pieceAt(qint64 time) const
{
    const auto after = std::ranges::upper_bound(pieces, time, {}, &Piece::from);
    return after == pieces.begin() || std::prev(after)->to < time ? nullptr : &*std::prev(after);
}

Figures Series::figures() const
{
    Figures sum;
    for (const Piece &piece : pieces)
        sum += piece.figures;
    return sum;
}

QList<Piece> Series::gaps() const
{
    QList<Piece> runs;
    for (const Piece &piece : pieces) {
        if (!piece.hasGap())
            continue;
        if (!runs.isEmpty() && runs.last().to == piece.from && runs.last().gap == piece.gap)
            runs.last().absorb(piece);
        else
            runs.append(piece);
    }
    return runs;
}

qint64 snapped(qint64 time, Millis reach, const QList<Series> &all)
{
    qint64 nearest = time;
    for (const Series &series : all) {
        for (qsizetype place = 0; place < series.pieces.size(); ++place) {
            const Piece &piece = series.pieces[place];
            const bool isEdge =
                (!series.key.isMeasured() && piece.figures.operations > 0)
                || (place > 0 && series.pieces[place - 1].hasGap() != piece.hasGap());
            if (const Millis distance(std::abs(piece.from - time)); isEdge && distance <= reach) {
                reach = distance;
                nearest = piece.from;
            }
        }
    }
    return nearest;
}

} // namespace relaydeck
