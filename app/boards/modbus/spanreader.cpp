#include "app/boards/modbus/spanreader.h"

namespace relaydeck::modbus {

SpanReader::SpanReader(Client &client, const Read &span)
    : m_client(client), m_span(span), m_forms{{span}}
{
    // Many cheap boards read only whole bytes of coils, or only one register at a time.
    if (holdsBits(span.table) && span.count % 8 != 0)
        m_forms.append({{span.table, span.start, static_cast<quint16>(8 * span.size())}});
    if (holdsBits(span.table) || span.count < 2)
        return;
    QList<Read> &singles = m_forms.emplace_back();
    for (int index = 0; index < span.count; ++index)
        singles.append({span.table, static_cast<quint16>(span.start + index), 1});
}

SpanReader::SpanReader(Client &client, const Read &span, const QList<Point> &points)
    : m_client(client), m_span(span), m_forms{{span}}
{
    QList<Read> singles;
    for (const Point &point : points) {
        const Read own = point.read();
        if (!covers(span, point))
            continue;
        // Points that overlap must still come from one read.
        const auto other = std::ranges::find_if(singles, [&own](const Read &known) {
            return known.start < own.start + own.count && own.start < known.start + known.count;
        });
        if (other == singles.end())
            singles.append(own);
        else if (*other != own)
            return;
    }
    if (singles.size() > 1)
        m_forms.append(singles);
}

Read SpanReader::probe() const
{
    return m_forms.last().first();
}

Task<Result<QByteArray>> SpanReader::read()
{
    const Result<QByteArray> best = co_await readAs(m_forms.first(), Client::attempts);
    if (best || m_forms.size() == 1) {
        m_forms.resize(1);
        co_return best;
    }
    if (best.error().kind == Error::Kind::Cancelled)
        co_return best;
    // After silence the board is most likely absent, so the other form gets one try.
    const int tries = best.error().kind == Error::Kind::Rejected ? Client::attempts : 1;
    const Result<QByteArray> other = co_await readAs(m_forms.last(), tries);
    if (other)
        m_forms.removeFirst();
    co_return other ? other : best;
}

Task<Result<QByteArray>> SpanReader::readAs(QList<Read> form, int tries)
{
    QByteArray bytes(m_span.size(), 0);
    for (const Read &part : std::as_const(form)) {
        const Result<QByteArray> contents = co_await m_client.read(part, tries);
        if (!contents)
            co_return contents;
        bytes.replace(qsizetype(2) * (part.start - m_span.start), contents->size(), *contents);
    }
    co_return bytes;
}

Task<Result<QByteArray>> SpanReader::readBits()
{
    const Read first = m_forms.first().first();
    const Result<QByteArray> bytes = co_await read();
    if (!bytes || holdsBits(first.table))
        co_return bytes;
    RelayMask bits;
    const int count = static_cast<int>(bytes->size() / 2);
    for (int index = 0; index < count; ++index) {
        const quint16 word = wordAt(*bytes, qsizetype(2) * index);
        if (word > 1)
            co_return Error::rejected(
                Text::tr(
                    "Register %1 holds %2, which is neither on nor off: check the board's model.")
                    .arg(first.start + index)
                    .arg(word));
        bits.set(index, word == 1);
    }
    co_return bitBytes(bits, count);
}

} // namespace relaydeck::modbus
