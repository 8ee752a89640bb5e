#include "ui/dialogs/safetydialog.h"

#include "app/core/duration.h"
#include "ui/dialogs/formdialog.h"
#include "ui/panel/boardaccess.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {

void editRelaySafety(QWidget *parent, const BoardAccess &board, int index)
{
    const Channel &relay = board.state().relay(index);
    auto *dialog =
        new FormDialog(parent, Text::tr("Safety of %1").arg(relay.name), Text::tr("Set"));
    const auto addBox = [dialog](const QString &label, bool checked) {
        auto *box = new QCheckBox(label);
        box->setChecked(checked);
        dialog->form().addRow(box);
        return box;
    };
    QCheckBox *locked =
        addBox(Text::tr("&Locked: no command but All off switches it"), relay.preferences.locked);
    QCheckBox *askFirst =
        addBox(Text::tr("&Ask before switching it from its tile"), relay.preferences.askFirst);
    QCheckBox *closed =
        addBox(Text::tr("&Wired normally closed: the load runs while the relay is off"),
               relay.preferences.normallyClosed);
    auto *longest = new QLineEdit(
        relay.preferences.longestOn ? formatDuration(*relay.preferences.longestOn) : QString());
    longest->setPlaceholderText(Text::tr("No limit"));
    dialog->addField(Text::tr("Longest time &on"), longest);
    dialog->setAction([=, shown = relay.preferences]() -> Reply {
        std::optional<Millis> longestOn;
        if (!longest->text().trimmed().isEmpty()) {
            const Result<Millis> limit = parsePositiveDuration(longest->text());
            if (!limit)
                return Reply::ready(limit.error());
            longestOn = *limit;
        }
        ChannelPreferences preferences = board.state().relay(index).preferences;
        takeIfChanged(preferences.longestOn, shown.longestOn, longestOn);
        takeIfChanged(preferences.locked, shown.locked, locked->isChecked());
        takeIfChanged(preferences.askFirst, shown.askFirst, askFirst->isChecked());
        takeIfChanged(preferences.normallyClosed, shown.normallyClosed, closed->isChecked());
        return board.setPreferences(ChannelId::relay(index), preferences);
    });
    dialog->open();
}

} // namespace relaydeck
