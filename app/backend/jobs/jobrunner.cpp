#include "app/backend/jobs/jobrunner.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/core/replies.h"
#include "app/platform/quitsignals.h"
#include "app/workspace/scenes.h"

#include <QJsonArray>

namespace relaydeck {

JobRunner::JobRunner(Backend &backend, QString board, bool json)
    : m_backend(backend), m_board(std::move(board)), m_json(json)
{
    // A board is also removed briefly when its port or the station's host changes: ignore that.
    connect(&backend, &Backend::boardRemoved, this, [this](const Board *gone) {
        if (gone->id() == m_board && m_isEndless && !m_backend.disconnection()
            && !m_backend.workspace().findBoard(m_board) && !m_backend.status().isShuttingDown)
            finish(Error::unreachable(tr("%1 was removed.").arg(gone->name())));
    });
}

bool JobRunner::concerns(const Board &board) const
{
    return m_board.isEmpty() ? !board.isGuest() : board.id() == m_board;
}

QList<Board *> JobRunner::boards() const
{
    QList<Board *> own = m_backend.boards();
    own.removeIf([this](const Board *board) { return !concerns(*board); });
    return own;
}

Reply JobRunner::start(const Job &job)
{
    const Reply reply = m_outcome.future();
    std::visit([this](const auto &work) { begin(work); }, job);
    return reply;
}

void JobRunner::finish(const Outcome &outcome)
{
    if (m_outcome.future().isFinished())
        return;
    QJsonArray array;
    if (m_json && !m_isEndless) {
        for (const Board *board : boards())
            array.append(toJson(*board));
    }
    m_result[u"boards"] = array;
    m_outcome.finish(outcome);
}

void JobRunner::begin(const Command &command)
{
    m_isHold = std::holds_alternative<command::Hold>(command);
    const Ticket<Done> ticket = m_backend.ask(request::Execute{command, m_skipped});
    m_request = ticket.request;
    ticket.then(this, [this, command](const Outcome &outcome) {
        if (outcome)
            show(command, *outcome);
        // A board that refuses one read has still answered the others.
        else if (outcome.error().kind == Error::Kind::Rejected
                 && std::holds_alternative<command::Status>(command))
            show(command, Done());
        finish(!outcome && m_isHold && m_isInterrupted
                       && outcome.error().kind == Error::Kind::Cancelled
                   ? Done()
                   : outcome);
    });
}

void JobRunner::begin(const job::RunScript &run)
{
    // Do not filter by request: this is the backend's only script, and its first lines may finish
    // before `ask()` has returned the id.
    connect(&m_backend, &Backend::progressed, this, [this](RequestId, const Progress &progress) {
        if (const auto *line = std::get_if<LineDone>(&progress))
            show(line->command, line->done);
    });
    const Ticket<Done> ticket = m_backend.ask(run.request);
    m_request = ticket.request;
    ticket.then(this, [this, name = run.fileName](const Outcome &outcome) {
        finish(outcome ? outcome : outcome.error().at(name));
    });
}

void JobRunner::follow(const std::function<bool(const Event &)> &filter, bool opensPorts)
{
    m_isEndless = true;
    connect(&m_backend, &Backend::happened, this, [this, filter](const Event &event) {
        const Board *board = m_backend.findBoard(event.boardId);
        if (filter(event) && (board ? concerns(*board) : m_board.isEmpty()))
            printEvent(event);
    });
    const auto greet = [this, filter, opensPorts](const Board *board) {
        if (!concerns(*board))
            return;
        for (const Event &event : board->state().snapshot()) {
            if (filter(event))
                printEvent(event);
        }
        if (opensPorts)
            m_backend.ask(request::Watch{board->id()});
    };
    connect(&m_backend, &Backend::boardAdded, this, greet);
    for (const Board *board : boards())
        greet(board);
}

void JobRunner::begin(const job::Watch &watch)
{
    if (!watch.capture.isEmpty()) {
        m_capture = std::make_unique<CaptureRecorder>(watch.capture);
        connect(m_capture.get(), &CaptureRecorder::failed, this,
                [this](const Error &error) { finish(error); });
    }
    connect(
        &m_backend, &Backend::traffic, this,
        [this, prints = watch.frames](const Traffic &traffic) { passTraffic(traffic, prints); });
    m_backend.wantFrames(this, watch.frames || m_capture);
    follow([](const Event &) { return true; }, true);
}

void JobRunner::begin(const job::Serve & /*serve*/)
{
    connect(&m_backend, &Backend::statusChanged, this, [this, told = m_backend.status()]() mutable {
        const StationStatus &status = m_backend.status();
        if (status.warnings != told.warnings && !status.warnings.isEmpty())
            emit remarked(status.warnings.join(u'\n'));
        if (status.workspaceTrouble != told.workspaceTrouble && !status.workspaceTrouble.isEmpty())
            emit remarked(status.workspaceTrouble);
        if (status.mqtt != told.mqtt && status.mqtt.state >= MqttStatus::State::Connected)
            emit remarked(status.mqtt.text());
        told = status;
    });
    const Board *board = m_backend.findBoard(m_board);
    const bool isGuest = board && board->isGuest();
    if (!isGuest)
        m_board.clear();
    follow(
        [](const Event &event) {
            return event.kind == EventKind::Link || event.kind == EventKind::Error;
        },
        isGuest);
}

void JobRunner::begin(const job::Diagnose & /*diagnose*/)
{
    m_diagnosis = std::make_unique<Diagnosis>(m_backend, boards());
    m_diagnosis->start().then(this, [this](const QString &report) {
        m_result[u"report"] = report;
        if (!m_json)
            emit printed(report);
        finish(Done());
    });
}

void JobRunner::begin(const job::SaveScene &save)
{
    if (m_backend.status().path.isEmpty()
        || (!m_board.isEmpty() && !m_backend.workspace().findBoard(m_board)))
        return finish(Error::badInput(tr("That board is not in the workspace: \"add\" it first.")));
    if (const Outcome named = checkNewName(save.name); !named)
        return finish(named);
    QList<Reply> readings;
    for (const BoardChannels &part : save.only.value_or(ChannelList{{m_board}}))
        readings.append(m_backend.execute(command::Status{part.board}));
    allOf(this, readings).then(this, [this, save](const Outcome &read) {
        const QList<BoardOutputs> present =
            presentOutputsOf(save.only ? m_backend.boards() : boards());
        const Result<QList<BoardOutputs>> outputs = !read       ? read.error()
                                                    : save.only ? onlyRelaysOf(present, *save.only)
                                                                : present;
        const Result<Scene> scene =
            outputs ? sceneOf(save.name, *outputs, m_backend.workspace().catalog())
                    : outputs.error();
        if (!scene)
            return finish(scene.error());
        const Result<Scene> old = findNamed(m_backend.workspace().automation().scenes, save.name);
        m_backend.ask(request::ApplyEdit{edit::Put<Scene>{old ? old->name : QString(), *scene}})
            .then(this, [this](const Outcome &stored) { finish(stored); });
    });
}

void JobRunner::begin(const job::Get &get)
{
    m_backend.execute(command::Status{get.board}).then(this, [this, get](const Outcome &read) {
        const Board *board = m_backend.findBoard(get.board);
        ChannelId id = get.channel;
        if (board && board->state().channel(id).isCounter)
            id.kind = ChannelKind::Frequency;
        const Channel channel = board && read ? board->state().channel(id) : Channel();
        const bool isNumber = channel.isKnown() && isMeasured(id.kind);
        const QString word = isNumber            ? QString::number(channel.value)
                             : channel.isKnown() ? stateKeyOf(channel)
                                                 : u"unknown"_s;
        m_result[u"value"] = isNumber ? QJsonValue(channel.value) : word;
        if (!m_json)
            emit printed(word);
        if (channel.preferences.normallyClosed && channel.isKnown())
            emit remarked(
                tr("It is wired normally closed, so its load is %1.").arg(loadKeyOf(channel)));
        if (read && !channel.isKnown())
            return finish(Error::unreachable(channel.noValue
                                                 ? channel.noValue->text
                                                 : tr("The board has not reported that value.")));
        finish(read ? Outcome(Done()) : read);
    });
}

void JobRunner::passTraffic(const Traffic &traffic, bool prints)
{
    if (!prints && !m_capture)
        return;
    const QList<Board *> all = boards();
    const auto board = std::ranges::find_if(all, [&traffic](const Board *own) {
        return own->type().protocol == traffic.type->protocol
               && own->traits().linePort == traffic.port;
    });
    if (board == all.end())
        return;
    if (prints) {
        printEvent({.time = traffic.time,
                    .board = (*board)->name(),
                    .kind = EventKind::Frame,
                    .name = traffic.directionKey(),
                    .value = traffic.bytesText(),
                    .detail = traffic.describe().summary});
    }
    if (m_capture)
        m_capture->record(traffic);
}

void JobRunner::printEvent(const Event &event)
{
    if (!m_outcome.future().isFinished())
        emit printed(m_json ? toLine(toJson(event)) : eventText(event));
}

void JobRunner::show(const Command &command, const Done &done)
{
    if (!done.note.isEmpty()) {
        emit remarked(done.note);
        m_result[u"note"] = done.note;
    }
    if (!done.table.isEmpty()) {
        QJsonArray rows;
        for (const QStringList &row : done.table)
            rows.append(QJsonArray::fromStringList(row));
        m_result[u"table"] = rows;
        if (!m_json)
            emit printed(tableText(done.table));
    }
    const Board *board = m_backend.findBoard(boardOf(command));
    if (const auto *read = std::get_if<command::ReadSettings>(&command); read && board) {
        m_result[u"settings"] = settingsToJson(*board, read->key);
        if (!m_json)
            emit printed(settingsText(*board, read->key));
    } else if (const auto *write = std::get_if<command::WriteSettings>(&command); write && board) {
        m_result[u"settings"] = settingsToJson(*board, write->changes.value(0).first);
        if (board->state().keepsSettings()
            && (m_backend.status().path.isEmpty() || board->isGuest()))
            emit remarked(tr(
                "This board forgets its settings: \"add\" it to the workspace to have them kept."));
    } else if (std::holds_alternative<command::Status>(command) && !m_json) {
        for (const Board *shown : boards()) {
            if (!board || shown == board)
                emit printed(statusText(*shown));
        }
    }
}

void JobRunner::interrupt(int signalNumber)
{
    m_isInterrupted = true;
    if (m_request)
        m_backend.ask(request::Cancel{*m_request, isHangUp(signalNumber)});
    else if (m_capture)
        m_capture->flush().then(this, [this](const Outcome &written) { finish(written); });
    else
        finish(m_isEndless ? Outcome(Done()) : Error::cancelled(tr("Interrupted.")));
}

void JobRunner::printResult(const Outcome &outcome, int exitCode)
{
    if (!m_json || m_isEndless)
        return;
    if (!outcome)
        m_result[u"error"] = toJson(outcome.error(), exitCode);
    emit printed(toLine(m_result));
}

} // namespace relaydeck
