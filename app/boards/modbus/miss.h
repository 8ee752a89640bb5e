#pragma once

#include "app/link/link.h"
#include "protocols/modbus/codec.h"

namespace relaydeck::modbus {

class Units;

/// Why a request got no answer that could be taken.
struct Miss {
    /// Of several tries, the user is told of the one that is last in this order.
    enum class Kind { HangUp, Silence, Lateness, Refusal };

    Kind kind = Kind::HangUp;
    QString message{};

    /// `wasLate` says that the unit has answered an earlier request meanwhile.
    static Miss of(const Frame &sent, const Answer &answer, bool wasLate, const Link &link,
                   const Units &units);
};

} // namespace relaydeck::modbus
