#include "app/link/canbus.h"

namespace relaydeck {

QCanBusFrame toQt(const CanFrame &frame)
{
    QCanBusFrame result(frame.id, frame.data);
    result.setExtendedFrameFormat(frame.extended);
    if (frame.kind == CanFrame::Kind::Remote)
        result.setFrameType(QCanBusFrame::RemoteRequestFrame);
    return result;
}

CanFrame fromQt(const QCanBusFrame &frame)
{
    if (frame.frameType() == QCanBusFrame::ErrorFrame)
        return {static_cast<quint32>(frame.error().toInt()), frame.payload(), true,
                CanFrame::Kind::Error};
    return {frame.frameId(), frame.payload(), frame.hasExtendedFrameFormat(),
            frame.frameType() == QCanBusFrame::RemoteRequestFrame ? CanFrame::Kind::Remote
                                                                  : CanFrame::Kind::Data};
}

QString wordsForErrorFrame(const QCanBusFrame &frame)
{
    const QCanBusFrame::FrameErrors errors = frame.error();
    if (errors.testFlag(QCanBusFrame::BusOffError))
        return Text::tr(
            "The CAN controller has left the bus after too many errors: check that it runs at 125 "
            "kbit/s and that both ends have 120 Ω, then restart the interface.");
    if (errors.testAnyFlags(QCanBusFrame::MissingAcknowledgmentError
                            | QCanBusFrame::TransmissionTimeoutError))
        return Text::tr("Nobody on the CAN bus acknowledges: check the extensions' power, the two "
                        "wires, the 120 Ω at both ends, and the bit rate of 125 kbit/s.");
    if (errors.testFlag(QCanBusFrame::ControllerError)
        && (frame.payload().leftJustified(2, '\0').at(1) & receiveOverflow) != 0)
        return Text::tr(
            "The CAN adapter has lost frames, so an input may show late: use a faster adapter.");
    if (errors.testAnyFlags(QCanBusFrame::BusError | QCanBusFrame::ProtocolViolationError
                            | QCanBusFrame::ControllerError | QCanBusFrame::TransceiverError))
        return Text::tr("The CAN bus has errors: check the 120 Ω at both ends, the wiring, and the "
                        "bit rate of 125 kbit/s.");
    return {};
}

} // namespace relaydeck
