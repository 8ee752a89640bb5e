#include "app/device/boardmodel.h"

#include "app/device/operationqueue.h"
#include "app/link/link.h"

namespace relaydeck {
namespace {

Error notOffered()
{
    return Error::rejected(BoardModel::tr("This board cannot do that."));
}

} // namespace

BoardModel::BoardModel(const ModelContext &context) : m_context(context)
{
    connect(&context.link, &Link::frameReceived, this, &BoardModel::handleFrame);
    connect(&context.link, &Link::sendingRaw, this, [this] { distrust(); });
    connect(&context.link, &Link::traffic, this, [this](Direction direction, const Chunk &chunk) {
        if (direction == Direction::ToBoard)
            handleSent(chunk.bytes);
    });
}

Task<Outcome> BoardModel::toggleRelays(RelayMask relays)
{
    const RelayMask on = state().relaysOn();
    return writeRelays(relays - on, relays & on);
}

void BoardModel::distrust()
{
    if (!readsOutputs())
        state().doubtOutputs();
}

Task<Outcome> BoardModel::sendRaw(QByteArray request)
{
    if (!state().readOnly().isEmpty())
        co_return Error::unsafe(state().readOnly());
    emit link().sendingRaw();
    const Exchange raw{.request = request, .timeout = 200ms};
    const Future<Answer> sent = exchange(raw);
    co_await sent;
    co_return co_await readEverything();
}

Task<Outcome> BoardModel::switchAllOff()
{
    return writeRelays({}, state().allRelays());
}

Task<Outcome> BoardModel::startPulse(RelayMask /*relays*/, std::optional<Millis> /*length*/)
{
    co_return notOffered();
}

Task<Outcome> BoardModel::writeSettings(SettingValues /*values*/)
{
    co_return notOffered();
}

Task<Outcome> BoardModel::writeAnalog(AnalogValues /*volts*/)
{
    co_return notOffered();
}

Task<Outcome> BoardModel::startDelay(RelayMask /*relays*/, bool /*on*/, Millis /*delay*/)
{
    co_return notOffered();
}

Task<Outcome> BoardModel::perform(QString /*action*/, QList<qint64> /*arguments*/)
{
    co_return notOffered();
}

Future<Answer> BoardModel::exchange(Exchange exchange)
{
    if (exchange.baud == 0)
        exchange.baud = static_cast<int>(state().options().value(baudKey));
    return m_context.link.submit(std::move(exchange), m_context.queue.runningPriority());
}

void BoardModel::post(Exchange exchange)
{
    m_context.link.post(std::move(exchange), m_context.queue.runningPriority(), this);
}

Error BoardModel::noAnswer(const QByteArray &request, const QByteArray &heard,
                           const QString &boardKind) const
{
    const QString &port = m_context.link.port();
    if (heard.isEmpty() || (heard != request && link().isServerText(heard))) {
        return Error::unreachable(tr("No answer from a %1 on %2: check its power and its cable, "
                                     "and that this is its port.")
                                      .arg(boardKind, port));
    }
    if (heard == request) {
        return Error::unreachable(tr("%1 only echoes what is sent, and no %2 answers: check the "
                                     "wiring, or choose another port.")
                                      .arg(port, boardKind));
    }
    constexpr qsizetype sample = 8;
    return Error::unreachable(
        tr("The device on %1 is not a %2 (it sent %3): choose another port or board type.")
            .arg(port, boardKind, toHex(heard.left(sample))));
}

Millis BoardModel::untilNextBoardTimer(Millis interval) const
{
    constexpr Millis margin = 30ms;
    for (const int index : state().allRelays().indices()) {
        if (const std::optional<Countdown> &timer = state().relay(index).boardTimer)
            interval = std::min(interval, timer->remaining(clock().now()) + margin);
    }
    return interval;
}

void BoardModel::setBoardTimer(int index, const std::optional<Countdown> &timer)
{
    state().amend(ChannelId::relay(index), [&timer](Channel &relay) { relay.boardTimer = timer; });
}

} // namespace relaydeck
