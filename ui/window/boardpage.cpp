#include "ui/window/boardpage.h"

#include "ui/panel/boardheader.h"
#include "ui/panel/boardpanel.h"
#include "ui/panel/channeltile.h"
#include "ui/panel/charttile.h"
#include "ui/panel/simulatorcontrols.h"
#include "ui/settings/settingspage.h"

#include <QBoxLayout>
#include <QScrollArea>
#include <QScrollBar>
#include <QStackedWidget>
#include <QTabBar>

namespace relaydeck {
namespace {

/// Takes the room that the tiles leave on a large screen, and shows the board's last day in it.
class SpareRoom final : public QWidget
{
public:
    SpareRoom(PanelContext &context, const BoardAccess &board) : m_context(context), m_board(board)
    {
    }

protected:
    // Not on a resize, of which there are some to other sizes while the page is being laid out.
    void paintEvent(QPaintEvent * /*event*/) override
    {
        if (!m_tile && isEnough())
            QMetaObject::invokeMethod(this, [this] { addChart(); }, Qt::QueuedConnection);
    }
    void resizeEvent(QResizeEvent * /*event*/) override { placeChart(); }

private:
    bool isEnough() const { return height() >= lines(19); }

    void addChart()
    {
        if (!m_tile)
            (m_tile = new ChartTile(m_context, chart()))->setParent(this);
        placeChart();
    }

    void placeChart()
    {
        if (!m_tile)
            return;
        m_tile->setGeometry(0, lines(0.5), width(), std::min(height() - lines(0.5), lines(30)));
        m_tile->setVisible(isEnough());
    }

    Chart chart() const
    {
        Chart chart;
        for (const ChannelKind kind :
             {ChannelKind::AnalogInput, ChannelKind::Relay, ChannelKind::AnalogOutput}) {
            for (int index = 0; index < m_board.state().count(kind); ++index) {
                const Channel &channel = m_board.state().channel({kind, index});
                if (!channel.preferences.hidden && !channel.isAbsent
                    && chart.channels.size() < Chart::mostChannels)
                    chart.channels.append({m_board.id(), {kind, index}});
            }
        }
        return chart;
    }

    PanelContext &m_context;
    BoardAccess m_board;
    ChartTile *m_tile = nullptr;
};

} // namespace

BoardPage::BoardPage(PanelContext &context, const BoardAccess &board)
    : m_tabs(new QTabBar), m_panel(new BoardPanel(context, board, true))
{
    m_tabs->addTab(tr("Panel"));
    m_tabs->addTab(tr("Settings"));
    const auto name = [this, board] {
        m_tabs->setAccessibleName(tr("Views of %1").arg(board.name()));
    };
    connect(&board.state(), &BoardState::conditionChanged, this, name);
    name();
    m_tabs->setUsesScrollButtons(false);
    auto *header = new BoardHeader(context, board, m_tabs, true);
    header->setContentsMargins(lines(1), lines(0.2), lines(1), 0);

    auto *live = bare<QVBoxLayout>(nullptr, 1);
    live->addWidget(m_panel);
    if (board.model().isSimulated())
        live->addWidget(new SimulatorControls(board));
    auto *stack = new QStackedWidget;
    stack->addWidget(m_area = scrollingPage(live));
    static_cast<QBoxLayout *>(m_area->widget()->layout())
        ->addWidget(new SpareRoom(context, board), 1);

    auto *column = bare<QVBoxLayout>(this, 0);
    column->addWidget(header);
    column->addWidget(stack, 1);
    connect(m_tabs, &QTabBar::currentChanged, stack, [this, stack, &context, board](int index) {
        m_tabs->setFocus(); // Else the stack would pass the focus to the first switch.
        if (index == stack->count())
            stack->addWidget(m_settings = new SettingsPage(context, board));
        stack->setCurrentIndex(index);
        emit tabChanged();
    });
}

QScrollBar &BoardPage::shownScrollBar() const
{
    return *(showsSettings() ? m_settings->findChild<QScrollArea *>() : m_area)
                ->verticalScrollBar();
}

BoardPage::State BoardPage::state() const
{
    return {showsSettings(), shownScrollBar().value(),
            m_settings ? m_settings->edits() : SettingTexts()};
}

void BoardPage::restore(const State &state)
{
    if (!state.edits.isEmpty()) {
        showSettings();
        m_settings->enter(state.edits);
    }
    m_tabs->setCurrentIndex(state.showsSettings ? 1 : 0);
    // Queued, so that the page is laid out first.
    QMetaObject::invokeMethod(
        this, [this, position = state.scrollPosition] { shownScrollBar().setValue(position); },
        Qt::QueuedConnection);
}

bool BoardPage::showsSettings() const
{
    return m_tabs->currentIndex() == 1;
}

void BoardPage::showSettings()
{
    m_tabs->setCurrentIndex(1);
}

void BoardPage::showChannel(ChannelId id)
{
    m_tabs->setCurrentIndex(0);
    // Queued, so that a new page is laid out first.
    QMetaObject::invokeMethod(
        this,
        [this, id] {
            if (ChannelTile *tile = m_panel->tileOf(id)) {
                m_area->ensureWidgetVisible(tile, 0, tile->height());
                window()->setAttribute(Qt::WA_KeyboardFocusChange);
                tile->setFocus(Qt::TabFocusReason);
            }
        },
        Qt::QueuedConnection);
}

} // namespace relaydeck
