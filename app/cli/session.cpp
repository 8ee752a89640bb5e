#include "app/cli/session.h"

#include "app/cli/json.h"
#include "app/cli/plaintext.h"
#include "app/core/console.h"
#include "app/device/relaycontrol.h"
#include "app/link/link.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

/// How long to wait for a board that went away while it was owed the end of a pulse.
constexpr Millis patience = 10s;
constexpr Millis patienceStep = 50ms;
constexpr int signalExitBase = 128;

Event frameEvent(const Device &device, Direction direction, const Chunk &chunk,
                 const QDateTime &time)
{
    return {.time = time,
            .board = device.name(),
            .kind = EventKind::Frame,
            .name = direction == Direction::ToBoard ? u"sent"_s : u"received"_s,
            .value = toHex(chunk.bytes),
            .detail = chunk.isFrame() ? device.type().describe(chunk.bytes, direction).summary
                                      : Text::tr("discarded: %1").arg(chunk.discardReason)};
}

} // namespace

Session::Session(Deck &deck, Device *board, bool json)
    : m_deck(deck), m_executor(deck), m_origin{Cause::CommandLine, board}, m_json(json)
{
}

Session::~Session()
{
    m_scan.reset(); // It has a last word for us.
}

QList<Device *> Session::boards() const
{
    return m_origin.board ? QList{m_origin.board} : m_deck.devices();
}

void Session::execute(const Command &command)
{
    m_executor.execute(command, m_origin).then(this, [this, command](const Outcome &outcome) {
        if (outcome)
            show(command, *outcome);
        conclude(outcome);
    });
}

void Session::run(const Script &script, const QString &fileName)
{
    m_runner = std::make_unique<ScriptRunner>(m_executor, script, m_origin);
    connect(m_runner.get(), &ScriptRunner::commandDone, this, &Session::show);
    m_runner->start().then(this, [this, fileName](const Outcome &outcome) {
        conclude(outcome || fileName == u"-" ? outcome : outcome.error().at(fileName));
    });
}

void Session::watch(bool withFrames)
{
    m_watching = true;
    for (Device *device : boards()) {
        connect(&device->state(), &BoardState::happened, this, &Session::printEvent);
        if (withFrames) {
            connect(&device->link(), &Link::traffic, this,
                    [this, device](Direction direction, const Chunk &chunk) {
                        printEvent(
                            frameEvent(*device, direction, chunk, m_deck.clock().wallTime()));
                    });
        }
        device->keepEverythingRead();
        device->start();
    }
}

void Session::scan(const BoardConfig &config)
{
    Result<std::unique_ptr<Scan>> created = Scan::create(m_deck, config);
    if (!created)
        return conclude(created.error());
    m_scan = std::move(*created);
    if (!m_scan->warning().isEmpty())
        printRemark(m_scan->warning());
    m_result[u"found"] = QJsonArray();
    connect(m_scan.get(), &Scan::found, this, [this](const Scan::Finding &finding) {
        const QString address = finding.options.value(addressKey);
        m_result[u"found"] = m_result[u"found"].toArray()
                             << QJsonObject{{addressKey, address}, {u"detail"_s, finding.detail}};
        if (!m_json)
            printLine(u"%1  %2"_s.arg(address, finding.detail));
    });
    m_scan->start().then(this, [this](const Outcome &outcome) {
        if (outcome && m_scan->findings().isEmpty())
            return conclude(Error::unreachable(
                tr("No board answered: check the wiring, the speed and the type. %1")
                    .arg(outcome->note)
                    .trimmed()));
        if (outcome)
            showNote(*outcome);
        conclude(outcome);
    });
}

void Session::printEvent(const Event &event)
{
    if (!printLine(m_json ? toLine(toJson(event)) : eventText(event)))
        conclude(Done());
}

void Session::showNote(const Done &done)
{
    if (!done.note.isEmpty()) {
        printRemark(done.note);
        m_result[u"note"] = done.note;
    }
    if (done.table.isEmpty())
        return;
    QJsonArray rows;
    for (const QStringList &row : done.table)
        rows.append(QJsonArray::fromStringList(row));
    m_result[u"table"] = rows;
    if (!m_json)
        printLine(tableText(done.table));
}

void Session::show(const Command &command, const Done &done)
{
    showNote(done);
    const Device &board = *boards().constFirst();
    if (const auto *read = std::get_if<command::ReadSettings>(&command)) {
        m_result[u"settings"] = settingsToJson(board, read->key);
        if (!m_json)
            printLine(settingsText(board, read->key));
    } else if (const auto *write = std::get_if<command::WriteSettings>(&command)) {
        m_result[u"settings"] = settingsToJson(board, write->changes.first().first);
    } else if (std::holds_alternative<command::Status>(command) && !m_json) {
        for (const Device *device : boards())
            printLine(statusText(*device));
    }
}

void Session::interrupt(int signalNumber)
{
    m_signal = signalNumber;
    conclude(m_watching ? Outcome(Done()) : Error::cancelled(tr("Interrupted.")));
    if (m_runner)
        m_runner->stop();
}

void Session::conclude(const Outcome &outcome)
{
    if (m_ending)
        return;
    m_ending = windUp(outcome);
    m_ending->then([this](int code) { m_exitCode.finish(code); });
}

Task<int> Session::windUp(Outcome outcome)
{
    if (!outcome)
        printRemark(outcome.error().message);
    co_await Sleep(m_deck.clock(), 0ms); // Leaves the depths of whichever board has just answered.

    const auto owesAnOff = [this] {
        const QList<Device *> devices = m_deck.devices();
        return std::any_of(devices.begin(), devices.end(),
                           [](Device *device) { return device->relays().overdue().any(); });
    };
    for (Millis waited = 0ms; waited < patience && m_signal == 0 && owesAnOff();
         waited += patienceStep)
        co_await Sleep(m_deck.clock(), patienceStep);
    const Reply wound = m_deck.windUp();
    const Outcome last = co_await wound;
    if (!last) {
        printRemark(last.error().message);
        outcome = last;
    }

    int code = outcome ? 0 : exitCodeOf(outcome.error());
    // As shells expect of work that was cut short; a loop around us then ends too.
    if (!outcome && outcome.error().kind == Error::Kind::Cancelled && m_signal != 0)
        code = signalExitBase + m_signal;
    if (m_json && !m_watching) {
        QJsonArray array;
        for (const Device *device : boards())
            array.append(toJson(*device));
        m_result[u"boards"] = array;
        if (!outcome)
            m_result[u"error"] = toJson(outcome.error(), code);
        printLine(toLine(m_result));
    }
    co_return code;
}

} // namespace relaydeck
