#pragma once

#include "app/record/traces.h"
#include "ui/panel/boardtroubles.h"
#include "ui/panel/relayselection.h"

namespace relaydeck {

enum class Density { Compact, Normal, Large };

/// How the tiles of a window look.
/// The least size of a control on the wall.
constexpr double fingerLines = 2.9;

struct PanelLook {
    Density density = Density::Normal;
    bool showsHidden = false;
    bool hasNumberKeys = false;
    /// Nothing can be edited or opened.
    bool isWall = false;

    /// By how much the text and the controls of a tile are enlarged.
    double zoom() const { return density == Density::Large ? 1.3 : 1; }

    bool operator==(const PanelLook &) const = default;
};

/// What all the tiles of a window share, and their signals to the rest of the window.
class PanelContext final : public QObject
{
    Q_OBJECT

public:
    /// A lone window's boards are no part of the workspace that it shows, so nothing can be pinned.
    PanelContext(Backend &backend, QWidget &window, bool showsWorkspace);

    Backend &backend() const { return m_backend; }
    const PanelLook &look() const { return m_look; }
    void setLook(const PanelLook &look);
    RelaySelection &selection() { return m_selection; }
    BoardTroubles &troublesOf(const Board &board);
    /// The latest values of all channels.
    Traces &traces();

    /// The relay's last change in the history when the window was opened, if within a week.
    std::optional<Event> earlierEventOf(const QString &board, int index) const;

    bool showsWorkspace() const { return m_showsWorkspace; }
    const QList<OwnPage> &pages() const { return m_backend.workspace().config().pages; }
    /// Stores the pages as this leaves them.
    Reply changePages(const std::function<void(QList<OwnPage> &)> &change);
    void setPinned(qsizetype page, const QList<PageItem> &items, bool pinned);

    /// Shows the error to the user if the reply fails.
    void report(const Reply &reply);

signals:
    /// Listeners recreate their tiles.
    void lookChanged();
    void earlierEventsRead();
    void boardTroublesChanged();
    /// The station is back or the clock was set, so the history has what the traces lack.
    void tracesBroken();
    void boardRequested(const QString &board, std::optional<relaydeck::ChannelId> channel);
    void itemRequested(relaydeck::ItemKind kind, const QString &name);
    void eventsRequested(const QString &board, relaydeck::ChannelId channel);
    void chartRequested(const relaydeck::Chart &chart);
    void noted(const QString &text);
    void failed(const QString &message);

private:
    void add(Board *board);
    void addSnapshots();
    void followStation();
    void readEarlierEvents();

    Backend &m_backend;
    QWidget &m_window;
    bool m_showsWorkspace;
    PanelLook m_look;
    RelaySelection m_selection;
    QHash<const Board *, BoardTroubles *> m_troubles;
    Traces m_traces;
    bool m_isCutOff = false;
    /// The wall clock less the steady one, when last looked at.
    std::optional<Millis> m_clockOffset;
    QHash<std::pair<QString, int>, Event> m_earlierEvents;
    Timer m_readTimer;
};

} // namespace relaydeck
