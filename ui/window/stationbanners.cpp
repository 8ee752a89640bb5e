#include "ui/window/stationbanners.h"

#include "app/backend/backend.h"
#include "ui/widgets/banner.h"

#include <QBoxLayout>
#include <QPushButton>

namespace relaydeck {

StationBanners::StationBanners(Backend &backend)
    : m_backend(backend),
      m_condition(new Banner),
      m_paused(new Banner),
      m_warnings(new Banner),
      m_notice(new Banner),
      m_alarm(new Banner(Tone::Danger)),
      m_cure(m_alarm->addButton(tr("Switch all its relays off"),
                                [this] { m_backend.execute(command::Set{{{m_boardToClear}}}); }))
{
    m_paused->addButton(tr("Resume the rules"),
                        [this] { m_backend.edit(edit::PauseRules{false}); });
    for (Banner *banner : {m_warnings, m_notice, m_alarm})
        banner->addDismissButton();
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->setContentsMargins(lines(1), lines(0.3), lines(1), 0);
    for (Banner *banner : {m_condition, m_paused, m_warnings, m_notice, m_alarm})
        column->addWidget(banner);

    connect(&backend, &Backend::alarm, this, &StationBanners::showAlarm);
    connect(&backend, &Backend::workspaceChanged, this, &StationBanners::refresh);
    connect(&backend, &Backend::statusChanged, this, &StationBanners::refresh);
    connect(&backend, &Backend::noticed, m_notice, &Banner::setText);
    showAlarm(backend.status().latestAlarm);
    refresh();
}

void StationBanners::showAlarm(const Alarm &alarm)
{
    m_boardToClear = alarm.boardToClear;
    m_cure->setHidden(m_boardToClear.isEmpty());
    m_alarm->setText(alarm.text);
}

void StationBanners::refresh()
{
    const StationStatus &status = m_backend.status();
    QStringList troubles;
    if (const std::optional<Error> &lost = m_backend.disconnection())
        troubles.append(tr("%1 Nothing can be switched until this window has taken over, or has "
                           "found it again.")
                            .arg(lost->message));
    if (!status.workspaceTrouble.isEmpty())
        troubles.append(tr("Changes are not being saved. %1").arg(status.workspaceTrouble));
    if (!status.historyTrouble.isEmpty())
        troubles.append(status.historyTrouble);
    m_condition->setText(troubles.join(u'\n'));

    // Warnings that were dismissed stay away until they change.
    if (std::exchange(m_shownWarnings, status.warnings) != status.warnings)
        m_warnings->setText(status.warnings.join(u'\n'));

    const Automation &automation = m_backend.workspace().automation();
    m_paused->setText(status.runsAutomation && automation.rulesPaused && !automation.rules.isEmpty()
                          ? tr("All rules are paused.")
                          : QString());
}

} // namespace relaydeck
