#include "ui/dialogs/registerbrowser.h"

#include "app/boards/devices/devicedraft.h"
#include "app/core/background.h"
#include "app/core/duration.h"
#include "app/platform/replacefile.h"
#include "ui/dialogs/files.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QPushButton>
#include <QScreen>
#include <QSpinBox>
#include <QTableWidget>

namespace relaydeck {
namespace {

QTableWidget *makeRegisterTable(const QString &name, const QStringList &headings,
                                double heightInLines)
{
    auto *table = new QTableWidget(0, static_cast<int>(headings.size()));
    table->setAccessibleName(name);
    table->setHorizontalHeaderLabels(headings);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->verticalHeader()->setDefaultSectionSize(lines(1.7));
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionMode(QAbstractItemView::NoSelection);
    table->setTabKeyNavigation(false);
    table->setWordWrap(false);
    table->setFixedSize(std::min(lines(58), table->screen()->availableSize().width() - lines(4)),
                        lines(heightInLines));
    return table;
}

QComboBox *makeSuggestions(const QStringList &texts)
{
    auto *box = new QComboBox;
    box->setEditable(true);
    box->addItems(texts);
    return box;
}

} // namespace

RegisterBrowser::RegisterBrowser(QWidget *parent, Backend &backend, BoardConfig board)
    : FormDialog(parent, tr("Registers"), tr("Use these")),
      m_backend(backend),
      m_board(std::move(board)),
      m_table(new QComboBox),
      m_first(new QLineEdit(u"0"_s)),
      m_count(new QSpinBox),
      m_status(new Label({}, Tone::Muted)),
      m_values(makeRegisterTable(tr("Registers"), modbus::RegisterDump::headings(), 12)),
      m_chosen(makeRegisterTable(
          tr("New gauges"), {tr("Name"), tr("Factor"), tr("Unit"), tr("Reads now"), tr("Register")},
          7)),
      m_name(new QLineEdit)
{
    m_table->addItem(tr("Input registers (function 04)"), u"input"_s);
    m_table->addItem(tr("Holding registers (function 03)"), u"holding"_s);
    m_first->setAccessibleName(tr("First address"));
    m_first->setToolTip(tr("Counted from 0, as 17 or 0x11. A sheet's 30001 or 40001 is 0."));
    m_first->setMaximumWidth(lines(6));
    m_count->setAccessibleName(tr("How many"));
    m_count->setRange(1, modbus::mostRegistersInARead);
    m_count->setValue(10);
    m_status->ignoreTextWidth();
    m_chosen->verticalHeader()->hide();
    const QString device = m_board.options.value(deviceKey);
    m_name->setText(device.isEmpty() ? tr("My sensor") : findDevice(device)->name);
    auto *range = bare<QHBoxLayout>();
    for (QWidget *part :
         QList<QWidget *>{m_table, new Label(tr("from")), m_first, new Label(tr("count")), m_count})
        range->addWidget(part);
    range->addStretch();
    form().addRow(range);
    nameControl(*m_table, tr("Table"));
    form().addRow(m_status);
    form().addRow(m_values);
    form().addRow(m_chosen);
    addField(tr("&Device's name"), m_name);
    QPushButton *save = buttons().addButton(tr("Save as a &file…"), QDialogButtonBox::ResetRole);
    save->setAutoDefault(false);

    connect(m_table, &QComboBox::currentIndexChanged, this, &RegisterBrowser::restart);
    connect(m_first, &QLineEdit::textChanged, this, &RegisterBrowser::restart);
    connect(m_count, &QSpinBox::valueChanged, this, &RegisterBrowser::restart);
    connect(m_values, &QTableWidget::cellClicked, this, &RegisterBrowser::addPoint);
    connect(m_values, &QTableWidget::cellActivated, this, &RegisterBrowser::addPoint);
    connect(save, &QPushButton::clicked, this, &RegisterBrowser::saveAsFile);
    connect(this, &QDialog::finished, this, [this] {
        restart();
        m_nextRead.stop();
    });
    setAction([this]() -> Outcome {
        const Result<QString> text = draft();
        if (!text)
            return text.error();
        restart();
        emit made(parseDeviceFile(*text)->stored);
        return Done();
    });
    restart();
}

RegisterBrowser::~RegisterBrowser()
{
    if (const std::optional<RequestId> request = std::exchange(m_request, std::nullopt))
        m_backend.ask(request::Cancel{*request});
}

void RegisterBrowser::restart()
{
    if (const std::optional<RequestId> request = std::exchange(m_request, std::nullopt))
        m_backend.ask(request::Cancel{*request});
    showDump({});
    m_status->display(tr("Reading…"), Tone::Muted);
    m_nextRead.start(300ms); // An address may still be being typed.
}

void RegisterBrowser::read()
{
    const auto range = modbus::RegisterRange::parse(m_table->currentData().toString(),
                                                    m_first->text(), m_count->cleanText());
    if (!range)
        return m_status->display(range.error().message, Tone::Danger);
    const auto reading =
        m_backend.ask(request::ReadRegisters{m_board, m_backend.workingFolder(), *range});
    m_request = reading.request;
    reading.then(this, [this, request = reading.request](const Result<modbus::RegisterDump> &dump) {
        if (m_request != request)
            return;
        m_request.reset();
        showDump(dump ? *dump : modbus::RegisterDump());
        m_status->display(dump ? tr("Click the value that looks right, to make a gauge of it. What "
                                    "has changed is marked.")
                               : dump.error().message,
                          dump ? Tone::Muted : Tone::Danger);
        m_nextRead.start(1s);
    });
}

void RegisterBrowser::showDump(const modbus::RegisterDump &dump)
{
    m_dump = dump;
    m_values->setRowCount(static_cast<int>(dump.words.size()));
    for (int row = 0; row < m_values->rowCount(); ++row) {
        const int address = dump.range.first + row;
        m_values->setVerticalHeaderItem(row, new QTableWidgetItem(u"%1  (%2h)"_s.arg(address).arg(
                                                 QString::number(address, 16).toUpper())));
        for (int column = 0; const modbus::Point &point : dump.readingsAt(row)) {
            const QString text = dump.textOf(point);
            QTableWidgetItem *cell = m_values->item(row, column);
            if (!cell)
                m_values->setItem(row, column, cell = new QTableWidgetItem(text));
            if (cell->text() != text) {
                cell->setBackground(tintOf(Tone::Lit, palette()));
                QFont marked = font();
                marked.setUnderline(true);
                cell->setFont(marked);
            }
            cell->setText(text);
            cell->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
            ++column;
        }
    }
    showReadings();
}

void RegisterBrowser::addPoint(int row, int column)
{
    const modbus::Point point = m_dump.readingsAt(row).at(column);
    if (!m_dump.rawOf(point))
        return;
    // A second choice for a register replaces the first.
    const auto same = std::ranges::find_if(m_points, [&point](const modbus::Point &other) {
        return other.table == point.table && other.address == point.address;
    });
    const int place = static_cast<int>(same - m_points.begin());
    if (same == m_points.end()) {
        m_points.append(point);
        m_chosen->insertRow(place);
        auto *name = new QLineEdit(tr("Register %1").arg(point.address));
        name->setAccessibleName(tr("Name of gauge %1").arg(place + 1));
        name->setPlaceholderText(tr("None: left out"));
        name->setClearButtonEnabled(true);
        m_chosen->setCellWidget(place, Name, name);
        QComboBox *factor = makeSuggestions(u"1 0.1 0.01 0.001 10"_s.split(u' '));
        QComboBox *unit = makeSuggestions(u" °C % V A W kWh Hz bar"_s.split(u' '));
        factor->setAccessibleName(tr("Factor of gauge %1").arg(place + 1));
        unit->setAccessibleName(tr("Unit of gauge %1").arg(place + 1));
        for (const auto &[own, box] : {std::pair(Factor, factor), std::pair(Unit, unit)}) {
            m_chosen->setCellWidget(place, own, box);
            connect(box, &QComboBox::currentTextChanged, this, &RegisterBrowser::showReadings);
        }
    }
    m_points[place] = point;
    m_chosen->setItem(place, Place, new QTableWidgetItem(modbus::RegisterDump::placeOf(point)));
    m_chosen->scrollToItem(m_chosen->item(place, Place));
    showReadings();
}

QList<modbus::Point> RegisterBrowser::points() const
{
    QList<modbus::Point> points = m_points;
    for (int row = 0; modbus::Point & point : points) {
        const auto textAt = [&](Column column) {
            return static_cast<QComboBox *>(m_chosen->cellWidget(row, column))
                ->currentText()
                .trimmed();
        };
        point.name = static_cast<QLineEdit *>(m_chosen->cellWidget(row, Name))->text().simplified();
        point.factor = parseDecimal(textAt(Factor)).value_or(0);
        point.range.unit = textAt(Unit);
        ++row;
    }
    return points;
}

void RegisterBrowser::showReadings()
{
    for (int row = 0; const modbus::Point &point : points()) {
        const std::optional<quint32> raw = m_dump.rawOf(point);
        m_chosen->setItem(
            row++, Reading,
            new QTableWidgetItem(raw ? point.wholeRange().format(point.valueOf(*raw)) : QString()));
    }
}

Result<QString> RegisterBrowser::draft() const
{
    QList<modbus::Point> named = points();
    named.removeIf([](const modbus::Point &point) { return point.name.isEmpty(); });
    if (named.isEmpty() && !m_board.options.contains(deviceKey))
        return Error::badInput(tr("Click a value first, to make a gauge of it."));
    return draftDeviceFile(m_name->text(), m_board, named);
}

void RegisterBrowser::saveAsFile()
{
    const Result<QString> text = draft();
    showProblem(text ? QString() : text.error().message);
    if (!text)
        return;
    chooseFileToSave(
        this, tr("Save the device file"), u"device.json"_s,
        [this, bytes = text->toUtf8()](const QString &path) {
            inBackground<Outcome>([path, bytes] {
                return replaceFile(path, bytes, Backup::None);
            }).then(this, [this](const Outcome &saved) { showProblem(remarkOf(saved)); });
        });
}

} // namespace relaydeck
