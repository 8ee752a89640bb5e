#include "ui/window/stationbanners.h"

#include "app/station/station.h"
#include "ui/widgets/banner.h"

#include <QBoxLayout>

namespace relaydeck {

StationBanners::StationBanners(Station &station)
    : m_station(station),
      m_condition(new Banner),
      m_paused(new Banner),
      m_warnings(new Banner),
      m_notice(new Banner),
      m_alarm(new Banner(Tone::Danger))
{
    m_paused->addButton(tr("Resume the rules"), [this] { m_station.pauseRules(false); });
    for (Banner *banner : {m_warnings, m_notice, m_alarm})
        banner->addDismissButton();
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->setContentsMargins(lines(1), lines(0.3), lines(1), 0);
    for (Banner *banner : {m_condition, m_paused, m_warnings, m_notice, m_alarm})
        column->addWidget(banner);

    connect(&station.workspace(), &Workspace::failed, this, &StationBanners::showAlarm);
    connect(&station, &Station::alarm, this, &StationBanners::showAlarm);
    connect(&station.workspace(), &Workspace::changed, this, &StationBanners::refresh);
    connect(&station, &Station::historyChanged, this, &StationBanners::refresh);
    connect(&station, &Station::noticed, m_notice, &Banner::setText);
    showAlarm(station.latestAlarm());
    refresh();
}

void StationBanners::showAlarm(const QString &text)
{
    m_alarm->setText(text);
}

void StationBanners::refresh()
{
    QStringList troubles;
    if (const std::optional<Error> &trouble = m_station.workspace().trouble())
        troubles.append(tr("Changes are not being saved. %1").arg(trouble->message));
    if (const QString &trouble = m_station.history()->trouble(); !trouble.isEmpty())
        troubles.append(trouble);
    m_condition->setText(troubles.join(u'\n'));

    // Warnings that were dismissed stay away until they change.
    if (const QStringList &warnings = m_station.workspace().warnings();
        std::exchange(m_shownWarnings, warnings) != warnings)
        m_warnings->setText(warnings.join(u'\n'));

    const Automation &automation = m_station.executor().automation();
    m_paused->setText(automation.rulesPaused && !automation.rules.isEmpty()
                          ? tr("All rules are paused.")
                          : QString());
}

} // namespace relaydeck
