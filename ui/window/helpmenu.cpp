#include "ui/window/helpmenu.h"

#include "app/backend/backend.h"
#include "app/core/background.h"
#include "app/platform/replacefile.h"
#include "ui/dialogs/files.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/tabledialog.h"
#include "ui/widgets/card.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/keycap.h"
#include "ui/window/manual.h"

#include <QApplication>
#include <QGridLayout>

namespace relaydeck {

HelpMenu::HelpMenu(QWidget *parent, Backend &backend)
    : QMenu(tr("&Help"), parent), m_backend(backend)
{
    addAction(menuIcon(Glyph::Document), tr("&Manual"), Qt::Key_F1, this,
              [parent] { openManual(parent); });
    addAction(menuIcon(Glyph::Keyboard), tr("&Keys"), tr("Ctrl+/"), this, &HelpMenu::showKeys);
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
    using Keys = QList<std::pair<QString, QString>>;
    auto *sheet = new QWidget;
    auto *grid = bare<QGridLayout>(sheet, 0.3);
    grid->setHorizontalSpacing(lines(0.8));
    const auto addGroup = [grid](const QString &title, const Keys &keys) {
        auto *heading = new Label(title, Tone::Plain, Label::Size::Strong);
        heading->setContentsMargins(0, grid->isEmpty() ? 0 : lines(0.5), 0, 0);
        grid->addWidget(heading, grid->rowCount(), 0, 1, 2);
        for (const auto &[key, effect] : keys) {
            const int row = grid->rowCount();
            grid->addWidget(new KeyCap(key), row, 0, Qt::AlignRight);
            grid->addWidget(new Label(effect), row, 1);
        }
    };
    addGroup(tr("Anywhere"), {{tr("Ctrl+0"), tr("All off")},
                              {tr("Ctrl+K"), tr("Find a channel or an action")},
                              {tr("Ctrl+PgDown"), tr("The next page; with PgUp, the one before")},
                              {tr("Ctrl+B"), tr("Add a board")},
                              {tr("Ctrl+M"), tr("Fold or unfold the monitor")},
                              {tr("F5"), tr("Read the board again")},
                              {tr("F11"), tr("Wall mode")}});
    addGroup(tr("On a tile"), {{tr("Arrows"), tr("Move the focus; under Arrange, the tile")},
                               {tr("Space"), tr("Switch the relay")},
                               {tr("1 to 9"), tr("Switch that relay, if Preferences allows it")},
                               {tr("Ctrl+Space"), tr("Select the relay; Esc selects none")},
                               {tr("F2"), tr("Rename the channel")},
                               {tr("Menu"), tr("More for the tile, or for an event")},
                               {tr("Delete"), tr("Under Arrange: remove the tile")}});
    showSheet(parentWidget(), tr("Keys"), {sheet});
}

void HelpMenu::showAbout()
{
    tell(parentWidget(), tr("About Relaydeck"),
         tr("Relaydeck %1, a control panel for relay and I/O boards.\nBuilt with Qt %2 and "
            "QCustomPlot.")
             .arg(QCoreApplication::applicationVersion(), QLatin1StringView(qVersion())));
}

} // namespace relaydeck
