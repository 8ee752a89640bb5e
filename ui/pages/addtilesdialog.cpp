#include "ui/pages/addtilesdialog.h"

#include "ui/dialogs/blinddialog.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QShortcut>

namespace relaydeck {
namespace {

constexpr int pageItemRole = Qt::UserRole;
/// The rank of the tick, so that tiles are added in the order in which they were ticked.
constexpr int tickRankRole = Qt::UserRole + 1;

QListWidgetItem *offerTile(QListWidget &list, int row, const PageItem &item, const QString &name,
                           const QString &what)
{
    auto *entry = new QListWidgetItem(u"%1   (%2)"_s.arg(name, what));
    entry->setData(pageItemRole, item.toText());
    entry->setCheckState(Qt::Unchecked);
    entry->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable);
    list.insertItem(row, entry);
    return entry;
}

/// What has a name of the user's own comes first.
void offerTiles(QListWidget &list, const Workspace &workspace, const OwnPage &page)
{
    using Kind = PageItem::Kind;
    int named = 0;
    const auto offer = [&](const PageItem &item, const QString &name, const QString &what,
                           bool isNamed = true) {
        if (!page.has(item))
            offerTile(list, isNamed ? named++ : list.count(), item, name, what);
    };
    const QMap<ChannelKind, QString> words{{ChannelKind::Relay, Text::tr("relay of %1")},
                                           {ChannelKind::Input, Text::tr("input of %1")},
                                           {ChannelKind::AnalogInput, Text::tr("gauge of %1")},
                                           {ChannelKind::AnalogOutput, Text::tr("output of %1")}};
    for (const Catalog::BoardNames &board : workspace.catalog().boards()) {
        const auto &chosen = workspace.findBoard(board.id)->channels;
        for (const ChannelKind kind : terminalKinds) {
            for (int index = 0; index < board.count(kind); ++index)
                offer({Kind::Channel, board.id, {kind, index}}, board.channels[kind][index].name,
                      words[kind].arg(board.name),
                      chosen.contains({kind, index}) && !chosen.at({kind, index}).name.isEmpty());
        }
    }
    for (const Blind &blind : workspace.automation().blinds)
        offer({Kind::Blind, blind.id}, blind.name, Text::tr("blind"));
    for (const Scene &scene : workspace.automation().scenes)
        offer({Kind::Scene, scene.id}, scene.name, Text::tr("scene"));
    for (const Sequence &sequence : workspace.automation().sequences)
        offer({Kind::Sequence, sequence.name}, sequence.name, Text::tr("sequence"));
    for (const Chart &chart : workspace.config().charts)
        offer({Kind::Chart, chart.name}, chart.name, Text::tr("chart"));
}

void toggleTick(QListWidgetItem *entry)
{
    static int ticks = 0;
    entry->setCheckState(entry->checkState() == Qt::Checked ? Qt::Unchecked : Qt::Checked);
    entry->setData(tickRankRole, ++ticks);
}

QList<PageItem> tickedIn(const QListWidget &list)
{
    QMap<int, PageItem> ticked;
    for (int row = 0; row < list.count(); ++row) {
        if (const QListWidgetItem *entry = list.item(row); entry->checkState() == Qt::Checked)
            ticked.insert(entry->data(tickRankRole).toInt(),
                          *PageItem::parse(entry->data(pageItemRole).toString()));
    }
    return ticked.values();
}

/// At the end of the heading's group; a heading that the page lacks is added after all else.
void insertUnder(const QString &heading, const QList<PageItem> &added, QList<PageItem> &items)
{
    const PageItem wanted{PageItem::Kind::Heading, heading};
    if (!heading.isEmpty() && !items.contains(wanted))
        items.append(wanted);
    qsizetype place = heading.isEmpty() ? items.size() : items.indexOf(wanted) + 1;
    while (place < items.size() && !items[place].isHeading())
        ++place;
    items = items.first(place) + added + items.sliced(place);
}

} // namespace

void addTiles(QWidget *parent, PanelContext &context, qsizetype page)
{
    auto *dialog = new FormDialog(parent, Text::tr("Add tiles"), Text::tr("Add"));
    auto *search = new QLineEdit;
    auto *list = new QListWidget;
    auto *heading = new QComboBox;
    search->setAccessibleName(Text::tr("Search"));
    search->setPlaceholderText(search->accessibleName());
    list->setAccessibleName(Text::tr("Tiles to add"));
    list->setFixedHeight(std::clamp(parent->window()->height() - lines(18), lines(6), lines(22)));
    list->setSpacing(1);
    offerTiles(*list, context.backend().workspace(), context.pages().value(page));
    heading->setEditable(true);
    heading->lineEdit()->setPlaceholderText(Text::tr("None, or type a new one"));
    heading->lineEdit()->setMaxLength(longestName);
    for (const PageItem &item : context.pages().value(page).items) {
        if (item.isHeading())
            heading->addItem(item.id);
    }
    heading->setCurrentIndex(-1);
    dialog->form().addRow(search);
    dialog->form().addRow(list);
    dialog->addField(Text::tr("Under the &heading"), heading);
    QPushButton *blind =
        dialog->buttons().addButton(Text::tr("New &blind…"), QDialogButtonBox::ResetRole);
    blind->setAutoDefault(false);

    QObject::connect(list, &QListWidget::itemClicked, dialog, toggleTick);
    (new QShortcut(
         Qt::Key_Space, list, list,
         [list] {
             if (list->currentItem())
                 toggleTick(list->currentItem());
         },
         Qt::WidgetShortcut))
        ->setAutoRepeat(false);
    QObject::connect(search, &QLineEdit::textChanged, dialog, [list](const QString &text) {
        for (int row = 0; row < list->count(); ++row)
            list->setRowHidden(
                row, !list->item(row)->text().contains(text.trimmed(), Qt::CaseInsensitive));
    });
    QObject::connect(blind, &QPushButton::clicked, dialog, [dialog, list, &context] {
        editBlind(dialog, context.backend(), {}, [list](const Blind &made) {
            toggleTick(offerTile(*list, 0, {PageItem::Kind::Blind, made.id}, made.name,
                                 Text::tr("blind")));
        });
    });
    dialog->setAction([&context, list, heading, page] {
        if (tickedIn(*list).isEmpty() && heading->currentText().trimmed().isEmpty())
            return Reply::ready(Error::badInput(Text::tr("Tick what you want to add.")));
        return context.changePages([&](QList<OwnPage> &pages) {
            if (page < pages.size())
                insertUnder(heading->currentText().simplified(), tickedIn(*list),
                            pages[page].items);
        });
    });
    dialog->open();
}

} // namespace relaydeck
