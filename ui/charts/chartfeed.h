#pragma once

#include "app/backend/chartchannel.h"
#include "app/record/chartreader.h"
#include "ui/panel/panelcontext.h"

namespace relaydeck {

/// Milliseconds since 1970.
struct TimeSpan {
    qint64 from = 0;
    qint64 to = 0;

    Millis length() const { return Millis(to - from); }
    bool operator==(const TimeSpan &) const = default;
};

/// The series of some channels: from the history up to when that was asked, and from the live
/// events after that. At most one question is on its way.
class ChartFeed final : public QObject
{
    Q_OBJECT

public:
    explicit ChartFeed(PanelContext &context);

    /// Returns at once with what it has, in the shown units, and asks for what is missing.
    QList<Series> read(const QList<ChartChannel> &channels, TimeSpan span, Millis grain);
    /// Whether the last `read()` was whole.
    bool isUpToDate() const { return !m_isAsking; }
    /// Why the history's part is missing, if it is.
    const QString &trouble() const { return m_past.trouble; }

signals:
    /// It is worth reading again.
    void arrived();

private:
    bool isCovered(const ChartQuery &wanted) const;
    void ask(const ChartQuery &query);

    PanelContext &m_context;
    ChartQuery m_asked;
    Instant m_askedAt{};
    bool m_isAsking = false;
    ChartData m_past;
};

} // namespace relaydeck
