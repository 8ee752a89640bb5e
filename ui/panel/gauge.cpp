#include "ui/panel/gauge.h"

#include "app/core/duration.h"
#include "app/core/volts.h"
#include "ui/dialogs/formdialog.h"
#include "ui/panel/channelfooter.h"
#include "ui/panel/morebutton.h"
#include "ui/panel/namelabel.h"

#include <QBoxLayout>
#include <QFormLayout>
#include <QLineEdit>
#include <QMenu>
#include <QPainter>

namespace relaydeck {
namespace {

constexpr double startAngle = 215;
constexpr double sweep = 250;
constexpr int tickCount = 10;

} // namespace

Gauge::Gauge(const BoardAccess &board, int index)
    : m_board(board), m_id{ChannelKind::AnalogInput, index}
{
    auto *name = new NameLabel(board, m_id);
    auto *more = new MoreButton(
        tr("More for analog input %1").arg(numberOf(index)), [this, name](QMenu &menu) {
            menu.addAction(tr("&Scale and unit…"), this, &Gauge::editScale);
            menu.addAction(tr("Forget the &minimum and maximum"), this, [this] {
                m_board.backend().ask(request::ForgetExtremes{m_board.id(), m_id});
            });
            menu.addAction(tr("&Rename"), name, &NameLabel::edit);
        });
    auto *top = bare<QHBoxLayout>();
    top->addWidget(name, 1);
    top->addWidget(more);
    auto *column = bare<QVBoxLayout>(this);
    column->addLayout(top);
    column->addStretch();
    column->addWidget(new ChannelFooter(board, m_id));

    board.follow(m_id, this, [this] {
        setAccessibleName(u"%1: %2"_s.arg(channel().name, valueText()));
        update();
    });
}

QSize Gauge::sizeHint() const
{
    return {lines(9), lines(10)};
}

QString Gauge::valueText() const
{
    return channel().certainty == Certainty::Unknown
               ? u"?"_s
               : channel().preferences.scale.format(channel().value);
}

void Gauge::paintEvent(QPaintEvent *event)
{
    Card::paintEvent(event);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double radius = lines(3);
    const QPointF centre(width() / 2.0, lines(2.2) + radius);
    const QRectF circle(centre - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius));
    const auto shareOf = [](double volts) { return std::clamp(volts / fullScaleVolts, 0.0, 1.0); };
    const auto at = [&](double share, double distance) {
        return centre + QLineF::fromPolar(distance, startAngle - share * sweep).p2();
    };
    const auto arc = [&](double share, Tone tone) {
        painter.setPen(QPen(colorOf(tone, palette()), lines(0.45), Qt::SolidLine, Qt::RoundCap));
        painter.drawArc(circle, qRound(startAngle * 16), -std::max(1, qRound(share * sweep * 16)));
    };
    arc(1, Tone::Line);
    if (channel().certainty != Certainty::Unknown)
        arc(shareOf(channel().value), channel().isKnown() ? Tone::Accent : Tone::Muted);

    painter.setPen(colorOf(Tone::Muted, palette()));
    for (int tick = 0; tick <= tickCount; ++tick)
        painter.drawLine(at(double(tick) / tickCount, radius * 0.85),
                         at(double(tick) / tickCount, radius * 0.79));
    if (const auto &extremes = channel().extremes) {
        for (const double volts : {extremes->first, extremes->second})
            painter.drawLine(at(shareOf(volts), radius * 1.1), at(shareOf(volts), radius * 1.2));
    }

    const auto write = [&](QPointF middle, const QString &text, double size, Tone tone,
                           double room) {
        QFont styled = font();
        styled.setPointSizeF(styled.pointSizeF() * size);
        styled.setWeight(size > 1 ? QFont::DemiBold : QFont::Normal);
        painter.setFont(styled);
        painter.setPen(colorOf(tone, palette()));
        painter.drawText(QRectF(middle - QPointF(room / 2, lines(1)), QSizeF(room, lines(2))),
                         Qt::AlignCenter,
                         painter.fontMetrics().elidedText(text, Qt::ElideRight, qRound(room)));
    };
    const Scale &scale = channel().preferences.scale;
    const Tone tone = channel().isKnown() ? Tone::Plain : Tone::Muted;
    if (constexpr int longestLine = 8; valueText().size() <= longestLine) {
        write(centre, valueText(), valueText().size() == longestLine ? 1.01 : 1.15, tone,
              1.7 * radius);
    } else {
        write(centre - QPointF(0, lines(0.3)), valueText().section(u' ', 0, 0), 1.15, tone,
              1.7 * radius);
        write(centre + QPointF(0, lines(0.8)), scale.unit, 0.88, tone, 1.5 * radius);
    }
    write(at(0, radius) + QPointF(0, lines(0.8)), QString::number(scale.low), 0.8, Tone::Muted,
          radius);
    write(at(1, radius) + QPointF(0, lines(0.8)), QString::number(scale.high), 0.8, Tone::Muted,
          radius);
}

void Gauge::editScale()
{
    auto *dialog = new FormDialog(this, tr("Scale of %1").arg(channel().name), tr("Set"));
    const Scale &scale = channel().preferences.scale;
    auto *low = new QLineEdit(QString::number(scale.low));
    auto *high = new QLineEdit(QString::number(scale.high));
    auto *unit = new QLineEdit(scale.unit);
    unit->setMaxLength(Scale::longestUnit);
    dialog->addField(tr("&0 V stands for"), low);
    dialog->addField(tr("&10 V stands for"), high);
    dialog->addField(tr("&Unit"), unit);
    dialog->setAction([=, this]() -> Reply {
        const std::optional<double> from = parseSignedDecimal(low->text());
        const std::optional<double> to = parseSignedDecimal(high->text());
        if (!from || !to || *from == *to)
            return Reply::ready(
                Error::badInput(tr("Give two different numbers, such as 0 and 100.")));
        ChannelPreferences preferences = channel().preferences;
        preferences.scale = {*from, *to, unit->text().simplified()};
        return m_board.setPreferences(m_id, preferences);
    });
    dialog->open();
}

} // namespace relaydeck
