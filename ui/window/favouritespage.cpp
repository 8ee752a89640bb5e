#include "ui/window/favouritespage.h"

#include "ui/dialogs/favouritesdialog.h"
#include "ui/panel/actiontile.h"
#include "ui/panel/boardpanel.h"
#include "ui/panel/relaytile.h"
#include "ui/widgets/flowlayout.h"
#include "ui/widgets/label.h"
#include "ui/widgets/tilelayout.h"
#include "ui/widgets/toolbutton.h"

#include <QApplication>
#include <QBoxLayout>
#include <QMenu>
#include <QMouseEvent>
#include <QScrollArea>
#include <QShortcut>

namespace relaydeck {

FavouritesPage::FavouritesPage(PanelContext &context)
    : m_context(context),
      m_line(new TroubleLine),
      m_column(bare<QVBoxLayout>()),
      m_invitation(Label::paragraph(
          tr("Nothing is pinned yet. Choose the relays, inputs, gauges, scenes and sequences that "
             "you use most, or pin one from the menu of its tile.")))
{
    QToolButton *choose = makeToolButton(tr("Choose favourites…"), this,
                                         [this] { chooseFavourites(this, m_context.backend()); });
    choose->setIcon(ownIcon(Glyph::Star));
    auto *header = bare<QHBoxLayout>(nullptr, 0.7);
    header->setContentsMargins(lines(1), lines(0.3), lines(1), 0);
    header->addWidget(new Label(tr("Favourites"), Tone::Plain, Label::Size::Heading));
    header->addWidget(m_line, 1);
    header->addWidget(choose);
    m_column->addWidget(m_invitation);
    auto *page = bare<QVBoxLayout>(this, 0);
    page->addLayout(header);
    page->addWidget(scrollingPage(m_column), 1);

    const Backend &backend = context.backend();
    connect(&context, &PanelContext::lookChanged, this, &FavouritesPage::scheduleRefill);
    connect(&backend, &Backend::boardAdded, this, &FavouritesPage::scheduleRefill);
    connect(&backend, &Backend::boardRemoved, this, &FavouritesPage::refill);
    connect(&backend, &Backend::workspaceChanged, this, [this] {
        const Workspace &workspace = m_context.backend().workspace();
        if (workspace.config().favourites != m_shown.config().favourites
            || !workspace.hasSameNamesAs(m_shown))
            scheduleRefill();
    });
    refill();
}

// Queued, since the change may have come from the menu of a tile that the refill destroys.
void FavouritesPage::scheduleRefill()
{
    if (!std::exchange(m_isRefillDue, true))
        QMetaObject::invokeMethod(this, &FavouritesPage::refill, Qt::QueuedConnection);
}

Tile *FavouritesPage::makeTile(const Favourite &favourite)
{
    Backend &backend = m_context.backend();
    if (favourite.kind != Favourite::Kind::Channel) {
        const QList<Scene> &scenes = backend.workspace().automation().scenes;
        Tile *tile = new ActionTile(m_context, favourite,
                                    favourite.kind == Favourite::Kind::Scene
                                        ? std::ranges::find(scenes, favourite.id, &Scene::id)->name
                                        : favourite.id);
        tile->finish();
        return tile;
    }
    const Board *board = backend.findBoard(favourite.id);
    if (!board || favourite.channel.index >= board->state().count(favourite.channel.kind))
        return nullptr;
    Tile *tile = ChannelTile::make(m_context, BoardAccess(backend, *board), favourite.channel);
    if (auto *relay = qobject_cast<RelayTile *>(tile))
        relay->offerKey(numberOf(static_cast<int>(m_content->findChildren<RelayTile *>().size())));
    tile->finish(backend.boards().size() > 1 ? board->name() : QString());
    connect(&m_context.troublesOf(*board), &BoardTroubles::changed, this,
            &FavouritesPage::showTroubles, Qt::UniqueConnection);
    return tile;
}

void FavouritesPage::refill()
{
    const auto focused = std::ranges::find_if(
        m_tiles, [](const Tile *tile) { return tile->isAncestorOf(QApplication::focusWidget()); });
    const std::optional<Favourite> hadFocus =
        focused == m_tiles.end() ? std::nullopt : std::optional((*focused)->subject());
    m_isRefillDue = m_isDragging = false;
    m_shown = m_context.backend().workspace();
    m_tiles.clear();
    delete std::exchange(m_content, new QWidget);
    m_content->setLayout(m_layout = makeTileLayout(m_context.look()));
    m_column->addWidget(m_content);
    for (const Favourite &favourite : m_context.favourites()) {
        Tile *tile = makeTile(favourite);
        if (!tile)
            continue;
        m_layout->addWidget(m_tiles.emplace_back(tile));
        tile->installEventFilter(this);
        connect(tile, &Tile::menuFilled, this,
                [this, tile](QMenu &menu) { addMoves(*tile, menu); });
        for (const auto &[key, step] : {std::pair(Qt::Key_Left, -1), std::pair(Qt::Key_Right, 1)}) {
            new QShortcut(
                Qt::CTRL | key, tile, this,
                [this, tile, by = step] {
                    move(*tile, m_tiles.indexOf(tile) + by);
                    storeOrder();
                },
                Qt::WidgetWithChildrenShortcut);
        }
        if (favourite == hadFocus)
            tile->setFocus();
    }
    orderTabsByLayout(*this);
    m_invitation->setVisible(m_context.favourites().isEmpty());
    m_line->setIdleText(m_tiles.size() > 1 ? tr("Drag a tile by its name to move it.") : QString());
    m_line->setTroubles({});
    showTroubles();
}

void FavouritesPage::showTroubles()
{
    QList<Trouble> troubles;
    for (const Board *board : m_context.backend().boards()) {
        const bool isPinned =
            std::ranges::any_of(m_context.favourites(), [board](const Favourite &favourite) {
                return favourite.kind == Favourite::Kind::Channel && favourite.id == board->id();
            });
        if (!isPinned)
            continue;
        for (Trouble trouble : m_context.troublesOf(*board).list()) {
            trouble.text = u"%1: %2"_s.arg(board->name(), trouble.text);
            troubles.append(trouble);
        }
    }
    m_line->setTroubles(troubles);
}

void FavouritesPage::addMoves(Tile &tile, QMenu &menu)
{
    for (const auto &[label, step] : {std::pair(tr("Move &earlier\tCtrl+Left"), -1),
                                      std::pair(tr("Move l&ater\tCtrl+Right"), 1)}) {
        const qsizetype place = m_tiles.indexOf(&tile) + step;
        menu.addAction(menuIcon(step < 0 ? Glyph::Up : Glyph::Down), label, this,
                       [this, &tile, place] {
                           move(tile, place);
                           storeOrder();
                       })
            ->setEnabled(place >= 0 && place < m_tiles.size());
    }
}

void FavouritesPage::move(Tile &tile, qsizetype place)
{
    if (place < 0 || place >= m_tiles.size())
        return;
    m_layout->move(static_cast<int>(m_tiles.indexOf(&tile)), static_cast<int>(place));
    m_tiles.move(m_tiles.indexOf(&tile), place);
    m_layout->activate();
}

void FavouritesPage::storeOrder()
{
    QList<Favourite> order;
    for (const Tile *tile : std::as_const(m_tiles))
        order.append(tile->subject());
    // Appending the old list keeps favourites that have no tile now. The workspace drops repeats.
    m_context.report(m_context.backend().edit(edit::SetFavourites{order + m_context.favourites()}));
}

bool FavouritesPage::eventFilter(QObject *watched, QEvent *event)
{
    const QEvent::Type type = event->type();
    if (type != QEvent::MouseButtonPress && type != QEvent::MouseMove
        && type != QEvent::MouseButtonRelease)
        return false;
    auto &tile = *static_cast<Tile *>(watched);
    const auto &mouse = *static_cast<QMouseEvent *>(event);
    const QPoint position = m_content->mapFromGlobal(mouse.globalPosition().toPoint());
    if (type == QEvent::MouseButtonPress) {
        m_pressPosition = mouse.button() == Qt::LeftButton ? std::optional(position) : std::nullopt;
        return false;
    }
    if (type == QEvent::MouseButtonRelease) {
        m_pressPosition.reset();
        tile.unsetCursor();
        const bool wasDragging = std::exchange(m_isDragging, false);
        if (wasDragging)
            storeOrder();
        return wasDragging;
    }
    m_isDragging = m_isDragging
                   || (m_pressPosition && mouse.buttons().testFlag(Qt::LeftButton)
                       && (position - *m_pressPosition).manhattanLength()
                              >= QApplication::startDragDistance());
    if (m_isDragging) {
        tile.setCursor(Qt::ClosedHandCursor);
        move(tile, std::ranges::find_if(m_tiles, [position](const Tile *other) {
                       return other->geometry().contains(position);
                   }) - m_tiles.begin());
    }
    return false;
}

} // namespace relaydeck
