#pragma once

#include "app/sim/terminalhost.h"
#include "app/station/station.h"
#include "tests/support/manualclock.h"

#include "app/boards/scan.h"
#include <QTemporaryDir>

namespace relaydeck::test {

/// A simulated board on a pseudo-terminal, and the whole application on the other end of it,
/// through a real QSerialPort. Time is manual.
class Rig
{
public:
    using Options = QMap<QString, QString>;
    /// The options hold for the simulated board and for ours.
    explicit Rig(const QString &type = u"k8090"_s, const Options &options = {});

    void addSimulated(const Options &options);
    Result<Device *> addBoard(const QString &name, const Options &options,
                              Assumption assumption = {});
    /// Each of these changes the workspace at once.
    Result<Device *> add(BoardConfig config);
    void removeBoard();
    Outcome edit(const Edit &edit) { return station.store().apply(edit); }
    Outcome rename(int relay, const QString &name);
    void setPreferences(ChannelId channel, const ChannelPreferences &preferences);
    void use(const Automation &automation);
    /// Gives the workspace a file.
    void storeAs(const QString &path);
    /// As if `serve` had arrived.
    void runAutomation() { station.startAutomation(station.attach({}), false); }
    /// As if the program had ended, and another had started on the same board.
    void restart(const Options &options = {}, Assumption assumption = {});

    Result<std::unique_ptr<Scan>> scan(const BoardConfig &config)
    {
        return Scan::create(clock, boardSet.ports(), config);
    }

    QString port() const { return folder.filePath(u"port"_s); }
    /// As a user would name it: for a board on CAN, with "slcan:".
    QString boardPort() const;
    Device &device() const { return *boardSet.devices().constFirst(); }
    const BoardState &state() const { return device().state(); }

    /// Starts the board, waits until it is online, and forgets the traffic so far.
    void connect();
    bool waitFor(LinkState link);
    /// Gives a command and returns at once.
    Reply start(const QString &line);
    /// Moves time on until the reply has finished.
    Outcome finish(const Reply &reply, Millis limit = 10min);
    Outcome run(const QString &line) { return finish(start(line)); }
    Reply startScript(const QString &text);
    Outcome runScript(const QString &text) { return finish(startScript(text)); }
    /// A line for the simulator, as in `press 1`.
    void control(const QString &line);
    /// Bytes from the board's side that the simulator knows nothing of.
    void inject(const QByteArray &bytes);
    /// In hex, the bytes that have reached the board since the last call.
    QString takeSent() { return toHex(std::exchange(m_sent, {})); }
    /// The same as CAN frames, in the notation of can-utils.
    QStringList takeSentFrames();
    /// The same as text, with a bar for each CR.
    QString takeSentText()
    {
        return QString::fromLatin1(std::exchange(m_sent, {})).replace(u'\r', u'|');
    }

    QTemporaryDir folder;
    ManualClock clock;
    Simulator simulator;
    TerminalHost host{simulator, port()};
    /// What the board's outputs really did: "relay 1 on".
    QStringList switches;
    /// "relay 1 on button", "link 0 offline unknown"
    QStringList events;
    Station station{clock};
    BoardSet &boardSet = station.boards();

private:
    QString m_type;
    QByteArray m_sent;
};

} // namespace relaydeck::test
