#pragma once

#include "app/boards/deck.h"
#include "app/boards/scan.h"
#include "app/command/scriptrunner.h"

#include <QJsonObject>

namespace relaydeck {

/// One run of the command line against boards: it does the work, prints the result, winds the
/// boards up and then gives the exit code.
class Session : public QObject
{
    Q_OBJECT

public:
    Session(Deck &deck, Device *board, bool json);

    ~Session() override;

    void execute(const Command &command);
    void run(const Script &script, const QString &fileName);
    void watch(bool withFrames);
    void scan(const BoardConfig &config);
    /// Ends the work early, for a POSIX signal.
    void interrupt(int signalNumber);

    /// Finishes when the program may end.
    Future<int> exitCode() const { return m_exitCode.future(); }

private:
    QList<Device *> boards() const;
    void show(const Command &command, const Done &done);
    void showNote(const Done &done);
    void printEvent(const Event &event);
    void conclude(const Outcome &outcome);
    Task<int> windUp(Outcome outcome);

    Deck &m_deck;
    Executor m_executor;
    Origin m_origin;
    bool m_json;
    bool m_watching = false;
    int m_signal = 0;
    QJsonObject m_result;
    std::unique_ptr<ScriptRunner> m_runner;
    std::unique_ptr<Scan> m_scan;
    std::optional<Task<int>> m_ending;
    Promise<int> m_exitCode;
};

} // namespace relaydeck
