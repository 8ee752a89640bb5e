#pragma once

#include "app/backend/localbackend.h"
#include "app/station/station.h"
#include "tests/faults/story.h"
#include "tests/plant/owner.h"
#include "tests/support/manualclock.h"

#include <QTemporaryDir>

namespace relaydeck::test {

/// A Plant that is left to a station, while things go wrong. After a kill, only the standby is left
/// until the trouble ends.
class Season : public QObject
{
    Q_OBJECT

public:
    Season(quint32 seed, Automatic automatic, const OutputBoard &water, const OutputBoard &heat);
    ~Season() override;

    /// Stops at the first breach.
    void run(Millis length);

    /// The rules and the controllers, one a line.
    const QString &setup() const { return m_setup; }
    const QString &breach() const { return m_story.breach(); }
    const Owner &owner() const { return m_owner; }
    int troubleCount() const { return m_troubleCount; }
    /// How often the owner had to see to a job after an alarm, although the well had water.
    int callOuts() const { return m_callOuts; }

private:
    /// Starts a trouble, and returns what ends it.
    using Trouble = std::function<void()> (Season::*)();

    int roll(int bound) { return m_random.bounded(bound); }
    Plant::Part anyPart() { return Plant::parts.at(roll(Plant::parts.size())); }
    Millis anyLength();
    void log(const QString &step);

    void setUp();
    void setUpControllers();
    void startStation();
    void startServing();
    void killStation();
    void edit(const Edit &edit);
    void giveStartingStates();
    bool isValveUnknown() const;
    void seeTo(const QString &job);
    void pass(Millis time, bool isCalm);

    std::function<void()> unplug();
    std::function<void()> cutABoardsPower();
    std::function<void()> silenceABoard();
    std::function<void()> spoilAReading();
    std::function<void()> kill();
    std::function<void()> cutTheComputersPower();
    std::function<void()> setTheClock();
    std::function<void()> editTheWorkspace();
    std::function<void()> floodABoard();
    std::function<void()> dryTheWell();
    std::function<void()> switchByHand();

    Automatic m_automatic;
    QRandomGenerator m_random;
    QTemporaryDir m_folder;
    QString m_path = m_folder.filePath(u"plant.json"_s);
    ManualClock m_clock{Instant(24h), ManualClock::Io::None};
    Plant m_plant;
    Owner m_owner{m_clock, m_plant};
    Story m_story{m_clock, 80};
    QString m_setup;
    int m_troubleCount = 0;
    int m_callOuts = 0;
    bool m_wellWasDry = false;
    bool m_computerRuns = true;
    bool m_hasInterlock = false;
    ValveSetup m_valveSetup = ValveSetup::Pulse;
    std::unique_ptr<Station> m_station;
    std::unique_ptr<LocalBackend> m_serve;
};

} // namespace relaydeck::test
