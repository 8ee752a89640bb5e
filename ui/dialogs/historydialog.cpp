#include "ui/dialogs/historydialog.h"

#include "app/backend/backend.h"
#include "app/core/filesize.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QLineEdit>
#include <QSpinBox>

namespace relaydeck {

void askForHistoryLimits(QWidget *parent, Backend &backend)
{
    const WorkspaceConfig &stored = backend.workspace().config();
    auto *dialog = new FormDialog(parent, Text::tr("History limits"), Text::tr("Set"));
    auto *days = new QSpinBox;
    days->setRange(1, WorkspaceConfig::mostHistoryDays);
    days->setValue(stored.keepHistoryDays);
    auto *size =
        new QLineEdit(stored.historyLimit ? formatFileSize(*stored.historyLimit) : QString());
    Label *usage = Label::paragraph(Text::tr("Measuring the history…"));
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
    dialog->setAction([=, &backend, shown = limitsOf(stored)] {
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
        return Reply(backend.edit(limits));
    });
    dialog->open();
}

} // namespace relaydeck
