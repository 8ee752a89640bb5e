#pragma once

#include "app/station/scriptrunner.h"
#include "app/station/trigger.h"

namespace relaydeck {

/// Runs the rules of the workspace. Each runs its script once for each time that it fires, in
/// order.
class Rules : public QObject
{
    Q_OBJECT

public:
    explicit Rules(Executor &executor);
    ~Rules() override;

    static Outcome check(const Rule &rule, Executor &executor);
    /// Takes the executor's rules anew. Those that have not changed go on undisturbed.
    void reload();
    void stopAll();

signals:
    void alarm(const QString &text);

private:
    struct Live {
        Rule rule;
        Trigger trigger;
        /// For each firing that waits or runs: how many rules have led to it.
        QList<int> depths{};
        std::unique_ptr<ScriptRunner> runner{};
        bool running = false;
        bool stopped = false;
    };

    void handle(const Event &event);
    void fire(Live &live, int depth);
    void dispatch();
    void lookAtClock();
    void rereadTriggers();

    Executor &m_executor;
    std::list<Live> m_rules;
    QDateTime m_lastLook;
    Timer m_dispatchTimer;
    Timer m_rereadTimer;
    Timer m_clockTimer;
};

} // namespace relaydeck
