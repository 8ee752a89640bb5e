#include "ui/monitor/framespane.h"

#include "app/backend/backend.h"
#include "app/core/background.h"
#include "ui/dialogs/files.h"
#include "ui/monitor/frameinspector.h"
#include "ui/monitor/hexdialog.h"
#include "ui/monitor/logview.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QComboBox>
#include <QSplitter>
#include <QToolButton>
#include <QVBoxLayout>

namespace relaydeck {

/// How far back to look: a lost link is reported some seconds after the unanswered frame.
constexpr Millis longestCauseToEvent = 5s;

FramesPane::FramesPane(Backend &backend)
    : m_backend(backend), m_model(new FrameModel(this)), m_line(new QComboBox(this))
{
    m_line->addItem(tr("All lines"));
    connect(&backend, &Backend::traffic, this, &FramesPane::receive);
}

void FramesPane::build()
{
    m_view = new LogView(*m_model, LogView::Newest::AtBottom);
    m_inspector = new FrameInspector;
    m_view->setColumnWidths({6.8, 7.5, 2.8, 14});
    m_view->setAccessibleName(tr("Frames"));
    auto *splitter = new QSplitter;
    splitter->addWidget(m_view);
    splitter->addWidget(m_inspector);
    splitter->setSizes({lines(52), lines(20)});
    bare<QVBoxLayout>(this)->addWidget(splitter);

    m_line->setAccessibleName(tr("Frames of line"));
    m_line->setFixedWidth(lines(10));
    auto *dropped = new Label({}, Tone::Muted, Label::Size::Small);
    connect(m_model, &FrameModel::flushed, dropped, [this, dropped] {
        const auto count = static_cast<int>(
            std::min<qint64>(m_model->droppedCount(), std::numeric_limits<int>::max()));
        dropped->setText(count == 0 ? QString() : tr("%Ln older frame(s) dropped", nullptr, count));
    });
    addTool(dropped);
    addTool(m_line);
    addPauseButton([this](bool paused) { m_model->setPaused(paused); });
    addButton(tr("Explain or send…"), [this] { (new HexDialog(this, m_backend))->show(); });
    m_record = addButton(tr("Record…"), [this] {
        if (m_recorder)
            stopRecording(Done());
        else
            chooseFileToSave(this, tr("Record frames"), u"capture.log"_s,
                             [this](const QString &path) { recordTo(path); });
    });
    m_open = addButton(tr("Open…"), [this] {
        if (m_model->showsCapture())
            showLive();
        else
            chooseFileToOpen(this, tr("Open a capture"), tr("Captures (*.log)"),
                             [this](const QString &path) { openCapture(path); });
    });

    connect(m_line, &QComboBox::currentIndexChanged, this,
            [this] { m_model->showLine(m_line->currentData().toString()); });
    connect(m_view->selectionModel(), &QItemSelectionModel::currentRowChanged, this,
            [this](const QModelIndex &current) {
                if (current.isValid())
                    m_inspector->inspect({m_model->rowAt(current.row())});
            });
}

bool FramesPane::showFramesOf(const Event &event)
{
    ensureBuilt();
    const Board *board = m_backend.findBoard(event.boardId);
    m_line->setCurrentIndex(0);
    showLive();
    for (int row = m_model->rowCount() - 1; board && row >= 0; --row) {
        const Traffic &frame = m_model->rowAt(row);
        if (frame.time < event.time.addMSecs(-longestCauseToEvent.count()))
            break;
        if (frame.time <= event.time && frame.port == board->traits().linePort
            && (!board->isSimulated() || frame.type == &board->type())) {
            m_view->selectRow(row);
            QMetaObject::invokeMethod(
                this,
                [this] {
                    m_view->scrollTo(m_view->currentIndex(), QAbstractItemView::PositionAtCenter);
                },
                Qt::QueuedConnection);
            return true;
        }
    }
    return false;
}

void FramesPane::askForFrames()
{
    m_backend.wantFrames(this, isVisible() || m_recorder);
}

void FramesPane::receive(const Traffic &traffic)
{
    m_model->append(traffic);
    listLine(traffic);
    if (m_recorder && (m_recordedLine.isEmpty() || traffic.lineName() == m_recordedLine))
        m_recorder->record(traffic);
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
    ensureBuilt();
    m_recorder = new CaptureRecorder(path);
    m_recorder->setParent(this);
    connect(m_recorder, &CaptureRecorder::failed, this, &FramesPane::stopRecording);
    m_recordedLine = m_line->currentData().toString();
    m_record->setText(tr("● Stop recording"));
    askForFrames();
}

void FramesPane::stopRecording(const Outcome &cause)
{
    CaptureRecorder *recorder = std::exchange(m_recorder, nullptr);
    recorder->disconnect(this);
    m_record->setText(tr("Record…"));
    askForFrames();
    recorder->flush().then(this, [this, recorder, cause](const Outcome &written) {
        const Outcome &outcome = cause ? written : cause;
        recorder->deleteLater();
        if (outcome)
            emit noted(tr("The recording is saved."));
        else
            emit failed(tr("The recording has stopped. %1").arg(outcome.error().message));
    });
}

void FramesPane::openCapture(const QString &path)
{
    ensureBuilt();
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
        m_model->showCapture(capture->frames);
        m_open->setText(tr("Back to live"));
        emit noted(
            tr("Showing %Ln frame(s) from %1", nullptr, static_cast<int>(capture->frames.size()))
                .arg(path));
        if (!capture->warning.isEmpty())
            emit failed(capture->warning);
    });
}

void FramesPane::showLive()
{
    m_model->showCapture(std::nullopt);
    m_open->setText(tr("Open…"));
}

} // namespace relaydeck
