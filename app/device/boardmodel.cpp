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
    const bool expectsAnswer = exchange.accepts && exchange.holdsLine;
    const Future<Answer> answer = m_context.link.submit(std::move(exchange), priorityOnLine());
    if (expectsAnswer)
        answer.then(this, [this](const Answer &ended) { m_hasMissedAnswer = !ended.complete; });
    return answer;
}

// Whatever goes to a silent board holds the line for a timeout, so the boards that answer go first.
Priority BoardModel::priorityOnLine() const
{
    const Priority own = m_context.queue.runningPriority();
    if (!m_hasMissedAnswer)
        return own;
    return state().link() == LinkState::Offline ? Priority::Poll : std::min(own, Priority::DueOff);
}

Outcome BoardModel::recognise(const QString &identity)
{
    const QString known = state().options().texts.value(identityKey, identity);
    if (known != identity)
        return refuseStranger(identity, known);
    remember(identity);
    return Done();
}

// A simulated board is built from its options, so it changes whenever they do.
void BoardModel::remember(const QString &identity)
{
    state().setStranger({});
    if (link().port() != simulatedPort)
        state().setTextOption(identityKey, identity);
}

Error BoardModel::refuseStranger(const QString &found, const QString &known)
{
    state().setStranger(found);
    return {Error::Kind::Unreachable,
            tr("Another board is on %1, so nothing is switched on there. It is \"%2\", and this "
               "one was \"%3\".")
                .arg(link().port(), found, known),
            tr("If two boards have changed places, use swap-ports. If the new board takes over "
               "the old one's wiring, use accept-board.")};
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
