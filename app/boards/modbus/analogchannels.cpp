#include "app/boards/modbus/analogchannels.h"

#include "app/boards/modbus/options.h"

namespace relaydeck::modbus {

AnalogChannels::AnalogChannels(Client &client, BoardState &state, const Layout &layout)
    : m_client(client), m_state(state), m_isModelB(layout.isModelB), m_registers(layout.registers)
{
    const Dialect &dialect = layout.dialect();
    for (int index = 0; dialect.isAnalog() && index < analogChannels; ++index)
        m_registers.append(dialect.hasAnalogInputs
                               ? analogInput(index, rangesOf(state.options()).at(index), m_isModelB)
                               : analogOutput(index, m_isModelB));
    if (dialect.outputs == Dialect::Outputs::AnalogRegisters)
        m_kind = ChannelKind::AnalogOutput;
    const QString inputName = dialect.hasFreeMap ? tr("Gauge %1") : tr("Analog in %1");
    state.declareChannels(m_kind, static_cast<int>(m_registers.size()),
                          m_kind == ChannelKind::AnalogOutput ? tr("Analog out %1") : inputName);
    for (qsizetype index = 0; const AnalogRegister &own : std::as_const(m_registers)) {
        state.setRange(idOf(index++), own.range);
        if (!m_reads.isEmpty() && m_reads.last().table == own.table
            && m_reads.last().start + m_reads.last().count == own.address)
            ++m_reads.last().count;
        else
            m_reads.append({own.table, own.address, 1});
    }
    for (const Read &span : std::as_const(m_reads))
        m_readers.emplace_back(client, span);
}

void AnalogChannels::setRanges(const QList<InputRange> &ranges)
{
    for (int index = 0; index < analogChannels; ++index) {
        m_registers[index] = analogInput(index, ranges.at(index), m_isModelB);
        m_state.setRange(idOf(index), m_registers.at(index).range);
    }
    if (ranges != rangesOf(m_state.options()))
        m_state.setTextOption(rangesKey, printRanges(ranges, m_isModelB));
}

void AnalogChannels::report(ChannelId id, quint16 word)
{
    const AnalogRegister &own = m_registers.at(id.index);
    const double value = own.valueOf(word);
    const double rounded = own.range.rounded(value);
    if (own.meansNoValue(word))
        return m_state.reportNoValue(
            id, {NoValue::Kind::Implausible,
                 tr("It reads %1, the code for no value.").arg(own.range.format(value))});
    if (own.valid && (rounded < own.valid->first || rounded > own.valid->second))
        return m_state.reportNoValue(
            id, {NoValue::Kind::Implausible,
                 tr("It reads %1, outside its valid range.").arg(own.range.format(value))});
    // A reading that wavers around a rounding step would fill the history.
    const Channel &shown = m_state.channel(id);
    if (!shown.isKnown() || m_kind == ChannelKind::AnalogOutput
        || std::abs(value - shown.value) > 0.99 * own.range.step())
        m_state.report(id, rounded, Certainty::Confirmed);
}

void AnalogChannels::reportRefusal(int number, const QString &reason)
{
    for (qsizetype place = 0; place < m_reads.at(number).count; ++place)
        m_state.reportNoValue(idOf(firstOf(number) + place), {NoValue::Kind::Refused, reason});
}

qsizetype AnalogChannels::firstOf(int number) const
{
    qsizetype first = 0;
    for (const Read &earlier : m_reads.first(number))
        first += earlier.count;
    return first;
}

Task<Outcome> AnalogChannels::read(int number)
{
    const Read span = m_reads.at(number);
    const Result<QByteArray> bytes = co_await m_readers.at(number).read();
    if (!bytes && bytes.error().kind == Error::Kind::Cancelled)
        co_return bytes.error();
    const qsizetype first = firstOf(number);
    for (qsizetype place = 0; place < span.count; ++place) {
        const ChannelId id = idOf(first + place);
        if (bytes)
            report(id, wordAt(*bytes, 2 * place));
        else
            m_state.markStale(id);
    }
    if (bytes)
        co_return Done();
    co_return bytes.error().kind == Error::Kind::Rejected
        ? bytes.error().at(m_state.channel(idOf(first)).name)
        : bytes.error();
}

Task<Outcome> AnalogChannels::write(AnalogValues levels)
{
    for (int attempt = 0; attempt < Client::attempts && !levels.isEmpty(); ++attempt) {
        Outcome outcome = Done();
        const QList<int> indices = levels.keys();
        for (const int index : indices) {
            const AnalogRegister &own = m_registers.at(index);
            const Request request =
                WriteOne{own.table, own.address, own.wordOf(levels.value(index))};
            const Outcome written = co_await m_client.write(request);
            if (!written && written.error().kind == Error::Kind::Rejected)
                outcome = written;
        }
        const Outcome readBack = co_await read(0);
        if (!readBack || !outcome)
            co_return outcome ? readBack : outcome;
        for (const int index : indices) {
            if (m_state.channel(idOf(index)).value == levels.value(index))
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
