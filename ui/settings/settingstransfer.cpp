#include "ui/settings/settingstransfer.h"

#include "app/core/background.h"
#include "ui/dialogs/files.h"
#include "ui/dialogs/formdialog.h"
#include "ui/dialogs/tabledialog.h"
#include "ui/settings/writing.h"
#include "ui/widgets/flowlayout.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QFileInfo>
#include <QFormLayout>
#include <QMenu>
#include <QPushButton>
#include <QTableWidget>

namespace relaydeck {
namespace {

QList<QStringList> differenceRows(const QList<SettingDifference> &differences, const Board &board)
{
    QList<QStringList> rows{{SettingsTransfer::tr("Setting"), SettingsTransfer::tr("Now"),
                             SettingsTransfer::tr("Would become")}};
    for (const auto &[setting, held, saved] : differences)
        rows.append({board.state().titleOf(setting), held ? setting.labelOf(*held) : u"?"_s,
                     setting.labelOf(saved)});
    return rows;
}

} // namespace

SettingsTransfer::SettingsTransfer(const BoardAccess &board) : m_board(board)
{
    auto *row = new FlowLayout;
    setLayout(row);
    const auto add = [row](Glyph glyph, const QString &label) {
        auto *button = new QPushButton(ownIcon(glyph), label);
        row->addWidget(button);
        return button;
    };
    connect(add(Glyph::Save, tr("Save to a file…")), &QPushButton::clicked, this, [this] {
        chooseFileToSave(this, tr("Save the settings of %1").arg(m_board.name()),
                         m_board.id() + u"-settings.json"_s,
                         [this](const QString &path) { saveTo(path); });
    });
    connect(add(Glyph::Open, tr("Compare or load…")), &QPushButton::clicked, this, [this] {
        chooseFileToOpen(this, tr("Compare saved settings with %1").arg(m_board.name()),
                         tr("Settings (*.json)"),
                         [this](const QString &path) { compareWith(path); });
    });
    auto *targets = new QMenu(this);
    connect(targets, &QMenu::aboutToShow, this, [this, targets] { fillTargets(*targets); });
    add(Glyph::Copy, tr("Copy to"))->setMenu(targets);
}

void SettingsTransfer::fillTargets(QMenu &menu)
{
    menu.clear();
    for (const Board *other : m_board.backend().boards()) {
        if (other == &m_board.model() || &other->type() != &m_board.model().type())
            continue;
        menu.addAction(menuIcon(Glyph::Board), withoutMnemonic(other->name()) + u'…', this,
                       [this, target = other->id()] {
                           withFreshSettings(m_board.id(), [this, target](const Board &source) {
                               offerDifferences(SavedSettings::of(source), source.name(), target);
                           });
                       });
    }
    if (menu.isEmpty())
        menu.addAction(tr("There is no other board of this type"))->setEnabled(false);
}

void SettingsTransfer::withFreshSettings(const QString &id,
                                         const std::function<void(const Board &)> &handler)
{
    m_board.execute(command::ReadSettings{.board = id})
        .then(this, [this, id, handler](const Outcome &read) {
            if (const Board *board = m_board.backend().findBoard(id); read && board)
                handler(*board);
            else
                emit finished(read);
        });
}

void SettingsTransfer::saveTo(const QString &path)
{
    withFreshSettings(m_board.id(), [this, path](const Board &board) {
        inBackground<Outcome>([path, saved = SavedSettings::of(board)] {
            return saved ? saved->write(path) : saved.error();
        }).then(this, [this, path](const Outcome &written) {
            emit finished(written ? Done{tr("What the board holds is saved in %1.")
                                             .arg(QFileInfo(path).fileName())}
                                  : written);
        });
    });
}

void SettingsTransfer::compareWith(const QString &path)
{
    inBackground<Result<SavedSettings>>(std::bind_front(SavedSettings::read, path))
        .then(this, [this, path](const Result<SavedSettings> &saved) {
            offerDifferences(saved, QFileInfo(path).fileName(), m_board.id());
        });
}

void SettingsTransfer::offerDifferences(const Result<SavedSettings> &saved, const QString &source,
                                        const QString &target)
{
    if (!saved)
        return emit finished(saved.error());
    withFreshSettings(target, [this, saved, source](const Board &board) {
        const Result<QList<SettingDifference>> differences = saved->differencesTo(board);
        if (!differences || differences->isEmpty())
            return emit finished(
                differences
                    ? Outcome(Done{tr("%1 has the same settings as %2.").arg(board.name(), source)})
                    : differences.error());

        const int count = static_cast<int>(differences->size());
        auto *dialog = new FormDialog(
            this, tr("Settings that differ"),
            tr("Write %n setting(s) to %1", nullptr, count).arg(withoutMnemonic(board.name())));
        connect(&board, &QObject::destroyed, dialog, &QDialog::reject);
        dialog->form().addRow(
            Label::paragraph(tr("%1 differs from %2 in these. Nothing has been written yet.")
                                 .arg(board.name(), source),
                             Tone::Plain));
        QTableWidget *table = makeTable(tr("Differences"), differenceRows(*differences, board));

        dialog->form().addRow(table);
        dialog->setAction([this, dialog, access = BoardAccess(m_board.backend(), board),
                           write = writeOf(*differences, board.id(), true)] {
            const Reply writing = writeSettings(dialog, access, write.changes);
            writing.then(this, [this, done = Done{u"%1: %2"_s.arg(access.name(),
                                                                  successWords(access.state()))}](
                                   const Outcome &outcome) {
                if (outcome)
                    emit finished(done);
            });
            return writing;
        });
        dialog->open();
    });
}

} // namespace relaydeck
