#include "ui/panel/boardpanel.h"

#include "ui/panel/inputstrip.h"
#include "ui/panel/relaytile.h"
#include "ui/panel/startingstatebanner.h"
#include "ui/widgets/tilelayout.h"

#include <QShortcut>
#include <QVBoxLayout>

namespace relaydeck {

BoardPanel::BoardPanel(const BoardAccess &board)
{
    setAccessibleName(tr("Panel of %1").arg(board.device().name()));
    setFocusPolicy(Qt::ClickFocus);
    auto *column = bare<QVBoxLayout>(this, 0.55);
    if (InputStrip::isNeeded(board.state()))
        column->addWidget(new InputStrip(board));
    column->addWidget(new StartingStateBanner(board));
    auto *relays = new TileLayout(lines(13.5));
    column->addLayout(relays);
    for (const int index : board.state().allRelays().indices())
        relays->addWidget(m_tiles.emplace_back(new RelayTile(board, index)));
}

void BoardPanel::enableNumberKeys()
{
    constexpr int keyCount = 9;
    for (int index = 0; index < keyCount && index < m_tiles.size(); ++index) {
        auto *key = new QShortcut(QKeySequence(Qt::Key_1 + index), this, m_tiles[index],
                                  &RelayTile::operate, Qt::WidgetWithChildrenShortcut);
        key->setAutoRepeat(false);
    }
}

} // namespace relaydeck
