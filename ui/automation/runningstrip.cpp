#include "ui/automation/runningstrip.h"

#include "app/command/sentence.h"
#include "ui/widgets/card.h"

namespace relaydeck {
namespace {

constexpr Millis stripTick = 500ms;
constexpr int barSteps = 1000;

/// Of a pulse or a wait, how much of it is over; of a repeat, how many of its rounds.
double shareDoneOf(const ActivityInfo &activity, Instant now)
{
    if (activity.rounds > 0 || !activity.end || activity.length == 0ms)
        return activity.share;
    return 1 - std::chrono::duration<double>(std::max(*activity.end - now, 0ms)) / activity.length;
}

} // namespace

RunningStrip::RunningStrip(Backend &backend)
    : m_backend(backend),
      m_cards(bare<QHBoxLayout>()),
      m_remark(new Label({}, Tone::Muted)),
      m_tick(backend.clock(), [this] { refresh(); })
{
    auto *content = new QWidget;
    auto *row = bare<QHBoxLayout>(content);
    row->addWidget(new Label(tr("Running now"), Tone::Plain, Label::Size::Strong));
    row->itemAt(0)->widget()->setMinimumWidth(row->itemAt(0)->sizeHint().width());
    row->addLayout(m_cards);
    row->addWidget(m_remark, 1);
    setWidget(content);
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFixedHeight(lines(4.3));
    connect(&backend, &Backend::activitiesChanged, this, &RunningStrip::refresh);
}

RunningStrip::Entry RunningStrip::makeEntry(const ActivityInfo &activity)
{
    const Entry entry{new Card, new Label({}, Tone::Plain, Label::Size::Strong),
                      new Label({}, Tone::Muted, Label::Size::Small), new QProgressBar,
                      new QPushButton};
    const QString title = capitalised(activity.description);
    entry.card->setContentsMargins(lines(0.6), lines(0.2), lines(0.4), lines(0.2));
    entry.card->setFixedWidth(lines(20)); // So that no Stop button moves when a card is added.
    entry.card->setMaximumHeight(lines(3.5));
    entry.bar->setRange(0, barSteps);
    entry.bar->setTextVisible(false);
    QSizePolicy policy = entry.bar->sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    entry.bar->setSizePolicy(policy);
    entry.bar->setFixedHeight(lines(0.35));
    entry.bar->setAccessibleName(tr("Progress of %1").arg(title));
    entry.stop->setAccessibleName(tr("Stop %1").arg(title));
    connect(entry.stop, &QPushButton::clicked, this, [this, id = activity.id] {
        m_backend.stop(id).then(this, [this](const Outcome &outcome) {
            if (!outcome)
                emit failed(outcome.error().message);
        });
    });

    auto *column = bare<QVBoxLayout>(nullptr, 0);
    column->addWidget(entry.title);
    column->addWidget(entry.progress);
    column->addWidget(entry.bar);
    auto *row = bare<QHBoxLayout>(entry.card);
    row->addLayout(column, 1);
    row->addWidget(entry.stop);
    m_cards->addWidget(entry.card);
    return entry;
}

void RunningStrip::refresh()
{
    if (!isVisible())
        return;
    const Instant now = m_backend.clock().now();
    const QList<ActivityInfo> &activities = m_backend.activities();
    std::map<ActivityId, Entry> ended = std::exchange(m_entries, {});
    for (const ActivityInfo &activity : activities.mid(0, mostCards)) {
        const auto known = ended.extract(activity.id);
        const Entry &entry = m_entries[activity.id] =
            known.empty() ? makeEntry(activity) : known.mapped();
        const QString title = capitalised(activity.description);
        entry.title->setText(title);
        entry.card->setToolTip(plainToolTip(tr("%1\nStarted by %2").arg(title, activity.owner)));
        ActivityInfo withoutLine = activity;
        withoutLine.line = 0;
        // Beside "Keeping Pump on", the kind would read like a contradiction.
        const bool isOpenEnded = activity.kind == ActivityKind::DueOff && !activity.end;
        QStringList parts{isOpenEnded ? QString() : wordsFor(activity.kind),
                          withoutLine.progressText(now)};
        parts.removeAll(QString());
        entry.progress->setText(parts.join(u" · "));
        const QString stop = activity.kind == ActivityKind::DueOff ? tr("Off now") : tr("Stop");
        entry.stop->setText(activity.isOverdue ? tr("Give up") : stop);
        entry.bar->setVisible(activity.end || activity.share > 0 || activity.rounds > 0);
        entry.bar->setValue(qRound(shareDoneOf(activity, now) * barSteps));
    }
    for (const auto &[id, entry] : ended) {
        entry.card->setEnabled(false);
        entry.progress->setText(tr("Ended"));
        if (underMouse() && std::ssize(m_entries) < 2 * mostCards) {
            m_entries.emplace(id, entry);
        } else {
            entry.card->hide();
            entry.card->deleteLater();
        }
    }
    m_remark->setText(m_entries.empty() ? tr("No timer or script.") : QString());
    if (const auto more = static_cast<int>(activities.size() - mostCards); more > 0)
        m_remark->setText(tr("%n more in the monitor's Running tab", nullptr, more));
    if (!m_entries.empty())
        m_tick.start(stripTick);
}

} // namespace relaydeck
