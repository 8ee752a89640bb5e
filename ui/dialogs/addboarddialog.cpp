#include "ui/dialogs/addboarddialog.h"

#include "app/backend/backend.h"
#include "app/boards/registry.h"
#include "app/device/assumptions.h"
#include "ui/dialogs/scanpane.h"
#include "ui/settings/valuesform.h"
#include "ui/widgets/label.h"

#include "app/boards/portnames.h"
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {

AddBoardDialog::AddBoardDialog(QWidget *parent, Backend &backend, const Board *board)
    : FormDialog(parent, board ? tr("Change the port or name") : tr("Add a board"),
                 board ? tr("Change") : tr("Add")),
      m_backend(backend),
      m_type(new QComboBox),
      m_summary(Label::paragraph()),
      m_port(new QComboBox),
      m_name(new QLineEdit),
      m_scan(new ScanPane(m_backend, [this] { return config(); })),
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
    form().setRowVisible(m_assumeLast, board && !board->traits().readsOutputs);
    m_options = new ValuesForm(*this);
    connect(m_scan, &ScanPane::chosen, m_options, &ValuesForm::enter);
    connect(m_type, &QComboBox::currentIndexChanged, this, &AddBoardDialog::showType);
    setAction([this] {
        m_scan->reset();
        return m_backend.edit(edit::AddBoard{config()});
    });
    showType();
    if (!board)
        return;
    m_type->setCurrentText(board->type().name);
    m_type->setEnabled(false);
    m_port->setEditText(board->config().port);
    m_name->setText(board->name());
    m_options->enter(board->config().options);
    m_assumeLast->setChecked(board->config().assumption == Assumption::LastWritten);
    setAction([this, old = board->config()] { return change(old); });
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
    m_name->setPlaceholderText(m_backend.workspace().freeBoardName(type.shortName));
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

Reply AddBoardDialog::change(const BoardConfig &old)
{
    m_scan->reset();
    edit::ChangeBoard change{old.id, config()};
    change.config.settings = old.settings;
    const Result<Edited> trial = applyEdit(m_backend.workspace(), change);
    if (trial && std::exchange(m_shownWarning, trial->warning) != trial->warning
        && !trial->warning.isEmpty())
        return Reply::ready(
            Error::badInput(tr("%1 Choose Change again to go ahead.").arg(trial->warning)));
    return m_backend.edit(change);
}

} // namespace relaydeck
