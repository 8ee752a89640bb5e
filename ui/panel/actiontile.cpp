#include "ui/panel/actiontile.h"

#include "app/workspace/scenes.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QPushButton>

namespace relaydeck {
namespace {

QString sceneWords(const Workspace &workspace, const QString &id)
{
    const QList<Scene> &scenes = workspace.automation().scenes;
    const auto scene = std::ranges::find(scenes, id, &Scene::id);
    const Result<QList<BoardOutputs>> outputs =
        scene == scenes.end() ? Error() : outputsOf(*scene, workspace);
    if (!outputs)
        return ActionTile::tr("Scene");
    int count = 0;
    for (const BoardOutputs &own : *outputs)
        count += static_cast<int>((own.on | own.off).indices().size() + own.levels.size());
    return ActionTile::tr("Scene of %n output(s)", nullptr, count);
}

} // namespace

void startAction(PanelContext &context, const PageItem &subject)
{
    Backend &backend = context.backend();
    if (subject.kind == PageItem::Kind::Scene) {
        const Ticket<Done> applying = backend.execute(command::ApplyScene{subject.id});
        context.report(applying);
        return applying.then(&context, [&context](const Outcome &outcome) {
            if (outcome && outcome->note.isEmpty())
                emit context.noted(ActionTile::tr("The scene is applied."));
        });
    }
    const Result<Sequence> sequence =
        findNamed(backend.workspace().automation().sequences, subject.id);
    context.report(sequence ? backend.ask(request::RunScript{
                                  sequence->script, {}, sequence->name, sequence->offWhenStopped})
                            : Reply::ready(sequence.error()));
}

ActionTile::ActionTile(PanelContext &context, const PageItem &subject, const QString &name)
    : Tile(context, {subject, true}, tr("More for %1").arg(name)),
      m_name(name),
      m_button(new QPushButton),
      m_state(new Label({}, Tone::Muted, Label::Size::Small))
{
    m_state->ignoreTextWidth();
    m_button->setMinimumHeight(zoomed(isCompact() ? 1.6 : 2.1));
    setFocusProxy(m_button);
    titleRow().addWidget(
        new Label(name, Tone::Plain, isCompact() ? Label::Size::Small : Label::Size::Strong), 1);
    if (isCompact())
        titleRow().addWidget(m_button);
    else
        column().addWidget(m_button, 1);
    m_button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    column().addWidget(m_state);
    m_state->setHidden(isCompact());

    connect(m_button, &QPushButton::clicked, this, [this, &context] {
        if (const std::optional<ActivityInfo> running = run())
            context.report(context.backend().stop(running->id));
        else
            startAction(context, this->subject());
    });
    connect(&context.backend(), &Backend::activitiesChanged, this, &ActionTile::refresh);
    refresh();
}

std::optional<ActivityInfo> ActionTile::run() const
{
    for (const ActivityInfo &activity : context().backend().activities()) {
        if (subject().kind == PageItem::Kind::Sequence && activity.kind == ActivityKind::Sequence
            && activity.description == m_name)
            return activity;
    }
    return std::nullopt;
}

void ActionTile::refresh()
{
    const std::optional<ActivityInfo> running = run();
    const bool isScene = subject().kind == PageItem::Kind::Scene;
    m_button->setText(isScene ? tr("Apply") : running ? tr("Stop") : tr("Run"));
    m_button->setAccessibleName(m_button->text() + u' ' + m_name);
    if (isScene)
        m_state->setText(sceneWords(context().backend().workspace(), subject().id));
    else if (!running)
        m_state->setText(tr("Sequence"));
    else if (running->rounds > 0)
        m_state->setText(tr("running, round %1 of %2").arg(running->round).arg(running->rounds));
    else
        m_state->setText(tr("running"));
    setTone(running ? Tone::On : Tone::Plain);
}

} // namespace relaydeck
