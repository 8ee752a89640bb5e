#include "ui/settings/writing.h"

#include "ui/dialogs/questions.h"

namespace relaydeck {

Reply writeSettings(QWidget *parent, const BoardAccess &board, const SettingTexts &changes)
{
    QStringList warnings;
    for (const auto &[key, text] : changes) {
        if (const Setting *setting = board.state().findSetting(key); !setting->warning.isEmpty())
            warnings.append(
                Text::tr("%1 becomes %2. %3").arg(setting->label, text, setting->warning));
    }
    const command::WriteSettings write{changes, true, board.id()};
    if (warnings.isEmpty())
        return board.execute(write);

    warnings.sort();
    const Promise<Outcome> written;
    const FormDialog *dialog =
        confirm(parent, warnings.join(u"\n\n"), Text::tr("Write to the board"),
                [parent, &backend = board.backend(), write, written] {
                    backend.execute(write).then(
                        parent, [written](const Outcome &outcome) { written.finish(outcome); });
                });
    QObject::connect(dialog, &QDialog::rejected, parent,
                     [written] { written.finish(Error::cancelled({})); });
    return written.future();
}

QString successWords(const BoardState &state)
{
    return state.keepsSettings() ? Text::tr("Sent and acknowledged.")
                                 : Text::tr("Written and read back.");
}

} // namespace relaydeck
