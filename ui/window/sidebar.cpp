#include "ui/window/sidebar.h"

#include "app/backend/backend.h"
#include "ui/panel/boardheader.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"
#include "ui/window/usersettings.h"

#include <QPainter>
#include <QStyledItemDelegate>

namespace relaydeck {
namespace {

enum Role { CaptionRole = Qt::UserRole, LinkRole, BadgeRole, AlarmRole, HeadingRole };

constexpr double headingHeight = 1.6;

QString captionOf(const Board &board, LinkState link)
{
    return u"%1 · %2"_s.arg(wordsFor(link), board.type().shortName);
}

/// Empty if none is.
QString gaugeInAlarmOn(const BoardState &state)
{
    const QList<int> gauges =
        state
            .channelsWhere(
                ChannelKind::AnalogInput,
                [](const Channel &input) { return input.isKnown() && input.band == Band::Alarm; })
            .indices();
    return gauges.isEmpty() ? QString()
                            : state.channel({ChannelKind::AnalogInput, gauges.first()}).name;
}

class Delegate final : public QStyledItemDelegate
{
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem & /*option*/, const QModelIndex &index) const override
    {
        return {0, lines((index.data(LinkRole).isValid() ? 2.9 : 2)
                         + (index.data(HeadingRole).isValid() ? headingHeight : 0))};
    }

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override
    {
        const QPalette &palette = option.palette;
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        const QColor accent = colorOf(Tone::Accent, palette);
        QRect area = option.rect.adjusted(lines(0.45), lines(0.15), -lines(0.45), -lines(0.15));
        if (const QVariant heading = index.data(HeadingRole); heading.isValid()) {
            painter->setFont(Label::fontFor(Label::Size::Small));
            painter->setPen(colorOf(Tone::Muted, palette));
            painter->drawText(area.left() + lines(0.4), area.top() + lines(headingHeight - 0.4),
                              heading.toString());
            area.adjust(0, lines(headingHeight), 0, 0);
        }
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
        if (!index.data(LinkRole).isValid()) {
            index.data(Qt::DecorationRole)
                .value<QIcon>()
                .paint(painter, {area.x() - lines(0.2), area.center().y() - lines(0.5), lines(1.15),
                                 lines(1.15)});
            area.adjust(lines(1.25), 0, 0, 0);
            return write(index.data().toString(), font,
                         selected ? accent : colorOf(Tone::Plain, palette), Qt::AlignVCenter);
        }

        const auto link = static_cast<LinkState>(index.data(LinkRole).toInt());
        const bool hasAlarm = index.data(AlarmRole).toBool();
        const QColor color = colorOf(hasAlarm ? Tone::Danger : toneOf(link), palette);
        const QRectF dot(area.x(), area.center().y() - lines(0.35), lines(0.75), lines(0.75));
        drawBox(*painter, dot, link == LinkState::Online ? QBrush(color) : QBrush(), QPen(color, 2),
                dot.height() / 2);
        area.adjust(lines(1.25), 0, 0, 0);
        write(index.data().toString(), font, colorOf(Tone::Plain, palette), Qt::AlignTop);
        font = option.font;
        font.setPointSizeF(font.pointSizeF() * 0.88);
        write(index.data(CaptionRole).toString(), font,
              hasAlarm ? color : colorOf(Tone::Muted, palette), Qt::AlignBottom);
    }
};

} // namespace

Sidebar::Sidebar(Backend &backend, bool isLone) : m_backend(backend)
{
    setAccessibleName(tr("Pages"));
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(ScrollPerPixel);
    setItemDelegate(new Delegate(this));
    setSpacing(1);

    addPage({Page::Kind::Charts}, tr("Charts"), Glyph::Timeline)->setData(HeadingRole, tr("Watch"));
    addPage({Page::Kind::Alarms}, tr("Alarms"), Glyph::Alarm);
    if (!isLone) {
        QListWidgetItem *automation =
            addPage({Page::Kind::Automation}, tr("Automation"), Glyph::Automation);
        const auto showBroken = [this, automation] {
            const int count = static_cast<int>(m_backend.status().brokenRules.size());
            automation->setData(BadgeRole, count);
            automation->setToolTip(count > 0 ? tr("%n rule(s) cannot run", nullptr, count)
                                             : QString());
            automation->setData(Qt::AccessibleDescriptionRole, automation->toolTip());
        };
        connect(&backend, &Backend::statusChanged, this, showBroken);
        showBroken();
        connect(&backend, &Backend::workspaceChanged, this, &Sidebar::refillOwnPages);
        refillOwnPages();
    }
    addPage({}, tr("Overview"), Glyph::Overview)->setData(HeadingRole, tr("Boards"));
    choose({});
    connect(this, &QListWidget::currentRowChanged, this, [this] {
        m_wanted = page().board ? page().board->id() : QString();
        emit chosen(page());
    });
    connect(&backend, &Backend::boardAdded, this, &Sidebar::refill);
    connect(&backend, &Backend::boardRemoved, this, &Sidebar::refill);
    refill();
    fitWidth();
    const UserSettings &settings = UserSettings::current();
    const auto last =
        std::ranges::find(m_pages, settings.page, std::bind_front(&Sidebar::keyOf, this));
    if (last != m_pages.end() && !isLone && !settings.workspace.isEmpty()
        && settings.workspace == backend.status().path)
        choose(*last);
    else if (!isLone && !backend.workspace().config().pages.first().items.isEmpty())
        choose({Page::Kind::Own});
}

QString Sidebar::keyOf(const Page &page) const
{
    if (page.board)
        return u"board:"_s + page.board->id();
    return u"%1:%2"_s.arg(static_cast<int>(page.kind)).arg(page.place);
}

QListWidgetItem *Sidebar::addPage(const Page &page, const QString &title, Glyph glyph)
{
    const int row = page.kind == Page::Kind::Own ? page.place : count();
    m_pages.insert(row, page);
    insertItem(row, new QListWidgetItem(ownIcon(glyph), title));
    return item(row);
}

void Sidebar::refillOwnPages()
{
    const QList<OwnPage> &pages = m_backend.workspace().config().pages;
    const Page before = page();
    QSignalBlocker rowsShift(this);
    auto rows = static_cast<int>(std::ranges::count(m_pages, Page::Kind::Own, &Page::kind));
    for (; rows < pages.size(); ++rows)
        addPage({Page::Kind::Own, nullptr, rows}, {}, Glyph::Star);
    while (rows > pages.size()) {
        m_pages.removeAt(--rows);
        delete takeItem(rows);
    }
    for (int row = 0; row < rows; ++row)
        item(row)->setText(pages[row].title());
    item(0)->setData(HeadingRole, tr("Pages"));
    choose(m_pages.contains(before) ? before : Page{Page::Kind::Own});
    rowsShift.unblock();
    if (page() != before)
        emit chosen(page());
}

void Sidebar::choose(const Page &page)
{
    setCurrentRow(static_cast<int>(m_pages.indexOf(m_pages.contains(page) ? page : Page())));
}

void Sidebar::refill()
{
    const QList<Board *> &boards = m_backend.boards();
    const qsizetype others = std::ranges::count(m_pages, nullptr, &Page::board);
    if (std::ranges::equal(boards, m_pages.mid(others), {}, {}, &Page::board))
        return;

    QSignalBlocker rowsShift(this);
    Page wanted =
        m_wanted.isEmpty() ? page() : Page{Page::Kind::Board, m_backend.findBoard(m_wanted)};
    while (count() > others) {
        m_pages.takeLast().board->state().disconnect(this);
        delete takeItem(count() - 1);
    }
    for (Board *board : boards) {
        add(board);
        // A new board is shown. Several that come together get the overview.
        if (!m_seen.contains(board->id()) && (!board->isGuest() || m_seen.isEmpty())) {
            const bool isOnlyNewOne =
                m_seen.size() >= boards.size() - 1 && (isVisible() || boards.size() == 1);
            m_wanted = isOnlyNewOne ? board->id() : QString();
            wanted = isOnlyNewOne ? Page{Page::Kind::Board, board} : Page();
        }
        m_seen.insert(board->id());
    }
    choose(wanted);
    rowsShift.unblock();
    emit chosen(page());
}

// The width ignores the link states, so that a change of a link does not move the page.
void Sidebar::fitWidth()
{
    const QFontMetrics strong(Label::fontFor(Label::Size::Strong));
    const QFontMetrics small(Label::fontFor(Label::Size::Small));
    int widest = 0;
    for (int row = 0; row < count(); ++row)
        widest = std::max({widest, strong.horizontalAdvance(item(row)->text()),
                           m_pages.at(row).board ? small.horizontalAdvance(captionOf(
                                                       *m_pages.at(row).board, LinkState::Online))
                                                       - lines(0.8)
                                                 : 0});
    setFixedWidth(std::clamp(widest + lines(4), lines(12), lines(19)));
}

void Sidebar::add(Board *board)
{
    m_pages.append({Page::Kind::Board, board});
    auto *item = new QListWidgetItem(this);
    const auto refresh = [this, board, item] {
        const QString gauge = gaugeInAlarmOn(board->state());
        const bool hasAlarm = !gauge.isEmpty();
        const QString caption =
            hasAlarm ? tr("alarm: %1").arg(gauge) : captionOf(*board, board->state().link());
        item->setData(AlarmRole, hasAlarm);
        if (item->text() != board->name()) {
            item->setText(board->name());
            QMetaObject::invokeMethod(this, &Sidebar::fitWidth, Qt::QueuedConnection);
        }
        item->setData(CaptionRole, caption);
        item->setData(Qt::AccessibleDescriptionRole, caption);
        item->setData(LinkRole, static_cast<int>(board->state().link()));
        item->setToolTip(plainToolTip(board->name() + u'\n' + board->summary()));
    };
    connect(&board->state(), &BoardState::conditionChanged, this, refresh);
    connect(&board->state(), &BoardState::channelChanged, this,
            [board, item, refresh](ChannelId id) {
                if (id.kind == ChannelKind::AnalogInput
                    && gaugeInAlarmOn(board->state()).isEmpty() == item->data(AlarmRole).toBool())
                    refresh();
            });
    refresh();
}

} // namespace relaydeck
