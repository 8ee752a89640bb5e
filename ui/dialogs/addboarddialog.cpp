#include "ui/dialogs/addboarddialog.h"

#include "app/boards/deck.h"
#include "app/boards/registry.h"
#include "ui/widgets/label.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {

AddBoardDialog::AddBoardDialog(QWidget *parent, Deck &deck)
    : FormDialog(parent, tr("Add a board"), tr("Add")),
      m_deck(deck),
      m_type(new QComboBox),
      m_summary(Label::paragraph()),
      m_port(new QComboBox),
      m_name(new QLineEdit),
      m_baud(new QLineEdit)
{
    for (const BoardType &type : boardTypes())
        m_type->addItem(type.name);
    m_port->setEditable(true);
    m_port->setInsertPolicy(QComboBox::NoInsert);
    m_port->setCompleter(nullptr);
    m_port->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_port->lineEdit()->setPlaceholderText(tr("Choose a port, or type its path"));

    addField(tr("&Type"), m_type);
    form().addRow(QString(), m_summary);
    addField(tr("&Port"), m_port);
    addField(tr("&Name"), m_name);
    addField(tr("&Speed"), m_baud);
    connect(m_type, &QComboBox::currentIndexChanged, this, &AddBoardDialog::showType);
    setAction([this] { return add(); });
    showType();
}

const BoardType &AddBoardDialog::chosenType() const
{
    return boardTypes().at(m_type->currentIndex());
}

QString AddBoardDialog::chosenPort() const
{
    const int listed = m_port->findText(m_port->currentText());
    return listed < 0 ? m_port->currentText() : m_port->itemData(listed).toString();
}

void AddBoardDialog::showType()
{
    const BoardType &type = chosenType();
    m_summary->setText(type.summary);
    m_name->setPlaceholderText(m_deck.freeName(type.shortName));
    m_baud->setPlaceholderText(tr("%1 baud").arg(type.baud));

    // Opening a port resets some devices, so only a recognised one is ever suggested.
    QString choice = m_port->currentText();
    m_port->clear();
    for (const PortInfo &port : listPorts()) {
        const BoardType *recognised = recognise(port);
        const QString what = recognised ? recognised->name : port.description;
        const QString label = what.isEmpty() ? port.path : u"%1 (%2)"_s.arg(port.path, what);
        m_port->addItem(label, port.stablePath);
        if (recognised == &type && choice.isEmpty())
            choice = label;
    }
    m_port->addItem(tr("sim (a simulated board)"), QString(simulatedPort));
    m_port->setCurrentIndex(m_port->findText(choice));
    m_port->setEditText(choice);
}

Outcome AddBoardDialog::add()
{
    BoardConfig config{.name = m_name->text(), .type = chosenType().id, .port = chosenPort()};
    if (!m_baud->text().trimmed().isEmpty()) {
        const Result<qint64> baud = baudSetting().parse(m_baud->text());
        if (!baud)
            return baud.error();
        config.baud = static_cast<int>(*baud);
    }
    const Result<Device *> added = m_deck.add(config);
    return added ? Outcome(Done()) : added.error();
}

} // namespace relaydeck
