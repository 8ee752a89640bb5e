#include "app/station/station.h"

#include "app/core/replies.h"

#include <QTemporaryDir>

namespace relaydeck {

Station::Station(Clock &clock) : m_deck(clock) {}

Station::~Station()
{
    m_deck.disconnect(this);
    // Until somebody watches again, nothing is known of these boards.
    for (const Device *device : m_deck.devices()) {
        if (m_history && device->state().isUsable())
            m_history->record({.time = clock().wallTime(),
                               .board = device->name(),
                               .kind = EventKind::Link,
                               .value = keyOf(LinkState::Offline),
                               .detail = tr("Relaydeck ended.")});
    }
}

void Station::record()
{
    if (m_history)
        return;
    openHistory();
    connect(&m_workspace, &Workspace::changed, this, &Station::openHistory);
    connect(&m_deck, &Deck::happened, this,
            [this](const Event &event) { m_history->record(event); });
}

void Station::openHistory()
{
    if (m_workspace.path().isEmpty() && !m_scratch)
        m_scratch = std::make_unique<QTemporaryDir>();
    const QString path = historyPathFor(
        m_workspace.path().isEmpty() ? m_scratch->filePath(u"unsaved"_s) : m_workspace.path());
    if (std::exchange(m_historyPath, path) != path) {
        m_history = std::make_unique<History>(clock(), path);
        connect(m_history.get(), &History::troubleChanged, this, &Station::historyChanged);
        emit historyChanged();
    }
    m_history->keepFor(std::chrono::days(m_workspace.setup().keepHistoryDays));
}

void Station::run()
{
    record();
    m_workspace.follow();
    const auto start = [](Device *device) {
        device->keepEverythingRead();
        device->start();
    };
    connect(&m_deck, &Deck::added, this, start);
    for (Device *device : m_deck.devices())
        start(device);
}

Reply Station::windUp()
{
    return transformed(this, m_deck.windUp(), [this](const Outcome &outcome) {
        m_workspace.synchronise();
        return outcome && m_workspace.trouble() ? Done{m_workspace.trouble()->message} : outcome;
    });
}

} // namespace relaydeck
