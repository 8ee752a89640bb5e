#pragma once

#include "app/boards/boardset.h"
#include "app/station/plan.h"

namespace relaydeck {

/// The visitor behind `planCommand`.
class Planner
{
public:
    Planner(Executor &executor, const Origin &origin);

    // plan.cpp
    Result<Plan> operator()(const command::Status &status) const;
    Result<Plan> operator()(const command::AllOff &allOff) const;
    Result<Plan> operator()(const command::Assume &wish) const;
    Result<Plan> operator()(const command::Analog &wish) const;

    // planrelays.cpp
    Result<Plan> operator()(const command::Switch &wish) const;
    Result<Plan> operator()(const command::Toggle &wish) const;
    Result<Plan> operator()(const command::Set &wish) const;
    Result<Plan> operator()(const command::Pulse &wish) const;
    Result<Plan> operator()(const command::Hold &wish) const;
    Result<Plan> operator()(const command::ApplyScene &wish) const;

    // plansettings.cpp
    Result<Plan> operator()(const command::ReadSettings &wish) const;
    Result<Plan> operator()(const command::WriteSettings &wish) const;
    Result<Plan> operator()(const command::Perform &wish) const;
    Result<Plan> operator()(const command::SendRaw &wish) const;

private:
    Result<Plan> onEveryBoard(const std::function<Reply(Device &)> &request) const;
    /// The shaper is given an order to switch the named relays on.
    Result<Plan> onRelays(const ChannelList &relays,
                          const std::function<void(RelayOrder &)> &shape) const;

    Executor &m_executor;
    const BoardSet &m_boardSet;
    Device *m_scope;
    Cause m_cause;
};

} // namespace relaydeck
