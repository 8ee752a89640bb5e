#include "ui/automation/relayspicker.h"

#include "ui/dialogs/formdialog.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QFormLayout>

namespace relaydeck {

RelayChecklist::RelayChecklist()
{
    setAccessibleName(tr("Relays"));
    setSpacing(lines(0.15));
}

void RelayChecklist::display(const Catalog &catalog, const ChannelList &ticked)
{
    clear();
    m_listed.clear();
    for (const Catalog::BoardNames &board : catalog.boards()) {
        const auto part = std::ranges::find(ticked, board.id, &BoardChannels::board);
        for (int index = 0; const Catalog::Channel &relay : board.channels[ChannelKind::Relay]) {
            auto *row = new QListWidgetItem(
                tr("%1: %2").arg(board.name, titleOf(numberOf(index), relay.name)));
            row->setCheckState(part != ticked.end() && part->channels.has(index) ? Qt::Checked
                                                                                 : Qt::Unchecked);
            addItem(row);
            m_listed.append({board.id, ChannelId::relay(index++)});
        }
    }
}

ChannelList RelayChecklist::ticked() const
{
    ChannelList list;
    for (int row = 0; const Subject &relay : m_listed) {
        if (item(row++)->checkState() != Qt::Checked)
            continue;
        if (list.isEmpty() || list.last().board != relay.board)
            list.append({relay.board});
        list.last().channels.set(relay.channel->index);
    }
    return list;
}

RelaysPicker::RelaysPicker(const Backend &backend) : m_backend(backend), m_picker(new SubjectPicker)
{
    QPushButton *several = makeLink(tr("Several…"));
    auto *row = bare<QHBoxLayout>(this, 0.3);
    row->addWidget(m_picker);
    row->addWidget(several);
    row->addStretch();
    nameControl(*m_picker, tr("Relay"));
    setFocusProxy(m_picker);
    connect(m_picker, &QComboBox::currentIndexChanged, this, &RelaysPicker::changed);
    connect(several, &QPushButton::clicked, this, &RelaysPicker::askForSeveral);
}

void RelaysPicker::display(const ChannelList &relays)
{
    m_picker->fill(m_backend.workspace(), ChannelKind::Relay);
    if (!relays.isEmpty())
        m_picker->choose(relays);
}

void RelaysPicker::askForSeveral()
{
    auto *dialog = new FormDialog(this, tr("Relays"), tr("Choose"));
    auto *list = new RelayChecklist;
    list->display(m_backend.workspace().catalog(), chosen());
    dialog->form().addRow(list);
    dialog->setAction([this, list]() -> Outcome {
        if (list->ticked().isEmpty())
            return Error::badInput(tr("Tick a relay."));
        display(list->ticked());
        return Done();
    });
    dialog->open();
}

} // namespace relaydeck
