#pragma once

#include "app/core/task.h"
#include "app/device/boardtype.h"
#include "app/device/line.h"

namespace relaydeck {

class PortPool;

struct ScanFinding {
    /// The board's connection options, as in `BoardConfig::options`.
    QMap<QString, QString> options{};
    QString detail{};
    RELAYDECK_TYPE("found", options, detail)
};

/// Looks for the boards of one type on one port, which other boards may be using. Destroying the
/// Scan cancels it.
class Scan : public QObject
{
    Q_OBJECT

public:
    static Result<std::unique_ptr<Scan>> create(Clock &clock, PortPool &ports,
                                                const BoardConfig &config);
    /// What the user should know before such a scan starts; usually nothing.
    static QString warningFor(const BoardConfig &config);
    Scan(Clock &clock, const BoardType &type, OptionValues options, std::shared_ptr<Line> line);
    ~Scan() override;

    /// The note of its outcome says what a scan cannot find.
    Reply start() { return start(m_type.scan); }
    /// Does other work that only reads, in place of the scan.
    Reply start(const std::function<Task<Outcome>(ScanContext)> &work);
    const QList<ScanFinding> &findings() const { return m_findings; }

signals:
    void progressed(double share);
    void found(const relaydeck::ScanFinding &finding);

private:
    void run();
    void note(const OptionValues &options, const QString &detail);

    Clock &m_clock;
    const BoardType &m_type;
    OptionValues m_options;
    std::shared_ptr<Line> m_line;
    std::function<Task<Outcome>(ScanContext)> m_work;
    QList<ScanFinding> m_findings;
    Promise<Outcome> m_promise;
    std::optional<Task<Outcome>> m_task;
};

} // namespace relaydeck
