#pragma once

// A frame is seven bytes: STX, command, mask, two parameters, checksum, ETX.

#include "protocols/common/description.h"
#include "protocols/common/framer.h"
#include "protocols/k8090/messages.h"

#include <memory>
#include <optional>

namespace relaydeck::k8090 {

QByteArray encode(const Request &request);
QByteArray encode(const Report &report);

std::optional<Request> decodeRequest(QByteArrayView frame);
std::optional<Report> decodeReport(QByteArrayView frame);

/// The report in this frame, if it is of the given type.
template <typename Wanted>
std::optional<Wanted> decodeAs(QByteArrayView frame)
{
    const std::optional<Report> report = decodeReport(frame);
    if (report && std::holds_alternative<Wanted>(*report))
        return std::get<Wanted>(*report);
    return std::nullopt;
}

/// Completes a frame from its first five bytes; a checksum and ETX that are given are replaced.
/// Empty unless there are five to seven bytes that start with STX.
QByteArray withChecksum(QByteArrayView start);

std::unique_ptr<Framer> makeFramer();

/// Without a direction, a frame that is valid as a request and as a report is described as both.
Description describe(QByteArrayView frame, std::optional<Direction> direction);

} // namespace relaydeck::k8090
