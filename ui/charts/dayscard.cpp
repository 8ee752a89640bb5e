#include "ui/charts/dayscard.h"

#include "app/record/eventtables.h"
#include "ui/charts/plotting.h"
#include "ui/widgets/label.h"

namespace relaydeck {
namespace {

constexpr int fewestBars = 7;
constexpr Millis barsRefreshInterval = 10s;

QDate dateAt(qint64 time, const QTimeZone &zone)
{
    return QDateTime::fromMSecsSinceEpoch(time, zone).date();
}

} // namespace

DaysCard::DaysCard(PanelContext &context, ChartView &view)
    : m_context(context),
      m_view(view),
      m_choice(new QComboBox),
      m_dates(new Label({}, Tone::Muted)),
      m_bars(new QWidget),
      m_plot(makePlotIn(*m_bars))
{
    nameControl(*m_choice, tr("Time on of"));
    m_choice->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_choice->setMinimumContentsLength(8);
    m_dates->ignoreTextWidth();
    m_bars->setAccessibleName(tr("Time on each day"));
    m_bars->installEventFilter(this);
    new Painting(m_plot, u"axes"_s, std::bind_front(&DaysCard::paintFigures, this));
    auto *header = bare<QHBoxLayout>();
    header->addWidget(new Label(tr("Time on each day"), Tone::Plain, Label::Size::Strong));
    header->addWidget(m_dates, 1);
    header->addWidget(m_choice);
    auto *column = bare<QVBoxLayout>(this, 0.1);
    column->addLayout(header);
    column->addWidget(m_bars, 1);

    connect(&view, &ChartView::redrawn, this, &DaysCard::followChart);
    connect(m_choice, &QComboBox::activated, this, &DaysCard::ask);
}

TimeSpan DaysCard::days() const
{
    const ChartContent &content = m_view.content();
    const QDate end = dateAt(content.span.to - 1, content.zone).addDays(1);
    const QDate first = std::min(dateAt(content.span.from, content.zone), end.addDays(-fewestBars));
    return {first.startOfDay(content.zone).toMSecsSinceEpoch(),
            end.startOfDay(content.zone).toMSecsSinceEpoch()};
}

void DaysCard::followChart()
{
    int row = 0;
    for (const ChartChannel &channel : m_view.content().channels) {
        if (channel.key.isMeasured())
            continue;
        if (row == m_choice->count())
            m_choice->addItem({});
        m_choice->setItemText(row, channel.name);
        m_choice->setItemData(row++, channel.key.toText());
    }
    while (m_choice->count() > row)
        m_choice->removeItem(row);
    setVisible(row > 0);
    if (m_view.isUpToDate())
        ask();
}

void DaysCard::ask()
{
    const ChartContent &content = m_view.content();
    const auto chosen = std::ranges::find(content.channels, m_choice->currentData().toString(),
                                          [](const ChartChannel &one) { return one.key.toText(); });
    if (chosen == content.channels.end() || m_isAsking)
        return;
    const ChartQuery query{{chosen->key}, days().from, days().to, 24h};
    const Instant now = m_context.backend().clock().now();
    if (query == m_asked && now < m_askAgainAt)
        return;
    m_isAsking = true;
    m_asked = query;
    m_askAgainAt = now + barsRefreshInterval;
    m_context.backend()
        .ask(request::ReadChart{query})
        .then(this, [this](const Result<ChartData> &data) {
            m_isAsking = false;
            m_timeOn.clear();
            if (data && data->trouble.isEmpty()) {
                for (const RelayDay &day :
                     relayDaysOf(data->series, m_view.content().zone, Catalog()))
                    m_timeOn[day.date] = day.use.timeOn;
            }
            draw();
            ask();
        });
}

void DaysCard::draw()
{
    const ChartContent &content = m_view.content();
    const auto chosen =
        std::ranges::find(content.channels, m_asked.channels.value(0), &ChartChannel::key);
    if (chosen == content.channels.end())
        return;
    const QDate first = dateAt(m_asked.from, content.zone);
    const QDate last = dateAt(m_asked.to - 1, content.zone);
    const Millis most = m_timeOn.isEmpty() ? 0ms : std::ranges::max(m_timeOn);
    const Millis unit = most >= 2h ? 1h : 1min;
    m_plot->setBackground(palette().color(QPalette::Base));
    m_plot->clearPlottables();
    auto *bars = new QCPBars(m_plot->xAxis, m_plot->yAxis);
    bars->setPen(Qt::NoPen);
    bars->setBrush(content.colorAt(chosen - content.channels.begin()));
    QStringList words;
    for (const auto &[day, time] : m_timeOn.asKeyValueRange()) {
        bars->addData(double(day.toJulianDay()), double(time.count()) / double(unit.count()));
        words.append(dayInWords(day));
    }
    m_bars->setAccessibleDescription(words.join(u", "));
    scaleAxis(*m_plot->yAxis,
              {0, std::max(1.0, 1.15 * double(most.count()) / double(unit.count()))}, 3,
              unit == 1h ? tr("h") : tr("min"), true);

    const qint64 count = first.daysTo(last) + 1;
    const qint64 every = 1 + count * lines(2.2) / std::max(m_bars->width() - lines(3), 1);
    QMap<double, QString> labels;
    for (QDate day = last; day >= first; day = day.addDays(-every))
        labels[double(day.toJulianDay())] =
            QLocale().toString(day, every == 1 ? u"ddd\nd" : u"d\nMMM");
    m_plot->xAxis->setRange(double(first.toJulianDay()) - 0.6, double(last.toJulianDay()) + 0.6);
    labelAxis(*m_plot->xAxis, labels, false);
    m_plot->axisRect()->setMinimumMargins({0, lines(0.6), lines(0.5), 0});
    m_plot->replot(QCustomPlot::rpQueuedReplot);
}

// Above each bar, where there is room.
void DaysCard::paintFigures(QPainter &painter) const
{
    const double pitch = m_plot->xAxis->coordToPixel(1) - m_plot->xAxis->coordToPixel(0);
    const auto *bars = qobject_cast<QCPBars *>(m_plot->plottable());
    if (!bars || pitch < lines(1.7))
        return;
    painter.setPen(colorOf(Tone::Plain, palette()));
    for (int bar = 0; const Millis time : m_timeOn) {
        const qint64 minutes = std::chrono::round<std::chrono::minutes>(time).count();
        QString text = tr("%1 h %2").arg(minutes / 60).arg(minutes % 60, 2, 10, QChar(u'0'));
        if (minutes < 60)
            text = time < 1min
                       ? tr("%1 s").arg(std::chrono::ceil<std::chrono::seconds>(time).count())
                       : tr("%1 min").arg(minutes);
        if (minutes >= 60 && pitch < painter.fontMetrics().horizontalAdvance(u" 00 h 00"_s))
            text = QLocale().toString(double(minutes) / 60, 'f', 1);
        const QPointF top = bars->dataPixelPosition(bar++);
        painter.drawText(QRectF(top.x() - pitch, top.y() - lines(2), 2 * pitch, lines(2)),
                         Qt::AlignHCenter | Qt::AlignBottom, time == 0ms ? u"0"_s : text);
    }
}

QString DaysCard::dayInWords(QDate day) const
{
    return u"%1: %2"_s.arg(QLocale().toString(day, u"ddd d MMM"),
                           m_timeOn.contains(day) ? roughDuration(m_timeOn[day]) : tr("not known"));
}

bool DaysCard::eventFilter(QObject * /*bars*/, QEvent *event)
{
    if (event->type() == QEvent::MouseMove) {
        const double x = static_cast<QMouseEvent *>(event)->position().x();
        m_dates->setText(
            dayInWords(QDate::fromJulianDay(qRound64(m_plot->xAxis->pixelToCoord(x)))));
    } else if (event->type() == QEvent::Leave) {
        m_dates->clear();
    } else if (event->type() == QEvent::Resize || event->type() == QEvent::PaletteChange) {
        draw();
    }
    return false;
}

} // namespace relaydeck
