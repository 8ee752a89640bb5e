#include "ui/alarms/alarmspage.h"

#include "ui/alarms/alarmcures.h"
#include "ui/alarms/targetspane.h"
#include "ui/widgets/label.h"
#include "ui/widgets/timetext.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QScrollArea>

namespace relaydeck {
namespace {

constexpr qsizetype mostAlarmCards = 40;

QString watchedGaugesIn(const Backend &backend)
{
    QStringList names;
    for (const Board *board : backend.boards()) {
        for (int index = 0; index < board->state().count(ChannelKind::AnalogInput); ++index) {
            const Channel &gauge = board->state().channel({ChannelKind::AnalogInput, index});
            if (gauge.preferences.bands.alarmBelow || gauge.preferences.bands.alarmAbove)
                names.append(gauge.name);
        }
    }
    return names.isEmpty()
               ? AlarmsPage::tr("No gauge has an alarm limit yet, so a frost or a low level raises "
                                "no alarm. Set one in the menu of the gauge's tile.")
               : AlarmsPage::tr("These gauges have an alarm limit: %1.").arg(names.join(u", "));
}

} // namespace

AlarmsPage::AlarmsPage(PanelContext &context)
    : m_context(context),
      m_acknowledgeAll(new QPushButton(tr("Acknowledge all"))),
      m_cards(bare<QVBoxLayout>(nullptr, 0.4)),
      m_remark(Label::paragraph())
{
    auto *header = bare<QHBoxLayout>();
    header->addWidget(new Label(tr("Alarms"), Tone::Plain, Label::Size::Heading), 1);
    header->addWidget(m_acknowledgeAll);
    auto *list = bare<QVBoxLayout>();
    list->addLayout(header);
    list->addLayout(m_cards);
    list->addWidget(m_remark);
    auto *targets = bare<QVBoxLayout>();
    targets->addWidget(new TargetsPane(context));
    auto *row = bare<QHBoxLayout>(this, 0);
    row->addWidget(scrollingPage(list), 3);
    row->addWidget(scrollingPage(targets), 2);

    connect(m_acknowledgeAll, &QPushButton::clicked, this,
            [&context] { context.report(context.backend().ask(request::Acknowledge())); });
    connect(&context.backend(), &Backend::statusChanged, this, &AlarmsPage::refresh);
}

void AlarmsPage::refresh()
{
    if (!isVisible())
        return;
    QList<Alarm> alarms = m_context.backend().status().alarms;
    m_acknowledgeAll->setEnabled(!std::ranges::all_of(alarms, &Alarm::isAcknowledged));
    std::ranges::sort(alarms, std::greater(),
                      [](const Alarm &alarm) { return std::pair(alarm.isActive(), alarm.id); });
    auto former = std::exchange(m_shown, {});
    for (int place = 0; const Alarm &alarm : alarms.mid(0, mostAlarmCards)) {
        const auto known = former.find(alarm.id);
        const bool isSame = known != former.end() && known->second.first == alarm;
        QWidget *card = isSame ? former.extract(known).mapped().second : makeCard(alarm);
        m_cards->removeWidget(card);
        m_cards->insertWidget(place++, card);
        m_shown[alarm.id] = {alarm, card};
    }
    for (const auto &[id, gone] : former) {
        gone.second->hide();
        gone.second->deleteLater();
    }
    const int more = static_cast<int>(alarms.size() - mostAlarmCards);
    if (alarms.isEmpty())
        m_remark->setText(tr("No alarm is listed. One stays here until it has ended and you have "
                             "acknowledged it.\n\n%1")
                              .arg(watchedGaugesIn(m_context.backend())));
    else
        m_remark->setText(more > 0 ? tr("And %n more.", nullptr, more) : QString());
}

QString AlarmsPage::captionOf(const Alarm &alarm) const
{
    const auto textOf = [now = m_context.backend().clock().wallTime()](const QDateTime &time) {
        return timeText(time, now);
    };
    QStringList parts;
    if (alarm.isActive())
        parts.append(tr("Active since %1").arg(textOf(alarm.since)));
    else if (alarm.kind == Alarm::Kind::Incident)
        parts.append(tr("At %1").arg(textOf(alarm.since)));
    else
        parts.append(tr("Ended: from %1 to %2").arg(textOf(alarm.since), textOf(*alarm.ended)));
    if (alarm.count > 1)
        parts.append(tr("%1 times").arg(alarm.count));
    if (alarm.isAcknowledged)
        parts.append(tr("acknowledged"));
    return parts.join(u" · ");
}

QWidget *AlarmsPage::makeCard(const Alarm &alarm)
{
    const Tone active = alarm.isAcknowledged ? Tone::Warning : Tone::Danger;
    auto *card = new Card;
    card->setTone(alarm.isActive() ? active : Tone::Plain);
    auto *foot = bare<QHBoxLayout>(nullptr, 0.3);
    auto *caption = Label::paragraph(captionOf(alarm), alarm.isActive() ? active : Tone::Muted);
    caption->setFont(Label::fontFor(Label::Size::Small));
    foot->addWidget(caption, 1);
    for (const Cure &cure : curesOf(alarm, m_context)) {
        auto *button = new QPushButton(cure.label);
        button->setAccessibleDescription(alarm.text);
        connect(button, &QPushButton::clicked, this, cure.action);
        foot->addWidget(button);
    }
    auto *column = bare<QVBoxLayout>(card, 0.3);
    column->addWidget(Label::paragraph(alarm.text, Tone::Plain));
    column->addLayout(foot);
    return card;
}

} // namespace relaydeck
