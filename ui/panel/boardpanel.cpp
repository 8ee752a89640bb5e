#include "ui/panel/boardpanel.h"

#include "ui/panel/analogoutput.h"
#include "ui/panel/gauge.h"
#include "ui/panel/inputstrip.h"
#include "ui/panel/relaytile.h"
#include "ui/panel/startingstatebanner.h"
#include "ui/widgets/label.h"
#include "ui/widgets/tilelayout.h"

#include <QShortcut>
#include <QVBoxLayout>

namespace relaydeck {

BoardPanel::BoardPanel(const BoardAccess &board)
{
    setFocusPolicy(Qt::ClickFocus);
    auto *column = bare<QVBoxLayout>(this, 0.55);
    const auto addTiles = [&](ChannelKind kind, double narrowest,
                              const std::function<QWidget *(int)> &make) {
        if (board.state().count(kind) == 0)
            return;
        if (kind != ChannelKind::AnalogInput)
            column->addWidget(new StartingStateBanner(board, kind));
        auto *tiles = new TileLayout(lines(narrowest));
        column->addLayout(tiles);
        for (int index = 0; index < board.state().count(kind); ++index)
            tiles->addWidget(make(index));
    };
    addTiles(ChannelKind::AnalogInput, 10, [&](int index) { return new Gauge(board, index); });
    if (InputStrip::isNeeded(board.state()))
        column->addWidget(new InputStrip(board));
    addTiles(ChannelKind::Relay, 13.5,
             [&](int index) { return m_tiles.emplace_back(new RelayTile(board, index)); });
    addTiles(ChannelKind::AnalogOutput, 13.5,
             [&](int index) { return new AnalogOutput(board, index); });

    Label *facts = Label::paragraph();
    column->addWidget(facts);
    const auto showFacts = [this, board, facts] {
        setAccessibleName(tr("Panel of %1").arg(board.name()));
        facts->setText(board.model().factsText());
        facts->setVisible(!facts->text().isEmpty());
    };
    connect(&board.state(), &BoardState::conditionChanged, this, showFacts);
    board.follow({ChannelKind::Temperature, 0}, this, showFacts);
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
