#include "ui/window/sidebar.h"

#include "app/backend/backend.h"
#include "ui/panel/boardheader.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QPainter>
#include <QStyledItemDelegate>

namespace relaydeck {
namespace {

enum Role { CaptionRole = Qt::UserRole, LinkRole, BadgeRole };

class Delegate final : public QStyledItemDelegate
{
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem & /*option*/, const QModelIndex &index) const override
    {
        return {0, lines(index.data(LinkRole).isValid() ? 3.1 : 2.4)};
    }

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override
    {
        const QPalette &palette = option.palette;
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        const QColor accent = colorOf(Tone::Accent, palette);
        QRect area = option.rect.adjusted(lines(0.45), lines(0.15), -lines(0.45), -lines(0.15));
        if (selected) {
            const bool focused =
                option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange);
            drawBox(*painter, area, mixed(palette.color(QPalette::Base), accent, 0.14F),
                    focused ? QPen(accent) : QPen(Qt::NoPen), lines(0.4));
        }
        area.adjust(lines(0.6), lines(0.3), -lines(0.3), -lines(0.3));
        const auto write = [&](const QString &text, const QFont &font, const QColor &color,
                               Qt::Alignment place) {
            painter->setFont(font);
            painter->setPen(color);
            painter->drawText(area, static_cast<int>(place),
                              QFontMetrics(font).elidedText(text, Qt::ElideRight, area.width()));
        };
        QFont font = option.font;
        font.setWeight(selected ? QFont::DemiBold : QFont::Normal);
        if (const int count = index.data(BadgeRole).toInt(); count > 0) {
            const QRectF badge(area.right() - lines(1.8), area.center().y() - lines(0.55),
                               lines(1.6), lines(1.15));
            drawBox(*painter, badge, colorOf(Tone::Warning, palette), Qt::NoPen,
                    badge.height() / 2);
            painter->setFont(Label::fontFor(Label::Size::Small));
            painter->setPen(palette.color(QPalette::Base));
            painter->drawText(badge, Qt::AlignCenter,
                              count > 99 ? u"99+"_s : QString::number(count));
        }
        if (!index.data(LinkRole).isValid())
            return write(index.data().toString(), font,
                         selected ? accent : colorOf(Tone::Plain, palette), Qt::AlignVCenter);

        const auto link = static_cast<LinkState>(index.data(LinkRole).toInt());
        const QColor color = colorOf(toneOf(link), palette);
        const QRectF dot(area.x(), area.center().y() - lines(0.35), lines(0.75), lines(0.75));
        drawBox(*painter, dot, link == LinkState::Online ? QBrush(color) : QBrush(), QPen(color, 2),
                dot.height() / 2);
        area.adjust(lines(1.25), 0, 0, 0);
        write(index.data().toString(), font, colorOf(Tone::Plain, palette), Qt::AlignTop);
        font = option.font;
        font.setPointSizeF(font.pointSizeF() * 0.88);
        write(index.data(CaptionRole).toString(), font, colorOf(Tone::Muted, palette),
              Qt::AlignBottom);
    }
};

} // namespace

Sidebar::Sidebar(Backend &backend, bool hasAutomation) : m_backend(backend)
{
    setAccessibleName(tr("Boards"));
    setFrameShape(QFrame::NoFrame);
    setFixedWidth(lines(13.5));
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setItemDelegate(new Delegate(this));
    setSpacing(1);
    addItem(tr("Overview"));
    if (hasAutomation) {
        m_automation = new QListWidgetItem(tr("Automation"), this);
        m_boards.append(nullptr);
        const auto showBroken = [this] {
            const qsizetype count = m_backend.status().brokenRules.size();
            m_automation->setData(BadgeRole, count);
            m_automation->setToolTip(count > 0 ? tr("Rules that cannot run: %1").arg(count)
                                               : QString());
            m_automation->setData(Qt::AccessibleDescriptionRole, m_automation->toolTip());
        };
        connect(&backend, &Backend::statusChanged, this, showBroken);
        showBroken();
    }
    setCurrentRow(0);

    connect(this, &QListWidget::currentRowChanged, this, [this] {
        m_wanted = currentBoard() ? currentBoard()->id() : QString();
        emit chosen(currentBoard());
    });
    connect(&backend, &Backend::boardAdded, this, &Sidebar::refill);
    connect(&backend, &Backend::boardRemoved, this, &Sidebar::refill);
    refill();
}

void Sidebar::refill()
{
    const QList<Board *> &boards = m_backend.boards();
    const qsizetype pages = m_boards.count(nullptr);
    if (std::ranges::equal(boards, m_boards.mid(pages)))
        return;
    QSignalBlocker rowsShift(this);
    bool keepsAutomation = showsAutomation();
    while (count() > pages) {
        m_boards.takeLast()->state().disconnect(this);
        delete takeItem(count() - 1);
    }
    for (Board *board : boards) {
        add(board);
        // A new board is shown. A lone one needs no overview.
        if (!m_seen.contains(board->id()) && (!board->isGuest() || m_seen.isEmpty())) {
            m_wanted = boards.size() == 1 ? board->id() : QString();
            keepsAutomation = false;
        }
        m_seen.insert(board->id());
    }
    keepsAutomation ? chooseAutomation() : choose(m_backend.findBoard(m_wanted));
    rowsShift.unblock();
    emit chosen(currentBoard());
}

void Sidebar::add(Board *board)
{
    m_boards.append(board);
    auto *item = new QListWidgetItem(this);
    const auto refresh = [board, item] {
        const QString caption =
            u"%1 · %2"_s.arg(wordsFor(board->state().link()), board->type().shortName);
        item->setText(board->name());
        item->setData(CaptionRole, caption);
        item->setData(Qt::AccessibleDescriptionRole, caption);
        item->setData(LinkRole, static_cast<int>(board->state().link()));
        item->setToolTip(plainToolTip(board->name() + u'\n' + board->summary()));
    };
    connect(&board->state(), &BoardState::conditionChanged, this, refresh);
    refresh();
}

} // namespace relaydeck
