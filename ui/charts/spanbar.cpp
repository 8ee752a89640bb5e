#include "ui/charts/spanbar.h"

#include "ui/dialogs/formdialog.h"
#include "ui/widgets/card.h"
#include "ui/widgets/toolbutton.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QDateTimeEdit>

namespace relaydeck {
namespace {

constexpr auto presetLengths = std::to_array<Millis>({2min, 1h, 24h, 7 * 24h, 30 * 24h, 365 * 24h});

} // namespace

SpanBar::SpanBar(ChartView &view, QWidget &presets)
    : m_view(view),
      m_presets(new QButtonGroup(this)),
      m_dates(makeToolButton({}, this, [this] { askForDates(); })),
      m_later(makeIconButton(Glyph::Next, tr("Later"), this, [this] { step(1); }))
{
    auto *row = bare<QHBoxLayout>(this, 0);
    auto *lengths = bare<QHBoxLayout>(&presets, 0);
    m_presets->setExclusive(false);
    for (const QString &name :
         {tr("Live"), tr("Hour"), tr("Day"), tr("Week"), tr("Month"), tr("Year")}) {
        const int place = static_cast<int>(m_presets->buttons().size());
        QToolButton *button = makeToolButton(
            name, this, [this, place] { m_view.follow(presetLengths.at(std::size_t(place))); });
        button->setCheckable(true);
        m_presets->addButton(button, place);
        lengths->addWidget(button);
    }
    m_dates->setToolTip(tr("Choose any dates"));
    m_dates->setAccessibleDescription(m_dates->toolTip());
    m_dates->setAutoRaise(false);
    m_dates->setToolButtonStyle(Qt::ToolButtonTextOnly);
    m_dates->setFixedWidth(fontMetrics().horizontalAdvance(u"28 May 00:00 to 28 May 00:00"_s)
                           + lines(1.5));
    row->addWidget(makeIconButton(Glyph::Previous, tr("Earlier"), this, [this] { step(-1); }));
    row->addWidget(m_dates);
    row->addWidget(m_later);
    connect(&view, &ChartView::redrawn, this, &SpanBar::refresh);
}

void SpanBar::step(int direction)
{
    const TimeSpan span = m_view.span();
    const qint64 shift = direction * span.length().count();
    m_view.setSpan({span.from + shift, span.to + shift});
}

// The fields hold the station's times of day as if they were UTC, which has every one of them.
void SpanBar::askForDates()
{
    auto *dialog = new FormDialog(this, tr("Dates of the chart"), tr("Show"));
    const QTimeZone zone = m_view.content().zone;
    const auto addField = [dialog, zone](const QString &label, qint64 time) {
        const QDateTime shown = QDateTime::fromMSecsSinceEpoch(time, zone);
        auto *field = new QDateTimeEdit(utcFromMillis(time + qint64(shown.offsetFromUtc()) * 1000));
        field->setDisplayFormat(u"yyyy-MM-dd HH:mm"_s);
        field->setCalendarPopup(true);
        dialog->addField(label, field);
        return [field, zone] {
            return QDateTime(field->date(), {field->time().hour(), field->time().minute()}, zone)
                .toMSecsSinceEpoch();
        };
    };
    const auto from = addField(tr("&From"), m_view.span().from);
    const auto to = addField(tr("&To"), m_view.span().to);
    dialog->setAction([this, from, to]() -> Outcome {
        if (to() <= from())
            return Error::badInput(tr("The end must be after the start."));
        m_view.setSpan({from(), to()});
        return Done();
    });
    dialog->open();
}

void SpanBar::refresh()
{
    const TimeSpan span = m_view.content().span;
    for (QAbstractButton *button : m_presets->buttons())
        button->setChecked(presetLengths.at(std::size_t(m_presets->id(button))) == span.length());
    m_dates->setText(m_view.datesOf(span));
    m_later->setEnabled(!m_view.follows());
}

} // namespace relaydeck
