#pragma once

#include "app/boards/boardset.h"
#include "app/station/station.h"
#include "tests/faults/ledger.h"
#include "tests/faults/noisywire.h"
#include "tests/faults/story.h"
#include "tests/support/manualclock.h"

#include <set>

namespace relaydeck::test {

/// A kind of board to be put through a Storm.
struct StormSubject {
    QString type{};
    QMap<QString, QString> options{};
    /// Named faults of the simulator, which hold throughout.
    QStringList faults{};
    Weather::Damage damage = Weather::Damage::AnyByte;
    /// Its relays can only be written all at once.
    bool writesWhole = false;
    /// Noise can turn one of its commands into another, so its edges cannot be answered for.
    bool lacksChecksum = false;
    /// Nothing tells of a lost command, so no state of it may ever be shown as confirmed.
    bool isMute = false;
    /// A setting that takes any number from 1 to 9 and switches nothing, with %1 for that number.
    QString setting{};
};

/// Random commands, button presses, power cycles and unplugs, in rounds, over a NoisyWire. What the
/// simulated board really does is held against a Ledger, and against what Relaydeck says.
class Storm : public QObject
{
    Q_OBJECT

public:
    Storm(StormSubject subject, quint32 seed, Instant start = Instant(24h));

    /// Each stops at the first broken promise.
    void rage(qint64 operations);
    /// The faults stop. Then every pulse must end, and every confirmed state be true.
    void calmDown();
    /// A calm day with a pulse of 18 hours, which must end on time with the board online
    /// throughout.
    void passADay();

    /// What was broken, after the steps that led to it. Empty while all is well.
    const QString &breach() const { return m_story.breach(); }
    qint64 confirmedCount() const { return m_confirmed; }
    qint64 failedCount() const { return m_failed; }
    Weather &weather() { return m_weather; }

private:
    struct Order {
        QString line{};
        Instant given{};
        /// What its success would claim.
        RelayMask on{};
        RelayMask off{};
        RelayMask toggled{};
        RelayMask pulsed{};
        /// Analog outputs, and their new level in their own unit.
        RelayMask levelled{};
        int level = 0;
        bool writesSetting = false;
        std::optional<Outcome> outcome{};
        int finishes = 0;
    };

    int roll(int bound) { return m_weather.random.bounded(bound); }
    const BoardState &state() const { return m_device->state(); }
    Simulator &simulator() const { return *m_device->simulator(); }

    // storm.cpp: what is done
    void playRound();
    void giveCommand();
    void switchRelays();
    void setLevels();
    void give(Order order);
    void meddle();
    void byHand(const QString &line);

    // verdicts.cpp: what must hold
    void noteOutput(const QString &change);
    void noteLevel(int index, int level);
    void noteRequest();
    void checkReading(const Event &event);
    void checkClaims(const Order &order);
    void checkToggles();
    void checkLevelsAndSetting();
    void endRound();
    void log(const QString &step) { m_story.add(step); }
    void report(const QString &breach) { m_story.report(m_operations, breach); }

    StormSubject m_subject;
    ManualClock m_clock;
    Weather m_weather;
    Ledger m_ledger{m_clock};
    std::list<Order> m_orders;
    /// Relays that were shown wrongly, or had a timer running, when the round began.
    RelayMask m_unsettled;
    /// Relays whose last word was a pulse that began.
    RelayMask m_mustEnd;
    std::array<Instant, RelayMask::capacity> m_pulsedAt{};
    RelayMask m_inputs;
    /// The true level of each analog output, and all that it has had in this round.
    std::map<int, int> m_levels;
    std::set<std::pair<int, int>> m_levelsOfRound;
    /// Those that a board that is written whole may get back.
    std::set<std::pair<int, int>> m_levelsShown;
    /// Analog outputs that a failed All off still owes a zero.
    RelayMask m_owedZeros;
    /// Nothing if the last write of the setting has failed.
    std::optional<int> m_settingWritten;
    /// When a timer that was asked for may last act on each relay.
    std::array<Instant, RelayMask::capacity> m_timedUntil{};
    Instant m_lastWrite;
    /// Relays that such a timer may act on in this round.
    RelayMask m_underOldTimers;
    RelayMask m_pulsedInRound;
    bool m_byHand = false;
    qint64 m_operations = 0;
    qint64 m_confirmed = 0;
    qint64 m_failed = 0;
    Story m_story{m_clock, 90};
    Timer m_replug{m_clock, [this] { byHand(u"replug"_s); }};
    Station m_station{m_clock};
    Device *m_device = nullptr;
};

} // namespace relaydeck::test
