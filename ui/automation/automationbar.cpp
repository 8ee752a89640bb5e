#include "ui/automation/automationbar.h"

#include "app/station/station.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QHBoxLayout>
#include <QMenu>
#include <QPushButton>

namespace relaydeck {

AutomationBar::AutomationBar(Station &station)
    : m_station(station),
      m_scenes(bare<QHBoxLayout>(nullptr, 0.3)),
      m_rules(new QCheckBox(tr("Rules run")))
{
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // It must never push All off away.
    auto *row = bare<QHBoxLayout>(this);
    row->setContentsMargins(lines(1), 0, lines(1), 0);
    row->addLayout(m_scenes);
    row->addStretch();
    row->addWidget(m_rules);
    connect(m_rules, &QCheckBox::clicked, this,
            [this](bool running) { m_station.pauseRules(!running); });
    connect(&station.workspace(), &Workspace::changed, this, &AutomationBar::refresh);
    refresh();
}

void AutomationBar::refresh()
{
    constexpr int mostButtons = 4;
    const Automation &automation = m_station.executor().automation();
    m_rules->setVisible(!automation.rules.isEmpty());
    m_rules->setChecked(!automation.rulesPaused);
    QStringList names;
    for (const Scene &scene : automation.scenes)
        names.append(scene.name);
    if (std::exchange(m_shownScenes, names) == names)
        return;
    while (m_scenes->count() > 0)
        delete m_scenes->itemAt(0)->widget();
    if (!names.isEmpty())
        m_scenes->addWidget(new Label(tr("Scenes"), Tone::Muted));

    QMenu *more = nullptr;
    for (int count = 0; const QString &name : std::as_const(names)) {
        const auto apply = [this, name] {
            m_station.executor()
                .execute(command::ApplyScene{name}, {Cause::User})
                .then(this, [this](const Outcome &outcome) {
                    if (!outcome && outcome.error().kind != Error::Kind::Cancelled)
                        emit m_station.alarm(outcome.error().message);
                });
        };
        if (++count <= mostButtons + 1) {
            auto *button = new QPushButton(
                count > mostButtons
                    ? tr("More")
                    : withoutMnemonic(fontMetrics().elidedText(name, Qt::ElideRight, lines(7))));
            m_scenes->addWidget(button);
            if (count > mostButtons)
                button->setMenu(more = new QMenu(button));
            else
                connect(button, &QPushButton::clicked, this, apply);
            button->setToolTip(plainToolTip(
                count > mostButtons ? QString() : tr("Apply the scene \"%1\"").arg(name)));
        }
        if (more)
            more->addAction(withoutMnemonic(name), this, apply);
    }
}

} // namespace relaydeck
