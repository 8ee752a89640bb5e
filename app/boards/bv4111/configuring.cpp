#include "app/boards/bv4111/model.h"

#include "app/boards/bv4111/settings.h"

namespace relaydeck::bv4111 {
namespace {

constexpr Millis bootTime = 300ms;
constexpr int bytesPerRow = 16;

} // namespace

Task<Result<QList<int>>> Model::readEeprom(int start, int count)
{
    return askNumbers(ReadEeprom{start, count});
}

Task<Outcome> Model::readSettings()
{
    const Result<QList<int>> bytes = co_await readEeprom(0, eeprom::FirstFree);
    if (!bytes)
        co_return bytes.error();
    for (const StoredSetting &stored : storedSettings()) {
        int value = bytes->at(stored.location)
                    + (stored.size > 1 ? bytes->at(stored.location + 1) * 0x100 : 0);
        if (stored.location == eeprom::ScaleLow)
            value = std::max(value, 1);
        else if (stored.location == eeprom::EndOfLine && value == eeprom::alsoCarriageReturn)
            value = carriageReturn;
        state().reportSetting(stored.setting.key, value);
    }
    co_return Done();
}

// Each byte is read back before any restart, since a garbled one could make the board unreachable.
Task<Outcome> Model::store(int location, int value)
{
    for (int attempt = 0;; ++attempt) {
        const Result<QList<int>> held = co_await readEeprom(location, 1);
        if (!held)
            co_return held.error();
        if (held->first() == value)
            co_return Done();
        if (attempt == attempts)
            co_return Error::rejected(
                tr("EEPROM location %1 holds %2 instead of %3: the board may be worn out.")
                    .arg(location)
                    .arg(held->first())
                    .arg(value));
        const Outcome written = co_await tell(WriteEeprom{location, value});
        if (!written)
            co_return written;
    }
}

Task<Outcome> Model::checkFree(Address wanted)
{
    for (int attempt = 0; wanted != address() && attempt < 2; ++attempt) {
        const Future<Answer> sent = send(exchangeFor(wanted, ReadId(), marks()));
        const Answer answer = co_await sent;
        if (answer.complete)
            co_return Error::unsafe(
                tr("Another device on this line already has address %1: choose a free one.")
                    .arg(QChar(char16_t(wanted))));
    }
    co_return Done();
}

Task<Outcome> Model::restart(QByteArray request, SettingValues newOptions)
{
    // A reset is not acknowledged, and a second one does no harm.
    const Exchange reset{.request = request, .timeout = bootTime};
    for (int copy = 0; copy < 2; ++copy) {
        const Future<Answer> sent = send(reset);
        co_await sent;
    }
    for (const auto &[key, value] : newOptions.asKeyValueRange())
        state().setOption(key, key == baudKey && value == 0 ? std::nullopt : std::optional(value));
    const Outcome found = co_await handshake();
    if (!found)
        co_return found;
    co_return co_await readSettings();
}

Task<Outcome> Model::writeSettings(SettingValues values)
{
    Outcome outcome = co_await readSettings();
    if (!outcome)
        co_return outcome;
    SettingValues wanted = state().settings();
    wanted.insert(values);
    if (wanted == state().settings())
        co_return Done();
    outcome = checkMarks(marksOf(wanted));
    if (outcome)
        outcome = co_await checkFree(static_cast<Address>(wanted.value(addressKey)));
    for (const StoredSetting &stored : storedSettings()) {
        for (int byte = 0; outcome && values.contains(stored.setting.key) && byte < stored.size;
             ++byte)
            outcome = co_await store(
                stored.location + byte,
                static_cast<int>(values.value(stored.setting.key) >> (8 * byte) & 0xFF));
    }
    if (!outcome)
        co_return outcome;

    SettingValues options;
    for (const QLatin1StringView key : {addressKey, ackKey, nackKey, endOfLineKey})
        options.insert(key, wanted.value(key));
    if (values.contains(speedKey))
        options.insert(baudKey, eeprom::speeds.at(values.value(speedKey)));
    co_return co_await restart(encode(address(), Reset(), marks()), options);
}

QList<Action> Model::actions() const
{
    return boardActions();
}

Task<Outcome> Model::tabulateEeprom()
{
    Done done{.table = {{QString()}}};
    for (int column = 0; column < bytesPerRow; ++column)
        done.table.first().append(u"+%1"_s.arg(column));
    for (int start = 0; start < eeprom::size; start += bytesPerRow) {
        const Result<QList<int>> bytes = co_await readEeprom(start, bytesPerRow);
        if (!bytes)
            co_return bytes.error();
        done.table.append({u"%1:"_s.arg(start)});
        for (const int byte : *bytes)
            done.table.last().append(QString::number(byte));
    }
    co_return done;
}

Task<Outcome> Model::perform(QString action, QList<qint64> arguments)
{
    if (action == eepromAction)
        co_return co_await tabulateEeprom();
    if (action == eepromWriteAction)
        co_return co_await store(static_cast<int>(arguments.at(0)),
                                 static_cast<int>(arguments.at(1)));

    SettingValues options;
    if (action == factoryResetAction) {
        Outcome armed = co_await checkFree(factoryAddress);
        if (armed)
            armed = co_await store(eeprom::Magic, eeprom::factoryReset);
        if (!armed)
            co_return armed;
        const Delimiters defaults;
        options = {{addressKey, factoryAddress},
                   {ackKey, defaults.ack},
                   {nackKey, defaults.nack},
                   {endOfLineKey, defaults.endOfLine},
                   {baudKey, 0}};
    }
    const QByteArray request = action == restartAllAction ? encode(Broadcast::ResetAll, marks())
                                                          : encode(address(), Reset(), marks());
    co_return co_await restart(request, options);
}

} // namespace relaydeck::bv4111
