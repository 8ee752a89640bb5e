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

/// The writable settings of the tile's channel.
QList<Setting> settingsOf(const ChannelTile &tile)
{
    const BoardState &state = tile.board().state();
    QList<Setting> own;
    for (const SettingSection &section : state.settingSections())
        std::ranges::copy_if(section.settings, std::back_inserter(own),
                             [&](const Setting &setting) {
                                 return setting.channel == tile.id() && !setting.readOnly
                                        && state.readOnly().isEmpty();
                             });
    return own;
}

std::optional<qint64> heldValueOf(const BoardState &state, const Setting &setting)
{
    return state.settings().contains(setting.key)
               ? std::optional(state.settings().value(setting.key))
               : std::nullopt;
}

Reply writeFromTile(ChannelTile &tile, const SettingTexts &changes)
{
    const Reply writing = writeSettings(&tile, tile.board(), changes);
    writing.then(&tile, [&tile, changes](const Outcome &outcome) {
        const BoardState &state = tile.board().state();
        QStringList sentences;
        for (const auto &[key, text] : changes)
            sentences.append(
                u"%1: %2."_s.arg(state.titleOf(*state.findSetting(key)),
                                 state.findSetting(key)->labelOf(state.settings().value(key))));
        if (outcome)
            emit tile.context().noted((sentences << successWords(state)).join(u' '));
    });
    return writing;
}

} // namespace

void editChannelSettings(ChannelTile &tile, const QString &key)
{
    if (settingsOf(tile).isEmpty())
        return;
    auto *dialog = new FormDialog(&tile, Text::tr("Settings of %1").arg(tile.channel().name),
                                  Text::tr("Write to the board"));
    QList<SettingEditor *> editors;
    for (const Setting &setting : settingsOf(tile)) {
        SettingEditor *editor = editors.emplace_back(new SettingEditor(setting, setting.label));
        editor->setHeld(heldValueOf(tile.board().state(), setting));
        dialog->form().addRow(setting.label, editor);
        dialog->form().addRow(QString(), Label::paragraph(setting.help));
    }
    dialog->setAction([&tile, editors] {
        SettingTexts changes;
        for (const SettingEditor *editor : editors) {
            if (const Setting &setting = editor->setting(); !editor->problem().isEmpty())
                return Reply::ready(Error::badInput(
                    Text::tr("%1 takes %2.").arg(setting.label, setting.allowedValues())));
            if (editor->isEdited())
                changes.append({editor->setting().key, editor->text()});
        }
        return changes.isEmpty() ? Reply::ready(Done()) : writeFromTile(tile, changes);
    });
    dialog->open();
    for (SettingEditor *editor : std::as_const(editors)) {
        if (editor == editors.first() || editor->setting().key == key)
            editor->startEditing();
    }
}

void addChannelSettings(QMenu &menu, ChannelTile &tile)
{
    QStringList labels;
    for (const Setting &setting : settingsOf(tile))
        labels.append(setting.label);
    for (const Setting &setting : settingsOf(tile)) {
        const std::optional<qint64> held = heldValueOf(tile.board().state(), setting);
        const QString title =
            held ? u"%1: %2"_s.arg(setting.label, setting.labelOf(*held)) : setting.label;
        if (setting.kind != Setting::Kind::Choice) {
            menu.addAction(menuIcon(Glyph::Timer), title + u'…', &tile,
                           [&tile, setting] { editChannelSettings(tile, setting.key); });
            continue;
        }
        QMenu *choices = menu.addMenu(menuIcon(Glyph::Settings), title);
        auto *group = new QActionGroup(choices);
        for (const Choice &choice : setting.choices) {
            QAction *action =
                group->addAction(choices->addAction(choice.label, &tile, [&tile, setting, choice] {
                    writeFromTile(tile, {{setting.key, choice.key}});
                }));
            action->setCheckable(true);
            action->setChecked(held == choice.value);
        }
        choices->addSeparator();
        choices->addAction(labels.join(u", ") + u'…', &tile,
                           [&tile, setting] { editChannelSettings(tile, setting.key); });
    }
}

} // namespace relaydeck
