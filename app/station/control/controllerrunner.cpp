#include "app/station/control/controllerrunner.h"

namespace relaydeck {
namespace {

bool isSameButForLevels(const When &one, const When &other)
{
    const auto *first = std::get_if<when::Crosses>(&one);
    const auto *second = std::get_if<when::Crosses>(&other);
    return first && second && subjectOf(one) == subjectOf(other)
           && first->upwards == second->upwards;
}

} // namespace

ControllerRunner::ControllerRunner(BoardSet &boards, const Workspace &workspace,
                                   Controller controller, ParsedController parsed,
                                   const ControllerRunner *predecessor)
    : m_boards(boards),
      m_workspace(workspace),
      m_controller(std::move(controller)),
      m_parsed(std::move(parsed))
{
    const QList<When> former = predecessor ? predecessor->m_parsed.conditions : QList<When>();
    for (const When &condition : std::as_const(m_parsed.conditions)) {
        const auto same =
            std::ranges::find_if(former, std::bind_front(isSameButForLevels, condition));
        m_demand.sides.append(same != former.end()
                              && predecessor->m_demand.sides.at(same - former.begin()));

        const std::optional<Subject> subject = subjectOf(condition);
        if (!subject)
            continue;
        if (subject->channel && subject->channel->kind == ChannelKind::Input)
            m_listening.append(boards.listenToInputsOf(subject->board));
        connect(&boards.eventsOf(subject->board), &BoardEvents::changed, this,
                [this, watched = subject->channel](std::optional<ChannelId> id) {
                    if (!id || id == watched)
                        m_timer.start(0ms);
                });
    }
    if (predecessor && predecessor->m_missingSince) {
        m_missingSince = predecessor->m_missingSince;
        if (predecessor->m_gapTimer.isActive())
            m_gapTimer.startAt(*m_missingSince + longestQuietGap);
    }
    judgeNow();
}

void ControllerRunner::countGapAfresh()
{
    if (m_missingSince && !m_gapTimer.isActive())
        m_gapTimer.startAt(m_missingSince.emplace(m_boards.clock().now()) + longestQuietGap);
}

void ControllerRunner::judgeNow()
{
    const Judgement judgement =
        judge(m_parsed.conditions, m_demand.sides,
              Surroundings::of(m_boards, m_workspace.automation().location), m_workspace.catalog());
    if (judgement.next)
        m_timer.startAt(*judgement.next);
    if (judgement.demand.missing.isEmpty()) {
        m_missingSince.reset();
        m_gapTimer.stop();
    } else if (!m_missingSince) {
        m_missingSince = m_boards.clock().now();
        m_gapTimer.start(longestQuietGap);
    }
    if (std::exchange(m_demand, judgement.demand) != judgement.demand)
        emit demandChanged();
}

} // namespace relaydeck
