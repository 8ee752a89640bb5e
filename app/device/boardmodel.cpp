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
    connect(&context.link, &Link::sendingRaw, this, [this] { forgetCachedState(); });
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

void BoardModel::forgetCachedState()
{
    if (!readsOutputs())
        state().markOutputsStale();
}

Exchange BoardModel::rawExchange(const QByteArray &request)
{
    return {.request = request, .timeout = 200ms};
}

bool BoardModel::isWriteWaiting() const
{
    return m_context.queue.runningPriority() == Priority::Poll && m_context.queue.hasWrites();
}

Task<Outcome> BoardModel::sendRaw(QByteArray request)
{
    if (!state().readOnly().isEmpty())
        co_return Error::unsafe(state().readOnly());
    emit link().sendingRaw();
    const Future<Answer> sent = exchange(rawExchange(request));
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

Task<Outcome> BoardModel::writeAnalog(AnalogValues /*levels*/)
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

Outcome BoardModel::admitOn(RelayMask relays)
{
    return relays.any() ? m_context.queue.admitOn(relays) : Done();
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

void BoardModel::setBoardTimer(int index, const std::optional<Countdown> &timer)
{
    state().updateChannel(ChannelId::relay(index),
                          [&timer](Channel &relay) { relay.boardTimer = timer; });
}

} // namespace relaydeck
