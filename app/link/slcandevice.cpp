#include "app/link/slcandevice.h"

#include "app/link/canbus.h"

namespace relaydeck {
namespace {

constexpr Millis longestCommandTimeout = 800ms;
/// A USBtin has been seen to overflow after four frames in a burst, and not at this pace.
constexpr Millis frameGap = 10ms;
constexpr Millis statusInterval = 2s;
constexpr int mostRefusals = 3;
constexpr qint64 mostWaitingFrames = 256;

std::optional<QCanBusFrame> errorFrameOf(slcan::Status status)
{
    QCanBusFrame frame(QCanBusFrame::ErrorFrame);
    if ((status.flags & slcan::Status::ErrorPassive) != 0) {
        frame.setError(QCanBusFrame::MissingAcknowledgmentError);
    } else if ((status.flags & slcan::Status::BusError) != 0) {
        frame.setError(QCanBusFrame::BusError);
    } else if ((status.flags & slcan::Status::Overrun) != 0) {
        frame.setError(QCanBusFrame::ControllerError);
        frame.setPayload(bytesOf({0, receiveOverflow}));
    } else {
        return std::nullopt;
    }
    return frame;
}

} // namespace

SlcanDevice::SlcanDevice(Clock &clock, std::unique_ptr<Transport> port, bool listenOnly)
    : m_clock(clock),
      m_port(std::move(port)),
      m_listenOnly(listenOnly),
      m_statusTimer(clock, [this] {
          m_port->write(slcan::order::readStatus.toByteArray());
          m_statusTimer.start(statusInterval);
      })
{
    connect(m_port.get(), &Transport::received, this, &SlcanDevice::receive);
    connect(m_port.get(), &Transport::opened, this, &SlcanDevice::beginOpening);
    connect(m_port.get(), &Transport::failed, this, [this](const Error &error) {
        m_step = Step::Closed;
        m_stepTimer.stop();
        m_statusTimer.stop();
        setError(error.message, ConnectionError);
    });
}

SlcanDevice::~SlcanDevice()
{
    m_port->disconnect(this);
    SlcanDevice::close();
}

bool SlcanDevice::open()
{
    m_port->open();
    return true;
}

void SlcanDevice::close()
{
    if (std::exchange(m_step, Step::Closed) != Step::Closed)
        m_port->write(slcan::order::close.toByteArray());
    m_stepTimer.stop();
    m_statusTimer.stop();
    setState(UnconnectedState);
}

void SlcanDevice::beginOpening()
{
    enter(Step::Closing, '\r' + slcan::order::close.toByteArray(), m_commandTimeout);
}

void SlcanDevice::enter(Step step, QByteArrayView command, Millis patience)
{
    m_step = step;
    m_stepTimer.start(patience);
    if (!command.isEmpty())
        m_port->write(command.toByteArray());
}

void SlcanDevice::receive(const QByteArray &bytes)
{
    QList<QCanBusFrame> frames;
    for (const slcan::Item &item : m_parser.feed(bytes)) {
        const bool awaited = m_step == Step::SettingRate || m_step == Step::Opening
                             || m_step == Step::AwaitingAcceptance;
        std::visit(Overloaded{
                       [](const slcan::Other &) {},
                       [&](slcan::Accepted) { awaited ? proceed(true) : void(); },
                       [&](slcan::Refused) { awaited ? proceed(false) : void(); },
                       [&](const CanFrame &frame) {
                           if (m_step == Step::Opening)
                               proceed(true);
                           if (state() == ConnectedState)
                               frames.append(toQt(frame));
                       },
                       [&](slcan::Status status) {
                           if (const std::optional<QCanBusFrame> frame = errorFrameOf(status))
                               frames.append(*frame);
                       },
                   },
                   item);
    }
    if (!frames.isEmpty())
        enqueueReceivedFrames(frames);
}

void SlcanDevice::proceed(std::optional<bool> accepted)
{
    using namespace slcan::order;
    const bool isRefused =
        accepted == false && (m_step == Step::SettingRate || m_step == Step::Opening);
    // The refusal may be a slow adapter's answer to the closing of a channel that was not open.
    if (isRefused && m_commandTimeout < longestCommandTimeout) {
        m_commandTimeout = longestCommandTimeout;
        return beginOpening();
    }
    if (isRefused)
        return setError(tr("The adapter refuses to open its CAN channel at 125 kbit/s: unplug it, "
                           "and plug it back in."),
                        ConnectionError);
    switch (m_step) {
    case Step::Closing:
        return enter(Step::SettingRate, rate125k, m_commandTimeout);
    case Step::SettingRate:
        m_acknowledges = accepted.has_value();
        if (m_acknowledges)
            return enter(Step::Opening, m_listenOnly ? listenOnly : slcan::order::open,
                         m_commandTimeout);
        return enter(Step::Opening,
                     (m_listenOnly ? silentMode : noRetransmission).toByteArray()
                         + slcan::order::open.toByteArray(),
                     frameGap);
    case Step::Opening:
        m_step = Step::Idle;
        m_stepTimer.stop();
        if (m_acknowledges)
            m_statusTimer.start(statusInterval);
        return setState(ConnectedState);
    case Step::AwaitingAcceptance:
        if (accepted != false) {
            m_offered.clear();
            m_refusals = 0;
        } else if (++m_refusals == mostRefusals) {
            m_offered.clear();
            setError(tr("the adapter's buffer is full"), WriteError);
        }
        return enter(Step::Resting, {}, m_lastSent + frameGap - m_clock.now());
    case Step::Resting:
        m_step = Step::Idle;
        return sendNext();
    case Step::Idle:
    case Step::Closed:
        return;
    }
}

bool SlcanDevice::writeFrame(const QCanBusFrame &frame)
{
    if (m_listenOnly || state() != ConnectedState || framesToWrite() >= mostWaitingFrames)
        return false;
    enqueueOutgoingFrame(frame);
    sendNext();
    return true;
}

void SlcanDevice::sendNext()
{
    if (m_step != Step::Idle || (m_offered.isEmpty() && !hasOutgoingFrames()))
        return;
    if (m_offered.isEmpty())
        m_offered = slcan::encode(fromQt(dequeueOutgoingFrame()));
    m_lastSent = m_clock.now();
    enter(Step::AwaitingAcceptance, m_offered, m_acknowledges ? m_commandTimeout : 0ms);
}

QString SlcanDevice::interpretErrorFrame(const QCanBusFrame &frame)
{
    return wordsForErrorFrame(frame);
}

} // namespace relaydeck
