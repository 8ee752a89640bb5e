#include "ui/monitor/framespane.h"

#include "app/boards/boardset.h"
#include "app/core/background.h"
#include "app/station/executor.h"
#include "ui/dialogs/files.h"
#include "ui/monitor/frameinspector.h"
#include "ui/monitor/hexdialog.h"
#include "ui/monitor/logview.h"
#include "ui/widgets/card.h"

#include <QComboBox>
#include <QSplitter>
#include <QToolButton>
#include <QVBoxLayout>

namespace relaydeck {

FramesPane::FramesPane(Executor &executor)
    : m_model(new FrameModel(this)), m_inspector(new FrameInspector), m_line(new QComboBox)
{
    auto *view = new LogView(*m_model, {6.8, 7.5, 2.8, 14});
    view->setAccessibleName(tr("Frames"));
    auto *splitter = new QSplitter;
    splitter->addWidget(view);
    splitter->addWidget(m_inspector);
    splitter->setSizes({lines(52), lines(20)});
    bare<QVBoxLayout>(this)->addWidget(splitter);

    m_line->setAccessibleName(tr("Frames of line"));
    m_line->setFixedWidth(lines(10));
    m_line->addItem(tr("All lines"));
    addDroppedCount(*m_model);
    addTool(m_line);
    addToggle(tr("Pause"), [this](bool paused) { m_model->setPaused(paused); });
    addButton(tr("Explain or send…"),
              [this, &executor] { (new HexDialog(this, executor))->show(); });
    m_record = addButton(tr("Record…"), [this] {
        if (m_writer)
            stopRecording(m_writer->flush());
        else
            chooseFileToSave(this, tr("Record frames"), u"capture.log"_s,
                             [this](const QString &path) { recordTo(path); });
    });
    m_open = addButton(tr("Open…"), [this] {
        if (m_model->showsOther())
            showLive();
        else
            chooseFileToOpen(this, tr("Open a capture"), tr("Captures (*.log)"),
                             [this](const QString &path) { openCapture(path); });
    });

    connect(m_line, &QComboBox::currentIndexChanged, this, [this] {
        m_model->setFilter([line = m_line->currentData().toString()](const Traffic &traffic) {
            return line.isEmpty() || traffic.lineName() == line;
        });
    });
    connect(view->selectionModel(), &QItemSelectionModel::currentRowChanged, this,
            [this](const QModelIndex &current) {
                if (current.isValid())
                    m_inspector->inspect({m_model->rowAt(current.row())});
            });
    connect(&executor.boardSet().ports(), &PortPool::traffic, this, &FramesPane::receive);
    connect(m_model, &FrameModel::flushed, this, [this] {
        if (const Outcome stored = m_writer ? m_writer->flush() : Done(); !stored)
            stopRecording(stored);
    });
}

void FramesPane::receive(const Traffic &traffic)
{
    m_model->append(traffic);
    listLine(traffic);
    if (!m_writer || !(m_recordedLine.isEmpty() || traffic.lineName() == m_recordedLine))
        return;
    if (const Outcome written = m_writer->write(traffic); !written)
        stopRecording(written);
}

void FramesPane::listLine(const Traffic &traffic)
{
    if (m_listed.contains(std::pair(traffic.port, traffic.type)))
        return;
    m_listed.append({traffic.port, traffic.type});
    if (m_line->findData(traffic.lineName()) < 0)
        m_line->addItem(traffic.lineName(), traffic.lineName());
}

void FramesPane::recordTo(const QString &path)
{
    if (const Outcome opened = m_writer.emplace().open(path); !opened)
        return stopRecording(opened);
    m_recordedLine = m_line->currentData().toString();
    m_record->setText(tr("● Stop recording"));
}

void FramesPane::stopRecording(const Outcome &outcome)
{
    m_writer.reset();
    m_record->setText(tr("Record…"));
    if (outcome)
        emit noted(tr("The recording is saved."));
    else
        emit failed(tr("The recording has stopped. %1").arg(outcome.error().message));
}

void FramesPane::openCapture(const QString &path)
{
    emit noted(tr("Reading %1…").arg(path));
    inBackground<Result<Capture>>([path] {
        return readCapture(path);
    }).then(this, [this, path](const Result<Capture> &capture) {
        if (!capture) {
            emit noted({});
            emit failed(capture.error().message);
            return;
        }
        m_line->setCurrentIndex(0);
        m_model->showOther(capture->frames);
        m_open->setText(tr("Back to live"));
        emit noted(tr("Showing %L1 frames from %2").arg(capture->frames.size()).arg(path));
        if (!capture->warning.isEmpty())
            emit failed(capture->warning);
    });
}

void FramesPane::showLive()
{
    m_model->showOther(std::nullopt);
    m_open->setText(tr("Open…"));
}

} // namespace relaydeck
