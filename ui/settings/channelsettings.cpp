#include "ui/settings/channelsettings.h"

#include "ui/dialogs/questions.h"
#include "ui/panel/channeltile.h"
#include "ui/settings/settingeditor.h"
#include "ui/settings/writing.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QActionGroup>
#include <QFormLayout>
#include <QMenu>

namespace relaydeck {
namespace {

std::optional<qint64> heldValueOf(const BoardState &state, const Setting &setting)
{
    return state.settings().contains(setting.key)
               ? std::optional(state.settings().value(setting.key))
               : std::nullopt;
}

Reply writeOne(ChannelTile &tile, const Setting &setting, const QString &text)
{
    const Reply writing = writeSettings(&tile, tile.board(), {{setting.key, text}});
    writing.then(&tile, [&tile, setting](const Outcome &outcome) {
        const BoardState &state = tile.board().state();
        if (outcome)
            emit tile.context().noted(Text::tr("%1 of %2: %3. %4")
                                          .arg(setting.label, tile.channel().name,
                                               setting.labelOf(state.settings().value(setting.key)),
                                               successWords(state)));
    });
    return writing;
}

void askForValue(ChannelTile &tile, const Setting &setting)
{
    auto *dialog =
        new FormDialog(&tile, Text::tr("%1 of %2").arg(setting.label, tile.channel().name),
                       Text::tr("Write to the board"));
    auto *editor = new SettingEditor(setting, setting.label);
    editor->setHeld(heldValueOf(tile.board().state(), setting));
    dialog->form().addRow(setting.label, editor);
    dialog->form().addRow(Label::paragraph(
        setting.help + u' ' + Text::tr("It takes %1.").arg(setting.allowedValues())));
    dialog->setAction([&tile, editor] {
        const Result<qint64> value = editor->setting().parse(editor->text());
        return value ? writeOne(tile, editor->setting(), editor->text())
                     : Reply::ready(value.error());
    });
    dialog->open();
    editor->setFocus(Qt::TabFocusReason);
}

} // namespace

void addChannelSettings(QMenu &menu, ChannelTile &tile)
{
    const BoardState &state = tile.board().state();
    for (const SettingSection &section : state.settingSections()) {
        for (const Setting &setting : section.settings) {
            if (setting.channel != tile.id() || setting.readOnly || !state.readOnly().isEmpty())
                continue;
            const std::optional<qint64> held = heldValueOf(state, setting);
            const QString title =
                held ? u"%1: %2"_s.arg(setting.label, setting.labelOf(*held)) : setting.label;
            if (setting.kind != Setting::Kind::Choice) {
                menu.addAction(menuIcon(Glyph::Timer), title + u'…', &tile,
                               [&tile, setting] { askForValue(tile, setting); });
                continue;
            }
            QMenu *choices = menu.addMenu(menuIcon(Glyph::Settings), title);
            choices->setToolTipsVisible(true);
            auto *group = new QActionGroup(choices);
            for (const Choice &choice : setting.choices) {
                QAction *action = group->addAction(
                    choices->addAction(choice.label, &tile, [&tile, setting, choice] {
                        writeOne(tile, setting, choice.key);
                    }));
                action->setToolTip(plainToolTip(setting.help));
                action->setCheckable(true);
                action->setChecked(held == choice.value);
            }
        }
    }
}

} // namespace relaydeck
