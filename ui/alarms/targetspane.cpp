#include "ui/alarms/targetspane.h"

#include "app/core/duration.h"
#include "ui/alarms/targetdialogs.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/card.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QPushButton>

namespace relaydeck {
namespace {

constexpr Millis targetsReadInterval = 1s;

Label *addressLabel(const QString &address)
{
    auto *label = new Label(address, Tone::Muted, Label::Size::Small);
    label->ignoreTextWidth();
    label->setToolTip(plainToolTip(address));
    return label;
}

} // namespace

TargetsPane::TargetsPane(PanelContext &context)
    : m_context(context),
      m_cards(bare<QVBoxLayout>(nullptr, 0.4)),
      m_none(Label::paragraph(tr("Nowhere yet, so you see an alarm only here. Have them sent to "
                                 "your phone, a web address or a program."))),
      m_heartbeat(Label::paragraph()),
      m_readTimer(context.backend().clock(), [this] { read(); })
{
    auto *add = new QPushButton(ownIcon(Glyph::Add), tr("Send alarms to…"));
    auto *beat = new QPushButton(tr("Set the heartbeat…"));
    connect(add, &QPushButton::clicked, this,
            [this] { openTargetDialog(this, m_context.backend()); });
    connect(beat, &QPushButton::clicked, this,
            [this] { openHeartbeatDialog(this, m_context.backend(), m_storedHeartbeat); });
    auto *column = bare<QVBoxLayout>(this);
    auto *heading = new Label(tr("Where they go"), Tone::Plain, Label::Size::Heading);
    heading->setMinimumHeight(beat->sizeHint().height()); // In line with the list's.
    column->addWidget(heading);
    column->addLayout(m_cards);
    column->addWidget(m_none);
    column->addWidget(add, 0, Qt::AlignLeft);
    column->addSpacing(lines(1));
    column->addWidget(new Label(tr("Heartbeat"), Tone::Plain, Label::Size::Strong));
    column->addWidget(m_heartbeat);
    column->addWidget(beat, 0, Qt::AlignLeft);
}

void TargetsPane::read()
{
    if (!isVisible())
        return;
    m_context.backend()
        .ask(request::ReadTargets())
        .then(this, [this](const Result<TargetsReport> &report) {
            if (report)
                display(*report);
            m_readTimer.start(targetsReadInterval);
        });
}

void TargetsPane::display(const TargetsReport &report)
{
    auto former = std::exchange(m_rows, {});
    for (const TargetsReport::Target &one : report.targets) {
        const std::pair key(one.target.name, one.target.url + one.target.program);
        const auto known = former.extract(key);
        Row &row = m_rows[key] = known.empty() ? makeRow(one.target) : known.mapped();
        if (std::exchange(row.reported, one.stateInWords()) != row.reported)
            row.state->display(one.stateInWords(),
                               one.trouble.isEmpty() ? Tone::Muted : Tone::Danger);
    }
    for (const auto &[key, gone] : former)
        delete gone.card;
    m_none->setVisible(m_rows.empty());

    m_storedHeartbeat = report.heartbeat;
    if (report.heartbeat.url.isEmpty())
        return m_heartbeat->display(
            tr("A dead computer sends no alarm. A heartbeat lets an outside service notice that."),
            Tone::Muted);
    m_heartbeat->display(tr("Every %1, to %2. %3")
                             .arg(formatDuration(report.heartbeat.every),
                                  QUrl(report.heartbeat.url).host(), report.heartbeatTrouble)
                             .trimmed(),
                         report.heartbeatTrouble.isEmpty() ? Tone::Plain : Tone::Danger);
}

TargetsPane::Row TargetsPane::makeRow(const AlarmTarget &target)
{
    const Row row{new Card, Label::paragraph()};
    auto *test = new QPushButton(tr("Test"));
    auto *remove = new QPushButton(tr("Remove"));
    test->setAccessibleName(tr("Test %1").arg(target.name));
    remove->setAccessibleName(tr("Remove %1").arg(target.name));
    connect(test, &QPushButton::clicked, this, [this, state = row.state, name = target.name] {
        state->display(tr("Testing…"), Tone::Accent);
        m_context.backend()
            .ask(request::TestTarget{{name}})
            .then(state, [state](const Outcome &sent) {
                state->display(remarkOf(sent), sent ? Tone::On : Tone::Danger);
            });
    });
    connect(remove, &QPushButton::clicked, this, [this, name = target.name] {
        confirm(this, tr("Send no more alarms to \"%1\"?").arg(name), tr("Remove"), [this, name] {
            m_context.report(m_context.backend().ask(request::RemoveTarget{name}));
        });
    });
    auto *name = new Label(target.name, Tone::Plain, Label::Size::Strong);
    name->ignoreTextWidth();
    auto *head = bare<QHBoxLayout>(nullptr, 0.3);
    head->addWidget(name, 1);
    head->addWidget(test);
    head->addWidget(remove);
    auto *column = bare<QVBoxLayout>(row.card, 0.2);
    column->addLayout(head);
    column->addWidget(addressLabel(target.url + target.program));
    column->addWidget(row.state);
    m_cards->addWidget(row.card);
    return row;
}

} // namespace relaydeck
