#pragma once

#include "app/core/background.h"
#include "app/station/alarms/messenger.h"

namespace relaydeck {

/// The one list of alarms. Each stays until it has both ended and been acknowledged, and the
/// Messenger hears of its start and its end. The files are read only when they are needed.
class Alarms : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype most = 500;

    explicit Alarms(Clock &clock);

    void setWorkspacePath(const QString &path);
    /// Finishes when the list and the Messenger are whole. Never fails.
    Reply load();
    /// The oldest first.
    const QList<Alarm> &list() const { return m_list; }
    Messenger &messenger() { return m_messenger; }
    /// Whether an alarm is on its way out, and is worth keeping a station for.
    bool isBusy() const;

    /// A fault that is listed already is the same alarm again.
    void raise(const Alarm &alarm);
    void endWhere(const std::function<bool(const Alarm &)> &isOver);
    void followRule(const QString &oldName, const QString &name);
    /// Without an id, all. Finishes when that is saved.
    Reply acknowledge(std::optional<qint64> id);
    /// Finishes when all so far is on disk. The note says if it is not.
    Reply save();

signals:
    /// At most a few times a second.
    void changed();
    /// One of its own, about its files or its targets.
    void alarm(const relaydeck::Alarm &alarm);
    void noticed(const QString &text);

private:
    void add(Alarm alarm);
    void dropWhatIsOver();
    void noteChange(bool isNews);

    Clock &m_clock;
    QString m_workspacePath;
    std::optional<Reply> m_loading;
    QList<Alarm> m_list;
    qint64 m_lastId = 0;
    Messenger m_messenger{m_clock};

    bool m_isDirty = false;
    bool m_failsToSave = false;
    Reply m_saving = Reply::ready(Done());
    Instant m_savedAt{};
    Instant m_saveAt{};
    Instant m_shownAt{};
    Timer m_saveTimer{m_clock, [this] { save(); }};
    Timer m_showTimer{m_clock, [this] {
                          m_shownAt = m_clock.now();
                          emit changed();
                      }};
    Worker m_worker;
};

} // namespace relaydeck
