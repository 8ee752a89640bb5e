#include "ui/charts/chartexport.h"

#include "app/core/background.h"
#include "app/platform/replacefile.h"
#include "app/record/eventtables.h"
#include "ui/dialogs/files.h"

#include <QBuffer>

namespace relaydeck {
namespace {

QString exportNameOf(const ChartView &view, const QString &ending)
{
    const QString name = view.chart().name.isEmpty() ? Text::tr("chart") : view.chart().name;
    return QString(name).replace(u'/', u' ') + ending;
}

void saveExport(PanelContext &context, const QString &path,
                const std::function<QByteArray()> &bytes)
{
    inBackground<Outcome>([path, bytes] {
        return replaceFile(path, bytes(), Backup::None);
    }).then(&context, [&context, path](const Outcome &saved) {
        if (saved)
            emit context.noted(Text::tr("Saved to %1").arg(path));
        else
            emit context.failed(saved.error().message);
    });
}

void exportCsv(PanelContext &context, ChartView &view, const ChartQuery &query,
               const QString &suggestion, const std::function<QString(QList<Series>)> &format)
{
    if (query.channels.isEmpty())
        return emit context.failed(Text::tr("The chart has no channel to export."));
    chooseFileToSave(
        &view, Text::tr("Export as CSV"), suggestion,
        [&context, query, format](const QString &path) {
            context.backend()
                .ask(request::ReadChart{query})
                .then(&context, [&context, path, format](const Result<ChartData> &data) {
                    if (!data || !data->trouble.isEmpty())
                        return emit context.failed(data ? data->trouble : data.error().message);
                    saveExport(context, path, [format, series = data->series] {
                        return format(series).toUtf8() + '\n';
                    });
                });
        });
}

} // namespace

void exportPicture(PanelContext &context, ChartView &view)
{
    const QImage image =
        view.picture(view.chart().name.isEmpty() ? Text::tr("Chart") : view.chart().name);
    chooseFileToSave(&view, Text::tr("Save a picture"), exportNameOf(view, u".png"_s),
                     [&context, image](const QString &path) {
                         saveExport(context, path, [image] {
                             QBuffer png;
                             image.save(&png, "PNG");
                             return png.data();
                         });
                     });
}

void exportValues(PanelContext &context, ChartView &view)
{
    const ChartContent &content = view.content();
    ChartQuery query{.from = content.span.from, .to = content.span.to};
    QStringList headings;
    for (const ChartChannel &channel : content.channels) {
        query.channels.append(channel.key);
        headings.append(channel.key.isMeasured()
                            ? u"%1 (%2)"_s.arg(channel.name, channel.scale.shown.unit)
                            : channel.name);
    }
    exportCsv(context, view, query, exportNameOf(view, u".csv"_s),
              [channels = content.channels, zone = content.zone, headings](QList<Series> series) {
                  for (qsizetype place = 0; place < series.size(); ++place)
                      series[place] = channels.value(place).shown(series[place]);
                  return seriesCsv(series, headings, zone);
              });
}

void exportDays(PanelContext &context, ChartView &view, TimeSpan days)
{
    ChartQuery query{view.chart().channels, days.from, days.to, 24h};
    query.channels.removeIf([](const ChannelKey &key) { return key.isMeasured(); });
    exportCsv(context, view, query, exportNameOf(view, Text::tr(" by day.csv")),
              [zone = view.content().zone,
               workspace = context.backend().workspace()](const QList<Series> &series) {
                  return relayDaysCsv(relayDaysOf(series, zone, workspace.catalog()));
              });
}

} // namespace relaydeck
