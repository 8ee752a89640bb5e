#include "ui/panel/blindtile.h"

#include "ui/dialogs/blinddialog.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <QPushButton>

namespace relaydeck {
namespace {

constexpr int blindStep = 5;

} // namespace

BlindTile::BlindTile(PanelContext &context, Blind blind)
    : Tile(context, {{PageItem::Kind::Blind, blind.id}, true}, tr("More for %1").arg(blind.name)),
      m_blind(std::move(blind)),
      m_words(new Label({}, Tone::Muted, Label::Size::Small)),
      m_bar(new QWidget),
      m_tick(context.backend().clock(), [this] { refresh(); })
{
    m_words->ignoreTextWidth();
    m_words->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    titleRow().addWidget(new Label(m_blind.name, Tone::Plain, Label::Size::Strong));
    titleRow().addWidget(m_words, 1);
    m_bar->setAccessibleName(tr("Position of %1").arg(m_blind.name));
    m_bar->setToolTip(tr("Click for a position: open is on the left. Keys: + and −"));
    m_bar->setMinimumHeight(context.look().isWall ? lines(fingerLines) : lines(1.9));
    m_bar->setFocusPolicy(Qt::TabFocus);
    m_bar->setCursor(Qt::PointingHandCursor);
    m_bar->installEventFilter(this);
    auto *buttons = bare<QHBoxLayout>(nullptr, 0.4);
    using Target = std::optional<int>;
    for (const auto &[glyph, label, target] : {std::tuple(Glyph::Up, tr("Up"), Target(0)),
                                               {Glyph::Stop, tr("Stop"), Target()},
                                               {Glyph::Down, tr("Down"), Target(100)}}) {
        auto *button = new QPushButton(ownIcon(glyph), label);
        button->setAccessibleName(u"%1 %2"_s.arg(m_blind.name, label));
        button->setMinimumHeight(zoomed(2));
        connect(button, &QPushButton::clicked, this, [this, own = target] { move(own); });
        buttons->addWidget(button);
    }
    column().addWidget(m_bar, 1);
    column().addLayout(buttons);
    connect(&context.backend(), &Backend::statusChanged, this, &BlindTile::refresh);
    refresh();
}

void BlindTile::move(std::optional<int> target)
{
    context().report(context().backend().execute(command::Move{m_blind.id, target}));
}

void BlindTile::refresh()
{
    const Backend &backend = context().backend();
    const BlindState state =
        backend.disconnection() ? BlindState() : backend.status().blinds.value(m_blind.id);
    const Instant now = backend.clock().now();
    m_words->display(state.inWords(now, m_blind.travel), state.run ? Tone::Accent : Tone::Muted);
    m_bar->setAccessibleDescription(m_words->text());
    if (const auto position = state.positionAt(now, m_blind.travel);
        std::exchange(m_position, position) != position)
        m_bar->update();
    if (state.run)
        m_tick.start(200ms);
}

void BlindTile::paintBar() const
{
    QPainter painter(m_bar);
    const double thickness = zoomed(0.45);
    QRectF bar(0, (m_bar->height() - thickness) / 2, m_bar->width(), thickness);
    const QColor accent = colorOf(Tone::Accent, palette());
    if (!m_position)
        return drawBox(
            painter, bar, Qt::NoBrush,
            QPen(m_bar->hasFocus() ? accent : colorOf(Tone::Muted, palette()), 1, Qt::DashLine),
            thickness / 2);
    drawBox(painter, bar, colorOf(Tone::Line, palette()),
            m_bar->hasFocus() ? QPen(accent) : QPen(Qt::NoPen), thickness / 2);
    bar.setWidth(std::max(thickness, bar.width() * *m_position / 100));
    drawBox(painter, bar, accent, Qt::NoPen, thickness / 2);
}

bool BlindTile::eventFilter(QObject * /*bar*/, QEvent *event)
{
    const auto moveNear = [this](double share) {
        move(std::clamp(qRound(share / blindStep) * blindStep, 0, 100));
    };
    if (event->type() == QEvent::Paint) {
        paintBar();
    } else if (event->type() == QEvent::MouseButtonRelease) {
        const auto *click = static_cast<QMouseEvent *>(event);
        if (click->button() == Qt::LeftButton
            && m_bar->rect().contains(click->position().toPoint()))
            moveNear(100 * click->position().x() / m_bar->width());
    } else if (event->type() == QEvent::KeyPress) {
        const auto *key = static_cast<QKeyEvent *>(event);
        if ((key->key() == Qt::Key_Plus || key->key() == Qt::Key_Minus) && !key->isAutoRepeat())
            moveNear(m_position.value_or(50) + (key->key() == Qt::Key_Plus ? 2 : -2) * blindStep);
    }
    return event->type() == QEvent::MouseButtonPress
           && static_cast<QMouseEvent *>(event)->button() == Qt::LeftButton;
}

void BlindTile::fillMenu(QMenu &menu, QMenu & /*setUp*/)
{
    menu.addAction(menuIcon(Glyph::Edit), tr("&Change the blind…"), this,
                   [this] { editBlind(window(), context().backend(), m_blind); });
    menu.addAction(menuIcon(Glyph::Remove), tr("&Delete the blind…"), this, [this] {
        confirmEdit(window(), context().backend(), edit::RemoveBlind{m_blind.name},
                    tr("Delete the blind \"%1\"? Its two relays are then no longer interlocked.")
                        .arg(m_blind.name),
                    tr("Delete"));
    });
}

} // namespace relaydeck
