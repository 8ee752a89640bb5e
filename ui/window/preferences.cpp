#include "ui/window/preferences.h"

#include "app/core/filesize.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"
#include "ui/window/usersettings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QSpinBox>

namespace relaydeck {
namespace {

void addSection(FormDialog &dialog, const QString &title)
{
    auto *heading = new Label(title, Tone::Plain, Label::Size::Strong);
    heading->setContentsMargins(0, dialog.form().rowCount() > 0 ? lines(0.8) : 0, 0, 0);
    dialog.form().addRow(heading);
}

/// Returns what saves the rows.
std::function<Reply()> addWindowRows(FormDialog &dialog)
{
    using enum UserSettings::Closing;
    const UserSettings shown = UserSettings::current();
    auto *theme = new QComboBox;
    theme->addItem(Text::tr("As the desktop"), u"system"_s);
    theme->addItem(Text::tr("Light"), u"light"_s);
    theme->addItem(Text::tr("Dark"), u"dark"_s);
    theme->setCurrentIndex(std::max(0, theme->findData(shown.theme)));
    auto *compact = new QCheckBox(Text::tr("C&ompact tiles"));
    compact->setChecked(shown.isCompact);
    auto *keys = new QCheckBox(Text::tr("The &keys 1 to 9 switch relays"));
    keys->setChecked(shown.hasNumberKeys);
    auto *closing = new QComboBox;
    closing->addItem(Text::tr("Ask"), int(Asks));
    closing->addItem(Text::tr("Keep running"), int(KeepsRunning));
    closing->addItem(Text::tr("Stop and quit"), int(Stops));
    closing->setCurrentIndex(closing->findData(int(shown.closing)));
    addSection(dialog, Text::tr("The window"));
    dialog.addField(Text::tr("&Theme"), theme);
    dialog.form().addRow(QString(), compact);
    dialog.form().addRow(QString(), keys);
    dialog.addField(Text::tr("&When closing"), closing);
    closing->setToolTip(Text::tr("While rules or timers still run"));
    return [=] {
        UserSettings entered = shown;
        entered.theme = theme->currentData().toString();
        entered.isCompact = compact->isChecked();
        entered.hasNumberKeys = keys->isChecked();
        entered.closing = static_cast<UserSettings::Closing>(closing->currentData().toInt());
        return UserSettings::update([shown, entered](UserSettings &settings) {
            takeIfChanged(settings.theme, shown.theme, entered.theme);
            takeIfChanged(settings.isCompact, shown.isCompact, entered.isCompact);
            takeIfChanged(settings.hasNumberKeys, shown.hasNumberKeys, entered.hasNumberKeys);
            takeIfChanged(settings.closing, shown.closing, entered.closing);
        });
    };
}

std::function<Reply()> addHistoryRows(FormDialog *dialog, Backend &backend)
{
    const WorkspaceConfig &stored = backend.workspace().config();
    addSection(*dialog, Text::tr("The history of this workspace"));
    auto *days = new QSpinBox;
    days->setRange(1, WorkspaceConfig::mostHistoryDays);
    days->setValue(stored.keepHistoryDays);
    auto *size =
        new QLineEdit(stored.historyLimit ? formatFileSize(*stored.historyLimit) : QString());
    auto *usage = new Label(Text::tr("Measuring the history…"), Tone::Muted);
    usage->ignoreTextWidth();
    dialog->addField(Text::tr("&Days to keep"), days);
    dialog->addField(Text::tr("&Size limit"), size);
    dialog->form().addRow(QString(), usage);
    dialog->form().addRow(Label::paragraph(
        Text::tr("Older events are deleted. At the size limit, old analog readings are thinned "
                 "first, and switching events go last. The counts of relay use stay.")));
    backend.ask(request::ReadHistorySize())
        .then(dialog, [size, usage](const Result<HistorySize> &measured) {
            if (!measured)
                return usage->display(measured.error().message, Tone::Danger);
            size->setPlaceholderText(formatFileSize(measured->defaultLimit));
            usage->setText(Text::tr("It takes %1 now.").arg(formatFileSize(measured->bytes)));
        });
    const auto limitsOf = [](const WorkspaceConfig &config) {
        return edit::SetHistoryLimits{config.keepHistoryDays, config.historyLimit};
    };
    return [=, &backend, shown = limitsOf(stored)] {
        std::optional<qint64> bytes;
        if (!size->text().trimmed().isEmpty()) {
            const Result<qint64> limit = parseFileSize(size->text());
            if (!limit)
                return Reply::ready(limit.error());
            bytes = *limit;
        }
        edit::SetHistoryLimits limits = limitsOf(backend.workspace().config());
        takeIfChanged(limits.days, shown.days, days->value());
        takeIfChanged(limits.size, shown.size, bytes);
        const bool isAsItWas = days->value() == shown.days && bytes == shown.size;
        return isAsItWas ? Reply::ready(Done()) : Reply(backend.edit(limits));
    };
}

} // namespace

void openPreferences(QWidget *parent, PanelContext &context, const std::function<void()> &onSaved)
{
    auto *dialog = new FormDialog(parent, Text::tr("Preferences"), Text::tr("Save"));
    const auto saveWindow = addWindowRows(*dialog);
    dialog->setAction(addHistoryRows(dialog, context.backend()));
    QObject::connect(dialog, &QDialog::accepted, parent, [&context, saveWindow, onSaved] {
        context.report(saveWindow());
        onSaved();
    });
    dialog->open();
}

} // namespace relaydeck
