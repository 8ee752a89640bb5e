#include "ui/panel/levelspane.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QPainter>
#include <QPainterPath>
#include <QPushButton>

namespace relaydeck {
namespace {

constexpr Millis levelsTrendLength = 6h;
constexpr Millis levelsTrendGrain = 2min;

/// Half a degree, one per cent.
double levelStepOn(const Range &shown)
{
    return shown.unit.startsWith(u'°')
               ? 0.5
               : std::pow(10, std::floor(std::log10(std::abs(shown.span()) / 50)));
}

} // namespace

LevelsPane::LevelsPane(PanelContext &context, const Regulation &regulation)
    : m_context(context),
      m_controller(regulation.controller),
      m_gauge{regulation.gauge.board, *regulation.gauge.channel},
      m_feed(context),
      m_reading(new Label({}, Tone::Plain, Label::Size::Heading)),
      m_levels(new Label({}, Tone::Plain, Label::Size::Strong)),
      m_caption(new Label({}, Tone::Muted, Label::Size::Small)),
      m_tick(context.backend().clock(), [this] { refresh(); })
{
    QFont large = m_reading->font();
    large.setPointSizeF(font().pointSizeF() * 2.7);
    m_reading->setFont(large);
    m_reading->ignoreTextWidth();
    m_levels->setAlignment(Qt::AlignCenter);
    const auto makeButton = [&](const QString &sign, const QString &name, int direction) {
        auto *button = new QPushButton(sign);
        button->setAccessibleName(name);
        button->setFixedSize(lines(2.5 * context.look().zoom()),
                             lines(2.2 * context.look().zoom()));
        connect(button, &QPushButton::clicked, this, [this, direction] { shift(direction); });
        return button;
    };
    auto *row = bare<QHBoxLayout>(nullptr, 0.4);
    row->addWidget(m_reading, 1);
    row->addWidget(makeButton(u"−"_s, tr("Lower the levels"), -1));
    row->addWidget(m_levels);
    row->addWidget(makeButton(u"+"_s, tr("Raise the levels"), 1));
    auto *column = bare<QVBoxLayout>(this, 0);
    column->addLayout(row);
    column->addWidget(m_caption);
    column->addStretch();
    m_caption->ignoreTextWidth();

    connect(&m_feed, &ChartFeed::arrived, this, qOverload<>(&QWidget::update));
    connect(&context.backend(), &Backend::workspaceChanged, this, &LevelsPane::refresh);
    if (const Board *board = context.backend().findBoard(m_gauge.board))
        BoardAccess(context.backend(), *board).follow(m_gauge.channel, this, [this] { refresh(); });
}

std::optional<GaugeLevel> LevelsPane::levels() const
{
    const Workspace &workspace = m_context.backend().workspace();
    const QList<Controller> &controllers = workspace.automation().controllers;
    const auto controller = std::ranges::find(controllers, m_controller, &Controller::id);
    const Result<ParsedController> parsed =
        controller == controllers.end() ? Error() : ParsedController::from(*controller, workspace);
    return parsed && parsed->placeOfLevels() ? std::optional(parsed->levelsIn(workspace.catalog()))
                                             : std::nullopt;
}

void LevelsPane::shift(int direction)
{
    const QList<ChartChannel> gauge = ChartChannel::of({m_gauge}, m_context.backend());
    if (const std::optional<GaugeLevel> now = levels(); now && !gauge.isEmpty())
        m_context.report(m_context.backend().edit(edit::SetLevel{
            .controller = m_controller,
            .level = now->level.toDouble() + direction * levelStepOn(gauge.first().scale.shown),
            .movesBoth = true}));
}

void LevelsPane::refresh()
{
    const Board *board = m_context.backend().findBoard(m_gauge.board);
    const Channel gauge = board ? board->state().channel(m_gauge.channel) : Channel();
    m_reading->display(gauge.isKnown() ? gauge.scale().format(gauge.value) : u"?"_s,
                       gauge.isKnown() ? Tone::Plain : Tone::Muted);
    m_caption->setText(tr("%1, and its last 6 hours").arg(gauge.name));
    if (const std::optional<GaugeLevel> now = levels()) {
        const auto [low, high] =
            now->isAbove ? std::pair(now->until, now->level) : std::pair(now->level, now->until);
        const QString side = now->isAbove ? tr("above %1 %2") : tr("below %1 %2");
        m_levels->setText(now->until.isEmpty() ? side.arg(now->level, now->unit)
                                               : tr("%1 to %2 %3").arg(low, high, now->unit));
    }
    if (isVisible())
        m_tick.start(levelsTrendGrain);
    update();
}

void LevelsPane::paintEvent(QPaintEvent * /*event*/)
{
    const qint64 now = m_context.backend().clock().wallTime().toMSecsSinceEpoch();
    const TimeSpan span{now - levelsTrendLength.count(), now};
    const QList<ChartChannel> gauge = ChartChannel::of({m_gauge}, m_context.backend());
    const Series series = m_feed.read(gauge, span, levelsTrendGrain).value(0);
    const Figures figures = series.figures();
    if (!figures.lowest || !figures.highest)
        return;
    const QRectF area =
        QRectF(rect()).adjusted(1, m_caption->geometry().bottom() + lines(0.3), -1, -lines(0.1));
    // Noise is not stretched to look like a trend.
    const double height =
        std::max(*figures.highest - *figures.lowest, 20 * gauge.first().scale.shown.step());
    const auto placeOf = [&](qint64 time, double value) {
        return QPointF(
            area.left() + area.width() * double(time - span.from) / double(span.to - span.from),
            area.center().y()
                - area.height() * (value - (*figures.lowest + *figures.highest) / 2) / height);
    };
    QPainterPath line;
    for (bool isDrawing = false; const Piece &piece : series.pieces) {
        const std::optional<double> mean = piece.figures.mean();
        if (mean && !isDrawing)
            line.moveTo(placeOf(piece.from, *mean));
        if (mean)
            line.lineTo(placeOf((piece.from + piece.to) / 2, *mean));
        isDrawing = mean.has_value();
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.strokePath(line, QPen(colorOf(Tone::Accent, palette()), 1.6));
}

} // namespace relaydeck
