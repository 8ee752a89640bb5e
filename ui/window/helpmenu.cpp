#include "ui/window/helpmenu.h"

#include "app/backend/backend.h"
#include "app/core/background.h"
#include "app/platform/replacefile.h"
#include "ui/dialogs/files.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/tabledialog.h"
#include "ui/widgets/icons.h"

#include <QApplication>

namespace relaydeck {

HelpMenu::HelpMenu(QWidget *parent, Backend &backend)
    : QMenu(tr("&Help"), parent), m_backend(backend)
{
    addAction(menuIcon(Glyph::Keyboard), tr("&Keys"), QKeySequence::HelpContents, this,
              &HelpMenu::showKeys);
    addAction(menuIcon(Glyph::Save), tr("Save &diagnostics…"), this, [this, parent] {
        chooseFileToSave(parent, tr("Save diagnostics"), u"relaydeck-diagnostics.txt"_s,
                         [this](const QString &path) { saveDiagnostics(path); });
    });
    addAction(menuIcon(Glyph::Info), tr("&About Relaydeck"), this, &HelpMenu::showAbout);
}

void HelpMenu::saveDiagnostics(const QString &path)
{
    emit noted(tr("Reading the boards…"));
    m_diagnosis = std::make_unique<Diagnosis>(m_backend, m_backend.boards());
    m_diagnosis->start().then(this, [this, path](const QString &report) {
        inBackground<Outcome>([path, report] {
            return replaceFile(path, report.toUtf8() + '\n', Backup::None);
        }).then(this, [this, path](const Outcome &saved) {
            emit noted(saved ? tr("Diagnostics saved to %1").arg(path) : QString());
            if (!saved)
                emit failed(saved.error().message);
        });
    });
}

void HelpMenu::showKeys()
{
    showTable(parentWidget(), tr("Keys"),
              {{tr("Key"), tr("Does")},
               {tr("Ctrl+0"), tr("All off")},
               {tr("Ctrl+K"), tr("Find a channel or an action")},
               {tr("Tab, Space"), tr("Move between controls; switch the focused relay")},
               {tr("1 to 9"), tr("Switch that relay, while View → Number keys is on")},
               {tr("Ctrl+Space, Ctrl+click"), tr("Select a relay; Esc selects none")},
               {tr("F2"), tr("Rename the focused channel")},
               {tr("Menu"), tr("More for the focused tile or event")},
               {tr("Arrow keys, Delete"), tr("Under Arrange: move the focused tile; remove it")},
               {tr("F5"), tr("Read the board again")},
               {tr("Ctrl+B"), tr("Add a board")},
               {tr("Ctrl+PgDown, Ctrl+PgUp"), tr("The next page; the one before")},
               {tr("Ctrl+M"), tr("Fold or unfold the monitor")},
               {tr("F11"), tr("Wall mode")}});
}

void HelpMenu::showAbout()
{
    tell(parentWidget(), tr("About Relaydeck"),
         tr("Relaydeck %1, a control panel for relay and I/O boards.\nBuilt with Qt %2 and "
            "QCustomPlot.")
             .arg(QCoreApplication::applicationVersion(), QLatin1StringView(qVersion())));
}

} // namespace relaydeck
