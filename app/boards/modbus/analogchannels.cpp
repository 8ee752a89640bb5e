#include "app/boards/modbus/analogchannels.h"

#include "app/boards/modbus/options.h"

namespace relaydeck::modbus {

AnalogChannels::AnalogChannels(Client &client, BoardState &state, const Layout &layout)
    : m_client(client), m_state(state), m_isModelB(layout.isModelB)
{
    const Dialect &dialect = layout.dialect();
    QList<Point> analog = layout.pointsAs(Point::Role::Gauge);
    for (int index = 0; dialect.isAnalog() && index < analogChannels; ++index)
        analog.append(dialect.hasAnalogInputs
                          ? analogInput(index, rangesOf(state.options()).at(index), m_isModelB)
                          : analogOutput(index, m_isModelB));
    if (dialect.outputs == Dialect::Outputs::AnalogRegisters)
        declare(ChannelKind::AnalogOutput, 0, analog, tr("Analog out %1"));
    else
        declare(ChannelKind::AnalogInput, 0, analog,
                dialect.hasFreeMap ? tr("Gauge %1") : tr("Analog in %1"));
    const QList<Point> bits = layout.pointsAs(Point::Role::Input);
    declare(ChannelKind::Input, layout.inputs, bits, tr("Input %1"));
    m_reads = planReads(analog + bits, layout.limits);
    for (const Read &span : std::as_const(m_reads))
        m_readers.emplace_back(client, span, analog + bits);
}

void AnalogChannels::declare(ChannelKind kind, int first, const QList<Point> &points,
                             const QString &pattern)
{
    m_state.declareChannels(kind, first + static_cast<int>(points.size()), pattern);
    for (int index = first; const Point &point : points) {
        const ChannelId id{kind, index++};
        m_members.append({id, point});
        if (kind != ChannelKind::Input)
            m_state.setRange(id, point.range);
        if (!point.name.isEmpty())
            m_state.setDefaultName(id, point.name);
    }
}

QList<AnalogChannels::Member> AnalogChannels::membersOf(int number) const
{
    QList<Member> members = m_members;
    members.removeIf(
        [span = m_reads.at(number)](const Member &member) { return !covers(span, member.point); });
    return members;
}

void AnalogChannels::setRanges(const QList<InputRange> &ranges)
{
    for (Member &member : m_members) {
        member.point = analogInput(member.id.index, ranges.at(member.id.index), m_isModelB);
        m_state.setRange(member.id, member.point.range);
    }
    if (ranges != rangesOf(m_state.options()))
        m_state.setTextOption(rangesKey, printRanges(ranges, m_isModelB));
}

void AnalogChannels::report(const Member &member, quint32 raw)
{
    const ChannelId id = member.id;
    const Point &own = member.point;
    if (id.kind == ChannelKind::Input && raw == own.invalid)
        return m_state.reportNoValue(
            id, {NoValue::Kind::Implausible, tr("Its register has the code for no value.")});
    if (id.kind == ChannelKind::Input)
        return m_state.report(id, (raw & own.bits) != 0, Certainty::Confirmed);
    const double value = own.valueOf(raw);
    const double rounded = own.range.rounded(value);
    if (own.meansNoValue(raw))
        return m_state.reportNoValue(
            id, {NoValue::Kind::Implausible,
                 tr("It reads %1, the code for no value.").arg(own.range.format(value))});
    if (own.valid && (rounded < own.valid->first || rounded > own.valid->second))
        return m_state.reportNoValue(
            id, {NoValue::Kind::Implausible,
                 tr("It reads %1, outside its valid range.").arg(own.range.format(value))});
    if (!own.names.isEmpty())
        m_state.updateChannel(id, [&](Channel &gauge) {
            gauge.caption =
                std::abs(value) < 1e15 ? own.names.value(std::llround(value)) : QString();
        });
    // A reading that wavers around a rounding step would fill the history.
    const Channel &shown = m_state.channel(id);
    if (!shown.isKnown() || id.kind == ChannelKind::AnalogOutput
        || std::abs(value - shown.value) > 0.99 * own.range.step())
        m_state.report(id, rounded, Certainty::Confirmed);
}

void AnalogChannels::reportRefusal(int number, const QString &reason)
{
    for (const Member &member : membersOf(number))
        m_state.reportNoValue(member.id, {NoValue::Kind::Refused, reason});
}

Task<Outcome> AnalogChannels::read(int number)
{
    const Read span = m_reads.at(number);
    const Result<QByteArray> bytes = co_await m_readers.at(number).read();
    if (!bytes && bytes.error().kind == Error::Kind::Cancelled)
        co_return bytes.error();
    const QList<Member> members = membersOf(number);
    for (const Member &member : members) {
        if (bytes)
            report(member, member.point.rawIn(span, *bytes));
        else
            m_state.markStale(member.id);
    }
    if (bytes)
        co_return Done();
    co_return bytes.error().kind == Error::Kind::Rejected
        ? bytes.error().at(m_state.channel(members.first().id).name)
        : bytes.error();
}

Task<Outcome> AnalogChannels::write(AnalogValues levels)
{
    for (int attempt = 0; attempt < Client::attempts && !levels.isEmpty(); ++attempt) {
        Outcome outcome = Done();
        const QList<int> indices = levels.keys();
        for (const int index : indices) {
            const Request request = m_members.at(index).point.writing(levels.value(index));
            const Outcome written = co_await m_client.write(request);
            if (!written && written.error().kind == Error::Kind::Rejected)
                outcome = written;
        }
        const Outcome readBack = co_await read(0);
        if (!readBack || !outcome)
            co_return outcome ? readBack : outcome;
        for (const int index : indices) {
            if (m_state.channel(m_members.at(index).id).value == levels.value(index))
                levels.remove(index);
        }
    }
    if (levels.isEmpty())
        co_return Done();
    co_return Error::rejected(tr("The board answers, but analog output %1 does not read back as "
                                 "set: check the board's model.")
                                  .arg(numberOf(levels.firstKey())));
}

} // namespace relaydeck::modbus
