#include "ui/dialogs/historydialog.h"

#include "app/core/filesize.h"
#include "app/station/station.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QLineEdit>
#include <QSpinBox>

namespace relaydeck {

void askForHistoryLimits(QWidget *parent, Station &station)
{
    const WorkspaceConfig stored = station.workspace().setup();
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
    station.history()->size().then(dialog, [size, usage](const Result<HistorySize> &measured) {
        if (!measured)
            return usage->display(measured.error().message, Tone::Danger);
        size->setPlaceholderText(formatFileSize(measured->defaultLimit));
        usage->setText(Text::tr("It takes %1 now.").arg(formatFileSize(measured->bytes)));
    });
    dialog->setAction([&station, days, size] {
        return station.workspace().edit([days, size](WorkspaceConfig &setup) -> Outcome {
            setup.keepHistoryDays = days->value();
            setup.historyLimit.reset();
            if (size->text().trimmed().isEmpty())
                return Done();
            const Result<qint64> limit = parseFileSize(size->text());
            if (!limit)
                return limit.error();
            setup.historyLimit = *limit;
            return Done();
        });
    });
    dialog->open();
}

} // namespace relaydeck
