#include "app/boards/k8090/model.h"

#include "app/boards/k8090/settings.h"

namespace relaydeck::k8090 {
namespace {

constexpr Millis gapAfterSetting = 50ms;
constexpr Millis gapAfterReset = 100ms;

} // namespace

Task<Outcome> Model::readSettings()
{
    const Outcome modes = co_await query(QueryModes());
    if (!modes)
        co_return modes;
    co_return co_await readDelays(allRelays, QueryDelay::Kind::Stored);
}

Task<Outcome> Model::writeSettings(SettingValues values)
{
    const Outcome modes = co_await writeModes(values);
    if (!modes)
        co_return modes;
    co_return co_await writeDelays(values);
}

Task<Outcome> Model::writeModes(SettingValues values)
{
    const auto withChanges = [&values](ButtonModes modes) {
        for (const int index : allRelays.indices()) {
            if (values.contains(modeKey(index)))
                modes.set(index, static_cast<ButtonMode>(values.value(modeKey(index))));
        }
        return modes;
    };
    const QList<int> indices = allRelays.indices();
    if (std::none_of(indices.begin(), indices.end(),
                     [&](int index) { return values.contains(modeKey(index)); }))
        co_return Done();

    // The card takes all eight modes at once, so the others are read from it first, not cached.
    for (int attempt = 0;; ++attempt) {
        const Outcome read = co_await query(QueryModes());
        if (!read || withChanges(m_modes) == m_modes || attempt == attempts)
            co_return read;
        if (attempt > 0)
            slowDown();
        const Future<Answer> sent = send(SetModes{withChanges(m_modes)}, gapAfterSetting);
        co_await sent;
    }
}

Task<Outcome> Model::writeDelays(SettingValues values)
{
    RelayMask unsettled;
    for (const int index : allRelays.indices())
        unsettled.set(index, values.contains(delayKey(index)));

    for (int attempt = 0;; ++attempt) {
        const Outcome read = co_await readDelays(unsettled, QueryDelay::Kind::Stored);
        std::map<Seconds, RelayMask> groups; // Relays that get the same delay share a frame.
        for (const int index : unsettled.indices()) {
            const qint64 wanted = values.value(delayKey(index));
            if (state().settings().value(delayKey(index)) == wanted)
                unsettled.set(index, false);
            else
                groups[std::chrono::floor<Seconds>(Millis(wanted))].set(index);
        }
        if (!read || groups.empty() || attempt == attempts)
            co_return read;
        if (attempt > 0)
            slowDown();
        for (const auto &group : groups) {
            const Future<Answer> sent = send(SetDelay{group.second, group.first}, gapAfterSetting);
            co_await sent;
        }
    }
}

QList<Action> Model::actions() const
{
    return cardActions();
}

Task<Outcome> Model::perform(QString /*action*/, QList<qint64> /*arguments*/)
{
    const auto isReset = [this] {
        const QList<int> indices = allRelays.indices();
        return m_status.current.none() && m_modes == ButtonModes{.toggle = allRelays}
               && std::all_of(indices.begin(), indices.end(), [this](int index) {
                      return Millis(state().settings().value(delayKey(index))) == factoryDelay;
                  });
    };
    for (int attempt = 0; attempt < attempts; ++attempt) {
        const Future<Answer> sent = send(FactoryReset(), gapAfterReset);
        co_await sent;
        Outcome read = co_await query(QueryRelays());
        if (read)
            read = co_await readSettings();
        if (!read || isReset())
            co_return read;
        slowDown();
    }
    co_return Error::rejected(tr(
        "The card did not return to its factory settings: switch it off and on, and try again."));
}

} // namespace relaydeck::k8090
