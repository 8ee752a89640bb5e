#pragma once

#include "app/core/task.h"
#include "app/device/boardtype.h"
#include "app/device/line.h"

namespace relaydeck {

class BoardSet;

/// Looks for the boards of one type on one port, beside any that are in use there. Destroying it
/// cancels it.
class Scan : public QObject
{
    Q_OBJECT

public:
    struct Finding {
        /// Ready for a BoardConfig.
        QMap<QString, QString> options;
        QString detail;
    };

    static Result<std::unique_ptr<Scan>> create(BoardSet &boardSet, const BoardConfig &config);
    Scan(Clock &clock, const BoardType &type, SettingValues options, std::shared_ptr<Line> line);
    ~Scan() override;

    /// What the user should know before it starts; usually nothing.
    QString warning() const;
    /// The note of its outcome says what a scan cannot find.
    Reply start();
    const QList<Finding> &findings() const { return m_findings; }

signals:
    void progressed(double share);
    void found(const relaydeck::Scan::Finding &finding);

private:
    void run();
    void note(const SettingValues &options, const QString &detail);

    Clock &m_clock;
    const BoardType &m_type;
    SettingValues m_options;
    std::shared_ptr<Line> m_line;
    QList<Finding> m_findings;
    Promise<Outcome> m_promise;
    std::optional<Task<Outcome>> m_task;
};

} // namespace relaydeck
