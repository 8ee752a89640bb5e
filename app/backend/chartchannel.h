#pragma once

#include "app/record/series.h"
#include "app/workspace/chart.h"

namespace relaydeck {

class Backend;

/// A channel as a chart shows it now.
struct ChartChannel {
    struct Level {
        double value = 0;
        /// "Heater on below 18 °C", "alarm above 30 °C"
        QString label{};
        /// Normal for a controller's.
        Band band = Band::Normal;
    };

    ChannelKey key{};
    /// With its board's in front, if another channel of the chart has the same.
    QString name{};
    Scale scale{};
    /// In the shown unit.
    QList<Level> levels{};

    static QList<ChartChannel> of(const QList<ChannelKey> &keys, const Backend &backend);

    /// In the shown unit. A series that was read in another unit than today's comes out empty.
    Series shown(Series series) const;
    /// "20.4 °C", "18.0 to 22.1 °C", "on", "on for 5 min, 2 starts", "no value"
    QString valueInWords(const Piece *piece) const;
};

/// "on for 1 h 36 min, 2 starts", "never on"
QString useInWords(const Figures &figures);
/// To the millisecond below a minute, to the second below `exactBelow`, and else to the minute.
QString roughDuration(Millis duration, Millis exactBelow = 1h);

/// The channel with what its controllers tie it to: a relay's gauges, or a gauge's relays.
Chart chartAround(const ChannelKey &key, const Backend &backend);
/// For a start: what the controllers have, then the gauges, then the relays that have names.
Chart suggestedChart(const Backend &backend);

} // namespace relaydeck
