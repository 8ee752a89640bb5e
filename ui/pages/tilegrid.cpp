#include "ui/pages/tilegrid.h"

#include "app/workspace/parsedcontroller.h"
#include "ui/dialogs/questions.h"
#include "ui/pages/tilehandle.h"
#include "ui/panel/actiontile.h"
#include "ui/panel/blindtile.h"
#include "ui/panel/boardpanel.h"
#include "ui/panel/charttile.h"
#include "ui/panel/relaytile.h"
#include "ui/widgets/flowlayout.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"
#include "ui/widgets/tilelayout.h"

#include <QMenu>

namespace relaydeck {
namespace {

/// A long page shows this many items at once, and the rest right after its first paint.
constexpr qsizetype firstScreenful = 36;

/// Whether tiles that were made from the one suit the other. They follow names and levels.
bool haveSameTiles(const Workspace &one, const Workspace &other)
{
    const auto shapeOf = [](const Workspace &workspace) {
        QList<std::tuple<QString, QString, bool, std::optional<Subject>>> shapes;
        for (const Controller &controller : workspace.automation().controllers) {
            const Result<ParsedController> parsed = ParsedController::from(controller, workspace);
            const auto place = parsed ? parsed->placeOfLevels() : std::nullopt;
            shapes.append({controller.id, controller.relays, controller.enabled,
                           place ? subjectOf(parsed->conditions.at(*place)) : std::nullopt});
        }
        return shapes;
    };
    return one.automation().scenes == other.automation().scenes
           && one.automation().blinds == other.automation().blinds
           && one.config().charts == other.config().charts && shapeOf(one) == shapeOf(other);
}

} // namespace

TileGrid::TileGrid(PanelContext &context) : m_context(context)
{
    const Backend &backend = context.backend();
    const auto remake = [this] {
        clear();
        scheduleRefill();
    };
    connect(&context, &PanelContext::lookChanged, this, remake);
    connect(&backend, &Backend::boardAdded, this, remake);
    connect(&backend, &Backend::boardRemoved, this, remake);
    connect(&backend, &Backend::workspaceChanged, this, &TileGrid::scheduleRefill);
}

void TileGrid::showPage(qsizetype page)
{
    if (std::exchange(m_page, page) != page)
        clear();
    refill();
}

void TileGrid::setArranging(bool isArranging)
{
    m_isArranging = isArranging;
    clear();
    refill();
}

// Queued, since the change may have come from the menu of a tile that the refill destroys.
void TileGrid::scheduleRefill()
{
    if (!std::exchange(m_isRefillDue, true))
        QMetaObject::invokeMethod(this, &TileGrid::refill, Qt::QueuedConnection);
}

void TileGrid::paintEvent(QPaintEvent * /*event*/)
{
    if (m_isPartial)
        scheduleRefill();
}

void TileGrid::clear()
{
    for (const Entry &entry : std::exchange(m_entries, {}))
        delete entry.widget;
}

QWidget *TileGrid::makeWidget(const PageItem &item)
{
    Backend &backend = m_context.backend();
    const Automation &automation = backend.workspace().automation();
    Tile *tile = nullptr;
    switch (item.kind) {
    case PageItem::Kind::Heading: {
        auto *heading = new Label(item.id, Tone::Muted, Label::Size::Strong);
        heading->setFixedHeight(lines(m_isArranging ? 1.9 : 1.3));
        heading->setAlignment(m_isArranging ? Qt::AlignVCenter : Qt::AlignBottom);
        heading->setContentsMargins(lines(m_isArranging ? 0.5 : 0), 0, 0, 0);
        return heading;
    }
    case PageItem::Kind::Scene:
        tile = new ActionTile(m_context, item,
                              std::ranges::find(automation.scenes, item.id, &Scene::id)->name);
        break;
    case PageItem::Kind::Sequence:
        tile = new ActionTile(m_context, item, item.id);
        break;
    case PageItem::Kind::Chart:
        tile = new ChartTile(m_context, *findNamed(backend.workspace().config().charts, item.id));
        break;
    case PageItem::Kind::Blind:
        tile = new BlindTile(m_context, *std::ranges::find(automation.blinds, item.id, &Blind::id));
        break;
    case PageItem::Kind::Channel:
        const Board *board = backend.findBoard(item.id);
        if (!board || item.channel.index >= board->state().count(item.channel.kind))
            return nullptr;
        tile = ChannelTile::make(m_context, BoardAccess(backend, *board), {item, true});
    }
    if (auto *relay = qobject_cast<RelayTile *>(tile);
        relay && !m_isArranging && m_context.look().hasNumberKeys)
        relay->offerKey(numberOf(static_cast<int>(findChildren<RelayTile *>().size())));
    if (auto *relay = qobject_cast<RelayTile *>(tile))
        connect(relay, &RelayTile::pulseLengthChosen, this, [this, relay, item] {
            store(relay, PageItem{item.kind, item.id, item.channel, PageItem::Style::Pulse});
        });
    tile->finish();
    connect(tile, &Tile::menuFilled, this,
            [this, tile](QMenu &menu) { addMenuEntries(tile, menu); });
    return tile;
}

// A tile that is still wanted stays, with its focus and its pressed button.
void TileGrid::refill()
{
    m_isRefillDue = false;
    if (!isVisible())
        return;
    const Workspace &workspace = m_context.backend().workspace();
    if (!haveSameTiles(std::exchange(m_shown, workspace), workspace))
        clear();
    QList<PageItem> items = m_context.pages().value(m_page).items;
    m_isPartial = m_entries.isEmpty() && !m_isArranging && items.size() > firstScreenful;
    if (m_isPartial)
        items.resize(firstScreenful);
    if (!m_entries.isEmpty() && std::ranges::equal(m_entries, items, {}, &Entry::item))
        return;
    if (m_context.look().hasNumberKeys && !m_isArranging)
        clear();
    QList<Entry> former = std::exchange(m_entries, {});
    delete m_layout;
    setLayout(m_layout = makeTileLayout(m_context.look()));
    for (const PageItem &item : items) {
        const auto known = std::ranges::find(former, item, &Entry::item);
        const bool isNew = known == former.end();
        QWidget *widget = isNew ? makeWidget(item) : former.takeAt(known - former.begin()).widget;
        if (!widget)
            continue;
        if (const auto *tile = qobject_cast<Tile *>(widget))
            m_layout->addTile(widget, tile->cells());
        else
            m_layout->addBreak(widget);
        m_entries.append({item, widget});
        if (isNew && m_isArranging)
            addHandle(widget);
        widget->show();
    }
    for (const Entry &gone : std::as_const(former))
        delete gone.widget;
    m_layout->activate();
    orderTabsByLayout(*this);
    emit refilled();
}

void TileGrid::addHandle(QWidget *widget)
{
    auto *tile = qobject_cast<Tile *>(widget);
    auto *handle = new TileHandle(*widget, tile ? tile->title() : m_entries.last().item.id);
    connect(handle, &TileHandle::dragged, this, [this, widget](const QPoint &position) {
        const auto under = std::ranges::find_if(m_entries, [&](const Entry &other) {
            return other.widget->geometry().contains(mapFromGlobal(position));
        });
        move(widget, under - m_entries.begin());
    });
    connect(handle, &TileHandle::dropped, this, [this, widget] { storeOrder(widget); });
    connect(handle, &TileHandle::stepped, this, [this, widget, tile](Qt::Key arrow) {
        const bool isVertical = arrow == Qt::Key_Up || arrow == Qt::Key_Down;
        const int step = arrow == Qt::Key_Up || arrow == Qt::Key_Left ? -1 : 1;
        const Tile *other = tile && isVertical ? tile->neighbour(step > 0) : nullptr;
        move(widget, other ? placeOf(other) : placeOf(widget) + step);
        storeOrder(widget);
    });
    connect(handle, &TileHandle::removalRequested, this, [this, widget] { store(widget, {}); });
    connect(handle, &TileHandle::menuRequested, this, [this, widget, tile](const QPoint &position) {
        if (tile)
            return tile->popUpMenu(position, Tile::Entries::ForArranging);
        auto *menu = new QMenu(widget);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        addMenuEntries(widget, *menu);
        menu->popup(position);
    });
}

void TileGrid::addStyles(QWidget *widget, QMenu &menu)
{
    using Style = PageItem::Style;
    const PageItem item = m_entries.at(placeOf(widget)).item;
    const Board &board = *m_context.backend().findBoard(item.id);
    const Subject relay{item.id, item.channel};
    const Workspace &workspace = m_context.backend().workspace();
    QList<std::pair<Style, QString>> styles{{Style::Plain, tr("A &switch")},
                                            {Style::Pulse, tr("A switch and a &pulse button…")}};
    if (regulationOf(relay, workspace))
        styles = {{Style::Plain, tr("&Large, with its gauge")}, {Style::Small, tr("&Small")}};
    else if (!controllersOf(relay, workspace).isEmpty())
        styles = {{Style::Plain, tr("&Auto, On and Off")}};
    styles.append({Style::Hold, tr("&Hold to run")});
    for (const auto &[style, label] : std::as_const(styles)) {
        const auto choose = [this, widget,
                             changed = PageItem{item.kind, item.id, item.channel, style}] {
            store(widget, changed);
        };
        const bool warns =
            style == Style::Hold && !board.traits().hasTimer && board.type().isWired();
        QAction *action = menu.addAction(
            label, widget,
            [widget, warns, choose, name = board.name(), isPulse = style == Style::Pulse] {
                if (auto *tile = qobject_cast<RelayTile *>(widget); tile && isPulse)
                    return tile->askForPulseLength();
                if (!warns)
                    return choose();
                confirm(widget,
                        tr("%1 has no timer of its own. If its cable is pulled while you hold "
                           "the button, the relay stays on until the board is back.")
                            .arg(name),
                        tr("Use it anyway"), choose);
            });
        action->setCheckable(true);
        action->setChecked(item.style == style);
        action->setEnabled(style != Style::Hold
                           || !board.state().channel(item.channel).preferences.normallyClosed);
    }
}

void TileGrid::addMenuEntries(QWidget *widget, QMenu &menu)
{
    const PageItem item = m_entries.at(placeOf(widget)).item;
    if (item.isHeading())
        menu.addAction(menuIcon(Glyph::Edit), tr("&Rename…"), widget, [this, widget, item] {
            askForText(widget, tr("Heading"), item.id, [this, widget](const QString &text) {
                store(widget, PageItem{PageItem::Kind::Heading, text});
                return Reply::ready(Done());
            });
        });
    else if (item.kind == PageItem::Kind::Channel && item.channel.kind == ChannelKind::Relay)
        addStyles(widget, *menu.addMenu(tr("S&how as")));
    for (const auto &[label, step] : {std::pair(tr("Move ear&lier"), -1), {tr("Move la&ter"), 1}}) {
        const qsizetype place = placeOf(widget) + step;
        if (m_isArranging && place >= 0 && place < m_entries.size())
            menu.addAction(label, widget, [this, widget, place] {
                move(widget, place);
                storeOrder(widget);
            });
    }
    menu.addAction(menuIcon(Glyph::Remove), tr("Re&move from this page"), widget,
                   [this, widget] { store(widget, {}); });
}

qsizetype TileGrid::placeOf(const QWidget *widget) const
{
    return std::ranges::find(m_entries, widget, &Entry::widget) - m_entries.begin();
}

void TileGrid::move(QWidget *widget, qsizetype place)
{
    if (place < 0 || place >= m_entries.size())
        return;
    m_layout->move(static_cast<int>(placeOf(widget)), static_cast<int>(place));
    m_entries.move(placeOf(widget), place);
    m_layout->activate();
}

void TileGrid::store(const QWidget *widget, const std::optional<PageItem> &changed)
{
    OwnPage shown;
    QList<PageItem> items;
    for (const Entry &entry : std::as_const(m_entries)) {
        shown.items.append(entry.item);
        if (entry.widget != widget || changed)
            items.append(entry.widget == widget ? *changed : entry.item);
    }
    // Those that have no tile just now stay too.
    for (const PageItem &item : m_context.pages().value(m_page).items) {
        if (!item.isHeading() && !shown.has(item))
            items.append(item);
    }
    m_context.report(m_context.changePages([&](QList<OwnPage> &pages) {
        if (m_page < pages.size())
            pages[m_page].items = items;
    }));
}

} // namespace relaydeck
