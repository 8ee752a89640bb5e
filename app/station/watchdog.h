#pragma once

#include "app/station/executor.h"

namespace relaydeck {

/// Acts on what no command can prevent: an interlock broken at the board, and a relay that has
/// been on for longer than it may.
class Watchdog : public QObject
{
    Q_OBJECT

public:
    explicit Watchdog(Executor &executor);

    /// Until this is called, only relays that this program has switched on are limited.
    void limitEveryRelay() { m_limitsAll = true; }

signals:
    void alarm(const QString &text);

private:
    void checkInterlocks(const Event &event);
    void limit(Device &device, int index);

    struct Record {
        RelayMask ours;
        std::map<int, Instant> onSince;
    };
    Executor &m_executor;
    std::map<const Device *, Record> m_records;
    bool m_limitsAll = false;
};

} // namespace relaydeck
