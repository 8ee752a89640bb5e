#include "ui/window/findables.h"

#include "app/core/duration.h"
#include "ui/panel/actiontile.h"
#include "ui/panel/relaycommands.h"
#include "ui/window/navigator.h"

#include <QMenu>
#include <QMenuBar>
#include <QPointer>
#include <QRegularExpression>

namespace relaydeck {
namespace {

void addPlacesOf(const Board &board, Navigator &navigator, QList<Findable> &places)
{
    places.append({board.name(), board.type().shortName, ownIcon(Glyph::Board),
                   [&navigator, id = board.id()] { navigator.showBoard(id); }});
    for (const ChannelKind kind : terminalKinds) {
        const QIcon icon = ownIcon(isMeasured(kind) ? Glyph::Gauge : Glyph::Find);
        for (int index = 0; index < board.state().count(kind); ++index)
            places.append({titleOf(numberOf(index), board.state().channel({kind, index}).name),
                           board.name(), icon, [&navigator, id = board.id(), kind, index] {
                               navigator.showChannel(id, {kind, index});
                           }});
    }
    places.append({Text::tr("Settings of %1").arg(board.name()),
                   {},
                   ownIcon(Glyph::Settings),
                   [&navigator, id = board.id()] { navigator.showSettings(id); }});
}

void addRelayActions(const Board &board, PanelContext &context, QWidget *window,
                     QList<Findable> &actions)
{
    if (!board.state().readOnly().isEmpty())
        return;
    for (const int index : board.state().allRelays().indices()) {
        const Channel &relay = board.state().relay(index);
        const ChannelList relays{{board.id(), RelayMask::only(index)}};
        const auto add = [&](Glyph glyph, const QString &title, const Command &command) {
            actions.append(
                {title, board.name(), ownIcon(glyph), [&context, window, relays, command] {
                     askIfWanted(window, context.backend(), relays, [&context, command] {
                         context.report(context.backend().execute(command));
                     });
                 }});
        };
        const std::optional<Millis> length = board.pulseLengthOf(index);
        const std::optional<Millis> shown = length ? length : relay.storedPulse;
        add(Glyph::On, Text::tr("Switch %1 on").arg(relay.name), command::Switch{relays, true});
        add(Glyph::Off, Text::tr("Switch %1 off").arg(relay.name), command::Switch{relays, false});
        add(Glyph::Pulse,
            Text::tr("Pulse %1 %2")
                .arg(relay.name, shown ? formatDuration(*shown) : QString())
                .trimmed(),
            command::Pulse{relays, length});
    }
}

void addAutomation(PanelContext &context, Navigator &navigator, QList<Findable> &places,
                   QList<Findable> &actions)
{
    using enum ItemKind;
    const Automation &automation = context.backend().workspace().automation();
    const auto addPlaces = [&](ItemKind kind, const QStringList &names, const QString &detail) {
        for (const QString &name : names)
            places.append({name, detail, ownIcon(Glyph::Automation),
                           [&navigator, kind, name] { navigator.showItem({kind, name}); }});
    };
    addPlaces(Controller, namesOf(automation.controllers), Text::tr("controller"));
    addPlaces(Rule, namesOf(automation.rules), Text::tr("rule"));
    addPlaces(Sequence, namesOf(automation.sequences), Text::tr("sequence"));
    addPlaces(Scene, namesOf(automation.scenes), Text::tr("scene"));
    addPlaces(Interlock, namesOf(automation.interlocks), Text::tr("interlock"));
    const auto addAction = [&](Glyph glyph, const QString &title, const PageItem &subject) {
        actions.append(
            {title, {}, ownIcon(glyph), [&context, subject] { startAction(context, subject); }});
    };
    for (const auto &scene : automation.scenes)
        addAction(Glyph::Scene, Text::tr("Apply the scene %1").arg(scene.name),
                  {PageItem::Kind::Scene, scene.id});
    for (const auto &sequence : automation.sequences)
        addAction(Glyph::Play, Text::tr("Run the sequence %1").arg(sequence.name),
                  {PageItem::Kind::Sequence, sequence.name});
}

void addMenuEntries(const QMenu &menu, QList<Findable> &actions)
{
    static const QRegularExpression mnemonic(u"&(.)"_s);
    for (QAction *action : menu.actions()) {
        if (action->isEnabled() && !action->isSeparator() && !action->menu())
            actions.append({action->text().replace(mnemonic, uR"(\1)"_s),
                            action->shortcut().toString(QKeySequence::NativeText), action->icon(),
                            [kept = QPointer(action)] {
                                if (kept)
                                    kept->trigger();
                            }});
    }
}

} // namespace

QList<Findable> listFindables(PanelContext &context, Navigator &navigator, QMenuBar &menus)
{
    QList<Findable> places;
    QList<Findable> actions;
    for (const Board *board : context.backend().boards()) {
        addPlacesOf(*board, navigator, places);
        addRelayActions(*board, context, menus.window(), actions);
    }
    if (context.showsWorkspace())
        addAutomation(context, navigator, places, actions);
    for (const QAction *menu : menus.actions())
        addMenuEntries(*menu->menu(), actions);
    return places + actions;
}

} // namespace relaydeck
