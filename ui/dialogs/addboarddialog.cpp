#include "ui/dialogs/addboarddialog.h"

#include "app/boards/registry.h"
#include "app/device/assumptions.h"
#include "app/station/station.h"
#include "app/workspace/renaming.h"
#include "ui/dialogs/scanpane.h"
#include "ui/settings/valuesform.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {

AddBoardDialog::AddBoardDialog(QWidget *parent, Station &station, const Device *board)
    : FormDialog(parent, board ? tr("Change the port or name") : tr("Add a board"),
                 board ? tr("Change") : tr("Add")),
      m_station(station),
      m_boardSet(station.boardSet()),
      m_type(new QComboBox),
      m_summary(Label::paragraph()),
      m_port(new QComboBox),
      m_name(new QLineEdit),
      m_scan(new ScanPane(m_boardSet, [this] { return config(); })),
      m_assumeLast(new QCheckBox(tr("If its outputs cannot be read, assume the last written")))
{
    for (const BoardType &type : boardTypes())
        m_type->addItem(type.name);
    m_port->setEditable(true);
    m_port->setInsertPolicy(QComboBox::NoInsert);
    m_port->setCompleter(nullptr);
    m_port->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);

    addField(tr("&Type"), m_type);
    form().addRow(QString(), m_summary);
    addField(tr("&Port"), m_port);
    form().addRow(QString(), m_scan);
    addField(tr("&Name"), m_name);
    form().addRow(QString(), m_assumeLast);
    form().setRowVisible(m_assumeLast, board && board->assumptions().areNeeded());
    m_options = new ValuesForm(*this);
    connect(m_scan, &ScanPane::chosen, m_options, &ValuesForm::enter);
    connect(m_type, &QComboBox::currentIndexChanged, this, &AddBoardDialog::showType);
    setAction([this] { return add(); });
    showType();
    if (!board)
        return;
    m_type->setCurrentText(board->type().name);
    m_type->setEnabled(false);
    m_port->setEditText(board->config().port);
    m_name->setText(board->name());
    m_options->enter(board->config().options);
    m_assumeLast->setChecked(board->config().assumption == Assumption::LastWritten);
    setAction([this, name = board->name()] { return replace(name); });
}

const BoardType &AddBoardDialog::chosenType() const
{
    return boardTypes().at(m_type->currentIndex());
}

BoardConfig AddBoardDialog::config() const
{
    const int listed = m_port->findText(m_port->currentText());
    return {.name = m_name->text(),
            .type = chosenType().id,
            .port = listed < 0 ? stablePortFor(tidyPort(m_port->currentText()), listPorts())
                               : m_port->itemData(listed).toString(),
            .options = m_options->texts(),
            .assumption =
                m_assumeLast->isChecked() ? Assumption::LastWritten : Assumption::Nothing};
}

void AddBoardDialog::showType()
{
    const BoardType &type = chosenType();
    m_summary->setText(type.summary);
    m_name->setPlaceholderText(m_boardSet.freeName(type.shortName));
    m_options->setSettings(type.options);
    m_scan->reset();
    form().setRowVisible(m_scan, type.scan != nullptr);
    showProblem({});

    // Opening a port resets some devices, so only a recognised one is ever suggested.
    const bool can = type.medium == Medium::Can;
    m_port->lineEdit()->setPlaceholderText(
        can ? tr("Choose one, or type slcan:PATH or PLUGIN:INTERFACE")
            : tr("Choose one, or type a path, tcp:HOST:PORT or rfc2217:HOST:PORT"));
    QString choice =
        m_port->findText(m_port->currentText()) < 0 ? m_port->currentText() : QString();
    m_port->clear();
    for (const PortInfo &port : listPorts()) {
        const BoardType *recognised = recognise(port);
        const QString what = recognised ? recognised->name : port.description;
        if (port.isCan && !can)
            continue;
        const QString prefix = can && !port.isCan ? u"slcan:"_s : QString();
        const QString label =
            prefix + (what.isEmpty() ? port.path : u"%1 (%2)"_s.arg(port.path, what));
        m_port->addItem(label, prefix + port.stablePath);
        if (recognised == &type && choice.isEmpty())
            choice = label;
    }
    m_port->addItem(tr("sim (a simulated board)"), QString(simulatedPort));
    m_port->setCurrentIndex(m_port->findText(choice));
    m_port->setEditText(choice);
}

Outcome AddBoardDialog::replace(const QString &oldName)
{
    m_scan->reset();
    return m_station.workspace().edit([&](WorkspaceConfig &setup) {
        BoardConfig wanted = config();
        for (BoardEntry &board : setup.boards) {
            if (board.config.name != oldName)
                continue;
            wanted.settings = board.config.settings;
            board.config = wanted;
            board.config.name = oldName;
        }
        return wanted.name.trimmed().isEmpty() ? Done() : renameBoard(setup, oldName, wanted.name);
    });
}

Outcome AddBoardDialog::add()
{
    m_scan->reset();
    const Result<Device *> added = m_boardSet.add(config());
    return added ? Outcome(Done()) : added.error();
}

} // namespace relaydeck
