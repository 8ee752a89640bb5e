#include "app/backend/jobs/jobrunner.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/link/link.h"
#include "app/station/scenes.h"
#include "app/station/station.h"

#include <QJsonArray>

namespace relaydeck {

JobRunner::JobRunner(Station &station, Device *board, bool json)
    : m_station(station), m_origin{Cause::CommandLine, board}, m_json(json)
{
    connect(&station.boardSet(), &BoardSet::removed, this, [this](const Device *gone) {
        if (gone != m_origin.board)
            return;
        m_command.reset();
        m_runner.reset();
        m_origin.board = nullptr;
        m_outcome.finish(Error::unreachable(tr("%1 was removed.").arg(gone->name())));
    });
}

JobRunner::~JobRunner()
{
    m_runner.reset(); // It has a last word for us.
}

QList<Device *> JobRunner::boards() const
{
    return m_origin.board ? QList{m_origin.board} : m_station.boardSet().devices();
}

Reply JobRunner::start(const Job &job)
{
    std::visit([this](const auto &work) { begin(work); }, job);
    return m_outcome.future();
}

void JobRunner::begin(const Command &command)
{
    m_command = command;
    m_station.executor()
        .execute(command, m_origin)
        .then(this, [this, command](const Outcome &outcome) {
            m_command.reset();
            if (outcome && !m_outcome.future().isFinished())
                show(command, *outcome);
            m_outcome.finish(outcome);
        });
}

void JobRunner::begin(const job::RunScript &run)
{
    m_runner = std::make_unique<ScriptRunner>(m_station.executor(), run.script, m_origin);
    m_runner->setOffWhenStopped(run.offWhenStopped);
    connect(m_runner.get(), &ScriptRunner::commandDone, this, &JobRunner::show);
    m_runner->start().then(this, [this, run](const Outcome &outcome) {
        m_outcome.finish(outcome ? outcome : outcome.error().at(run.fileName));
    });
}

void JobRunner::begin(const job::Watch &watch)
{
    if (const Outcome opened = watch.capture.isEmpty() ? Done() : m_capture.open(watch.capture);
        !opened)
        return m_outcome.finish(opened);
    m_endless = true;
    connect(&m_station.boardSet().ports(), &PortPool::traffic, this,
            [this, watch](const Traffic &traffic) { passTraffic(traffic, watch); });
    for (Device *device : boards()) {
        for (const Event &event : device->state().snapshot())
            printEvent(event);
        connect(&device->state(), &BoardState::happened, this, &JobRunner::printEvent);
        device->keepEverythingRead();
        device->start();
    }
}

void JobRunner::begin(const job::Serve & /*serve*/)
{
    m_endless = true;
    connect(&m_station.boardSet(), &BoardSet::happened, this, [this](const Event &event) {
        if (event.kind == EventKind::Link || event.kind == EventKind::Error)
            printEvent(event);
    });
    connect(&m_station.workspace(), &Workspace::changed, this,
            [this, told = m_station.workspace().warnings()]() mutable {
                const QStringList &warnings = m_station.workspace().warnings();
                if (std::exchange(told, warnings) != warnings && !warnings.isEmpty())
                    emit remarked(warnings.join(u'\n'));
                if (const std::optional<Error> &trouble = m_station.workspace().trouble())
                    emit remarked(trouble->message);
            });
    m_station.run();
}

void JobRunner::begin(const job::Diagnose & /*diagnose*/)
{
    m_diagnosis = std::make_unique<Diagnosis>(m_station, boards());
    m_diagnosis->start().then(this, [this](const QString &report) {
        m_result[u"report"] = report;
        if (!m_json)
            emit printed(report);
        m_outcome.finish(Done());
    });
}

void JobRunner::begin(const job::SaveScene &save)
{
    m_station.executor()
        .execute(command::Status(), m_origin)
        .then(this, [this, save](const Outcome &read) {
            if (m_station.workspace().path().isEmpty())
                return m_outcome.finish(
                    Error::badInput(tr("That board is not in the workspace: \"add\" it first.")));
            const Result<Scene> scene = read ? sceneOf(save.name, boards()) : read.error();
            const Outcome stored =
                !scene ? scene.error() : m_station.automate([&scene](Automation &automation) {
                    putNamed(automation.scenes, *scene);
                    return Done();
                });
            m_station.workspace().synchronise();
            m_outcome.finish(stored && m_station.workspace().trouble()
                                 ? *m_station.workspace().trouble()
                                 : stored);
        });
}

void JobRunner::passTraffic(const Traffic &traffic, const job::Watch &watch)
{
    const QList<Device *> all = boards();
    const auto board = std::find_if(all.begin(), all.end(), [&traffic](const Device *device) {
        return device->link().port() == traffic.port
               && device->type().protocol == traffic.type->protocol;
    });
    if (board == all.end())
        return;
    if (watch.frames) {
        printEvent({.time = traffic.time,
                    .board = (*board)->name(),
                    .kind = EventKind::Frame,
                    .name = traffic.directionKey(),
                    .value = traffic.bytesText(),
                    .detail = traffic.describe().summary});
    }
    if (watch.capture.isEmpty())
        return;
    const Outcome written = m_capture.write(traffic);
    if (const Outcome stored = written ? m_capture.flush() : written; !stored)
        m_outcome.finish(stored);
}

void JobRunner::printEvent(const Event &event)
{
    emit printed(m_json ? toLine(toJson(event)) : eventText(event));
}

void JobRunner::showTable(const QList<QStringList> &table)
{
    QJsonArray rows;
    for (const QStringList &row : table)
        rows.append(QJsonArray::fromStringList(row));
    m_result[u"table"] = rows;
    if (!m_json)
        emit printed(tableText(table));
}

void JobRunner::show(const Command &command, const Done &done)
{
    if (!done.note.isEmpty()) {
        emit remarked(done.note);
        m_result[u"note"] = done.note;
    }
    if (!done.table.isEmpty())
        showTable(done.table);
    if (const auto *read = std::get_if<command::ReadSettings>(&command)) {
        m_result[u"settings"] = settingsToJson(*boards().constFirst(), read->key);
        if (!m_json)
            emit printed(settingsText(*boards().constFirst(), read->key));
    } else if (const auto *write = std::get_if<command::WriteSettings>(&command)) {
        m_result[u"settings"] =
            settingsToJson(*boards().constFirst(), write->changes.first().first);
        const Device &board = *boards().constFirst();
        if (board.state().keepsSettings()
            && (m_station.workspace().path().isEmpty() || board.config().isGuest))
            emit remarked(tr(
                "This board forgets its settings: \"add\" it to the workspace to have them kept."));
    } else if (std::holds_alternative<command::Status>(command) && !m_json) {
        for (const Device *device : boards())
            emit printed(statusText(*device));
    }
}

void JobRunner::interrupt()
{
    if (m_runner)
        m_runner->stop();
    const std::optional<Command> command = std::exchange(m_command, std::nullopt);
    if (command)
        m_station.executor().abandon(*command, m_origin);
    m_outcome.finish(m_endless || (command && std::holds_alternative<command::Hold>(*command))
                         ? Outcome(Done())
                         : Error::cancelled(tr("Interrupted.")));
}

void JobRunner::printResult(const Outcome &outcome, int exitCode)
{
    if (!m_json || m_endless)
        return;
    QJsonArray array;
    for (const Device *device : boards())
        array.append(toJson(*device));
    m_result[u"boards"] = array;
    if (!outcome)
        m_result[u"error"] = toJson(outcome.error(), exitCode);
    emit printed(toLine(m_result));
}

} // namespace relaydeck
