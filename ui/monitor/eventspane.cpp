#include "ui/monitor/eventspane.h"

#include "app/backend/backend.h"
#include "app/core/background.h"
#include "app/platform/replacefile.h"
#include "app/record/eventtables.h"
#include "ui/dialogs/files.h"
#include "ui/monitor/logview.h"
#include "ui/widgets/card.h"

#include <QComboBox>
#include <QLineEdit>
#include <QVBoxLayout>

namespace relaydeck {
namespace {

int bitsOf(std::initializer_list<EventKind> kinds)
{
    int bits = 0;
    for (const EventKind kind : kinds)
        bits |= 1 << static_cast<int>(kind);
    return bits;
}

} // namespace

EventsPane::EventsPane(Backend &backend)
    : m_model(new EventModel(this)),
      m_board(new QComboBox),
      m_kind(new QComboBox),
      m_text(new QLineEdit)
{
    auto *view = new LogView(*m_model, {7.5, 9, 11, 6});
    view->setAccessibleName(tr("Events"));
    bare<QVBoxLayout>(this)->addWidget(view);

    m_board->setAccessibleName(tr("Events of board"));
    m_board->setFixedWidth(lines(7.5));
    m_board->addItem(tr("All boards"));
    const auto list = [this](const Board *board) {
        if (m_board->findData(board->id()) < 0)
            m_board->addItem(board->name(), board->id());
        connect(&board->state(), &BoardState::conditionChanged, this, [this, board] {
            m_board->setItemText(m_board->findData(board->id()), board->name());
        });
    };
    connect(&backend, &Backend::boardAdded, this, list);
    for (const Board *board : backend.boards())
        list(board);

    using enum EventKind;
    const int measured = bitsOf({Frequency, AnalogInput, Temperature});
    m_kind->setAccessibleName(tr("Kind of event"));
    m_kind->addItem(tr("All but readings"), ~measured);
    m_kind->addItem(tr("All kinds"), ~0);
    m_kind->addItem(tr("Outputs"), bitsOf({Relay, AnalogOutput}));
    m_kind->addItem(tr("Inputs"), bitsOf({Input}));
    m_kind->addItem(tr("Readings"), measured);
    m_kind->addItem(tr("Settings"), bitsOf({Setting}));
    m_kind->addItem(tr("Links and errors"), bitsOf({Link, Error}));
    m_text->setAccessibleName(tr("Filter"));
    m_text->setPlaceholderText(tr("Filter"));
    // Not before it is needed: finding its icon would add a sixth to the time that the start takes.
    connect(m_text, &QLineEdit::textChanged, m_text,
            [this] { m_text->setClearButtonEnabled(true); });
    m_text->setMaximumWidth(lines(10));

    addDroppedCount(*m_model);
    for (QWidget *tool : QList<QWidget *>{m_board, m_kind, m_text})
        addTool(tool);
    addToggle(tr("Pause"), [this](bool paused) { m_model->setPaused(paused); });
    addButton(tr("Export…"), [this] {
        chooseFileToSave(this, tr("Export events"), u"events.csv"_s,
                         [this](const QString &path) { exportTo(path); });
    });

    connect(m_board, &QComboBox::currentIndexChanged, this, &EventsPane::applyFilters);
    connect(m_kind, &QComboBox::currentIndexChanged, this, &EventsPane::applyFilters);
    connect(m_text, &QLineEdit::textChanged, this, &EventsPane::applyFilters);
    connect(&backend, &Backend::happened, m_model,
            [this](const Event &event) { m_model->append(event); });
    applyFilters();
}

void EventsPane::applyFilters()
{
    m_model->setFilter([board = m_board->currentData().toString(),
                        kinds = m_kind->currentData().toInt(),
                        text = m_text->text().trimmed()](const Event &event) {
        const auto has = [&text](const QString &field) {
            return field.contains(text, Qt::CaseInsensitive);
        };
        return (kinds & bitsOf({event.kind})) != 0 && (board.isEmpty() || event.boardId == board)
               && (text.isEmpty() || has(event.board) || has(event.subject()) || has(event.value)
                   || has(event.explanation()));
    });
}

void EventsPane::exportTo(const QString &path)
{
    inBackground<Outcome>([path, events = m_model->shown()] {
        QString text = QChar(QChar::ByteOrderMark) + csvHeader()
                       + u"\r\n"_s; // Spreadsheets need the mark to read UTF-8.
        for (const Event &event : events)
            text += csvLine(event) + u"\r\n"_s;
        return replaceFile(path, text.toUtf8(), Backup::None);
    }).then(this, [this, path](const Outcome &outcome) {
        if (outcome)
            emit noted(tr("Exported to %1").arg(path));
        else
            emit failed(outcome.error().message);
    });
}

} // namespace relaydeck
