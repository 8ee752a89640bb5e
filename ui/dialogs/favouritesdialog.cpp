#include "ui/dialogs/favouritesdialog.h"

#include "app/backend/backend.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/theme.h"

#include <QFormLayout>
#include <QTreeWidget>

namespace relaydeck {

void chooseFavourites(QWidget *parent, Backend &backend)
{
    const Workspace &workspace = backend.workspace();
    auto *tree = new QTreeWidget;
    tree->setAccessibleName(Text::tr("Favourites"));
    tree->setHeaderHidden(true);
    tree->setUniformRowHeights(true);
    tree->setSelectionMode(QAbstractItemView::NoSelection);
    tree->setFixedHeight(std::min(lines(24), parent->window()->height() - lines(14)));

    QList<std::pair<QTreeWidgetItem *, Favourite>> rows;
    QHash<QString, QTreeWidgetItem *> groups;
    const auto add = [&](const QString &group, const QString &title, const Favourite &favourite) {
        if (!groups.contains(group))
            groups.insert(group, new QTreeWidgetItem(tree, {group}));
        QTreeWidgetItem *row =
            rows.emplace_back(new QTreeWidgetItem(groups.value(group), {title}), favourite).first;
        row->setCheckState(0, workspace.config().favourites.contains(favourite) ? Qt::Checked
                                                                                : Qt::Unchecked);
    };
    for (const Scene &scene : workspace.automation().scenes)
        add(Text::tr("Scenes"), scene.name, {Favourite::Kind::Scene, scene.id});
    for (const Sequence &sequence : workspace.automation().sequences)
        add(Text::tr("Sequences"), sequence.name, {Favourite::Kind::Sequence, sequence.name});
    for (const Catalog::BoardNames &board : workspace.catalog().boards()) {
        for (const ChannelKind kind : terminalKinds) {
            for (int index = 0; index < board.count(kind); ++index)
                add(board.name, titleOf(numberOf(index), board.channels[kind][index].name),
                    {Favourite::Kind::Channel, board.id, {kind, index}});
        }
    }
    tree->expandAll();

    auto *dialog = new FormDialog(parent, Text::tr("Choose favourites"), Text::tr("Set"));
    dialog->form().addRow(tree);
    dialog->setAction([&backend, rows, shown = workspace.config().favourites] {
        // Favourites that stay keep their order.
        QList<Favourite> chosen = backend.workspace().config().favourites;
        for (const auto &[row, favourite] : rows) {
            const bool isChosen = row->checkState(0) == Qt::Checked;
            if (isChosen == shown.contains(favourite))
                continue;
            if (isChosen)
                chosen.append(favourite);
            else
                chosen.removeAll(favourite);
        }
        return backend.edit(edit::SetFavourites{chosen});
    });
    dialog->open();
}

} // namespace relaydeck
