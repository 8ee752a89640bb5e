#include "app/backend/chartchannel.h"

#include "app/backend/backend.h"
#include "app/core/duration.h"
#include "app/workspace/parsedcontroller.h"

namespace relaydeck {
namespace {

constexpr qsizetype mostSuggested = 8;

QList<ParsedController> controllersIn(const Workspace &workspace)
{
    QList<ParsedController> all;
    for (const Controller &controller : workspace.automation().controllers) {
        if (const auto parsed = ParsedController::from(controller, workspace);
            parsed && controller.enabled)
            all.append(*parsed);
    }
    return all;
}

QList<ChartChannel::Level> limitsOf(const Bands &bands, const Range &shown)
{
    QList<ChartChannel::Level> levels;
    for (const auto &[limit, words, band] :
         {std::tuple(bands.alarmBelow, Text::tr("alarm below %1"), Band::Alarm),
          {bands.warningBelow, Text::tr("warning below %1"), Band::Warning},
          {bands.warningAbove, Text::tr("warning above %1"), Band::Warning},
          {bands.alarmAbove, Text::tr("alarm above %1"), Band::Alarm}}) {
        if (limit)
            levels.append({*limit, words.arg(shown.format(*limit)), band});
    }
    return levels;
}

QList<ChartChannel::Level> levelsOf(const ChartChannel &gauge, const ParsedController &controller,
                                    const Catalog &catalog)
{
    QList<ChartChannel::Level> levels;
    const Scale &scale = gauge.scale;
    for (const When &condition : controller.conditions) {
        const auto *crossing = std::get_if<when::Crosses>(&condition);
        if (!crossing || subjectOf(condition) != Subject{gauge.key.board, gauge.key.channel})
            continue;
        const QString words = GaugeLevel::of(*crossing, scale).isAbove ? Text::tr("%1 on above %2")
                                                                       : Text::tr("%1 on below %2");
        const QString relay = controller.relays.first().channelIn(catalog).name;
        levels.append({scale.apply(crossing->threshold),
                       words.arg(relay, scale.format(crossing->threshold))});
        if (crossing->until)
            levels.append({scale.apply(*crossing->until),
                           Text::tr("%1 off at %2").arg(relay, scale.format(*crossing->until))});
    }
    return levels;
}

void addToChart(const ChannelKey &key, Chart &chart, qsizetype most)
{
    if (chart.channels.size() < most && !chart.channels.contains(key))
        chart.channels.append(key);
}

/// Its first relay shades the curves, unless another does.
void addToChart(const ParsedController &controller, Chart &chart, qsizetype most)
{
    for (const When &condition : controller.conditions) {
        if (const std::optional<Subject> subject = subjectOf(condition);
            subject && subject->channel)
            addToChart({subject->board, *subject->channel}, chart, most);
    }
    for (const Subject &relay : controller.relays) {
        const ChannelKey key{relay.board, *relay.channel};
        addToChart(key, chart, most);
        if (chart.shading.isEmpty() && controller.placeOfLevels() && chart.channels.contains(key))
            chart.shading = {key};
    }
}

} // namespace

QList<ChartChannel> ChartChannel::of(const QList<ChannelKey> &keys, const Backend &backend)
{
    QList<ChartChannel> channels;
    const QList<ParsedController> controllers = controllersIn(backend.workspace());
    for (const ChannelKey &key : keys) {
        const Board *board = backend.findBoard(key.board);
        if (!board || key.channel.index >= board->state().count(key.channel.kind))
            continue;
        const Channel &channel = board->state().channel(key.channel);
        ChartChannel shown{key, channel.name, channel.scale()};
        if (key.channel.kind == ChannelKind::Frequency)
            shown.name = board->state().channel(ChannelId::input(key.channel.index)).name;
        if (channel.range.isVolts() && unitOf(key.channel.kind) != channel.range.unit)
            shown.scale = {{0, 100, unitOf(key.channel.kind)}};
        if (key.isMeasured())
            shown.levels = limitsOf(channel.preferences.bands, shown.scale.shown);
        for (const ParsedController &controller : controllers)
            shown.levels += levelsOf(shown, controller, backend.workspace().catalog());
        channels.append(shown);
    }
    const QStringList names = namesOf(channels);
    for (ChartChannel &channel : channels) {
        if (names.count(channel.name) > 1)
            channel.name.prepend(backend.findBoard(channel.key.board)->name() + u": "_s);
    }
    return channels;
}

Series ChartChannel::shown(Series series) const
{
    if (series.unit != scale.terminal.unit)
        series.pieces.clear();
    series.unit = scale.shown.unit;
    for (Piece &piece : series.pieces) {
        Figures &figures = piece.figures;
        if (!figures.lowest || !figures.highest || !key.isMeasured())
            continue;
        figures.total = scale.apply(figures.mean().value_or(0)) * double(figures.known.count());
        const std::pair<double, double> ends =
            std::minmax({scale.apply(*figures.lowest), scale.apply(*figures.highest)});
        std::tie(figures.lowest, figures.highest) = ends;
    }
    return series;
}

QString ChartChannel::valueInWords(const Piece *piece) const
{
    if (piece && piece->figures.assumedOn > 0ms && piece->figures.assumedOn == piece->length())
        return Text::tr("on, assumed");
    if (!piece || !piece->figures.lowest || !piece->figures.highest)
        return Text::tr("no value");
    const Figures &figures = piece->figures;
    if (!key.isMeasured() && figures.lowest != figures.highest)
        return useInWords(figures);
    if (!key.isMeasured())
        return figures.highest == 0 ? Text::tr("off") : Text::tr("on");
    const QString lowest = scale.shown.format(*figures.lowest);
    const QString highest = scale.shown.format(*figures.highest);
    return lowest == highest ? lowest
                             : Text::tr("%1 to %2").arg(lowest.section(u' ', 0, 0), highest);
}

QString roughDuration(Millis duration, Millis exactBelow)
{
    using namespace std::chrono;
    if (duration < 1min)
        return formatDuration(duration);
    return formatDuration(duration < exactBelow ? round<seconds>(duration)
                                                : round<minutes>(duration));
}

QString useInWords(const Figures &figures)
{
    if (figures.timeOn() == 0ms && figures.starts == 0)
        return figures.highest ? Text::tr("never on") : Text::tr("no value");
    QString time = Text::tr("on for %1").arg(roughDuration(figures.timeOn()));
    if (figures.assumedOn >= 1min)
        time = Text::tr("%1 (%2 assumed)").arg(time, roughDuration(figures.assumedOn, 0ms));
    return time + u", "_s + Text::tr("%n start(s)", nullptr, figures.starts);
}

Chart chartAround(const ChannelKey &key, const Backend &backend)
{
    Chart chart{.channels = {key}};
    for (const ParsedController &controller : controllersIn(backend.workspace())) {
        Chart own;
        addToChart(controller, own, Chart::mostChannels);
        if (own.channels.contains(key))
            addToChart(controller, chart, Chart::mostChannels);
    }
    return chart;
}

Chart suggestedChart(const Backend &backend)
{
    Chart chart;
    for (const ParsedController &controller : controllersIn(backend.workspace()))
        addToChart(controller, chart, mostSuggested);
    for (const bool needsName : {true, false}) {
        for (const ChannelKind kind : {ChannelKind::AnalogInput, ChannelKind::Relay}) {
            for (const Board *board : backend.boards()) {
                const auto isWanted = [needsName](const Channel &channel) {
                    return !channel.preferences.hidden && !channel.isAbsent
                           && (!needsName || channel.name != channel.defaultName);
                };
                for (const int index : board->state().channelsWhere(kind, isWanted).indices())
                    addToChart({board->id(), {kind, index}}, chart, mostSuggested);
            }
        }
        if (!chart.channels.isEmpty())
            break;
    }
    return chart;
}

} // namespace relaydeck
