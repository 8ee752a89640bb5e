#include "ui/automation/automationbar.h"

#include "app/backend/backend.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QHBoxLayout>
#include <QMenu>
#include <QPushButton>

namespace relaydeck {

AutomationBar::AutomationBar(Backend &backend)
    : m_backend(backend),
      m_scenes(bare<QHBoxLayout>(nullptr, 0.3)),
      m_rules(new QCheckBox(tr("Automation runs")))
{
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // Never push All off out of view.
    auto *row = bare<QHBoxLayout>(this);
    row->setContentsMargins(lines(1), 0, lines(1), 0);
    row->addLayout(m_scenes);
    row->addStretch();
    row->addWidget(m_rules);
    connect(m_rules, &QCheckBox::clicked, this, [this](bool running) {
        m_backend.edit(edit::PauseRules{!running}).then(this, [this](const Outcome &) {
            refresh();
        });
    });
    connect(&backend, &Backend::workspaceChanged, this, &AutomationBar::refresh);
    connect(&backend, &Backend::statusChanged, this, &AutomationBar::refresh);
    refresh();
}

void AutomationBar::refresh()
{
    constexpr int mostButtons = 4;
    const Automation &automation = m_backend.workspace().automation();
    m_rules->setVisible(automation.hasAny());
    m_rules->setChecked(!automation.rulesPaused && !m_backend.status().hasPausedController());
    const QList<SceneName> scenes = m_backend.workspace().vocabulary().scenes;
    if (std::exchange(m_shownScenes, scenes) == scenes)
        return;
    while (m_scenes->count() > 0)
        delete m_scenes->itemAt(0)->widget();
    if (!scenes.isEmpty())
        m_scenes->addWidget(new Label(tr("Scenes"), Tone::Muted));

    QMenu *more = nullptr;
    for (int count = 0; const SceneName &scene : scenes) {
        const QString &name = scene.name;
        const auto apply = [this, id = scene.id] {
            m_backend.execute(command::ApplyScene{id}).then(this, [this](const Outcome &outcome) {
                if (!outcome && outcome.error().kind != Error::Kind::Cancelled)
                    emit failed(outcome.error().message);
            });
        };
        if (++count <= mostButtons + 1) {
            auto *button = new QPushButton(
                count > mostButtons
                    ? tr("More")
                    : withoutMnemonic(fontMetrics().elidedText(name, Qt::ElideRight, lines(15))));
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
