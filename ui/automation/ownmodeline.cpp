#include "ui/automation/ownmodeline.h"

#include "app/backend/backend.h"
#include "app/command/sentence.h"
#include "app/command/whentext.h"
#include "ui/automation/fields.h"
#include "ui/widgets/label.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace relaydeck {

OwnModeLine::OwnModeLine(Backend &backend) : m_backend(backend), m_text(Label::paragraph())
{
    QPushButton *link = makeLink(tr("Turn that off"));
    auto *row = bare<QHBoxLayout>(this, 0.3);
    row->addWidget(m_text, 1);
    row->addWidget(link);
    connect(link, &QPushButton::clicked, this, &OwnModeLine::turnOff);
    hide();
}

void OwnModeLine::setTrigger(const QString &text)
{
    const Result<When> trigger = parseWhen(text.trimmed(), m_backend.workspace().vocabulary());
    m_input = trigger ? subjectOf(*trigger) : std::nullopt;
    refresh();
}

void OwnModeLine::refresh()
{
    const bool isInput =
        m_input && m_input->channel && m_input->channel->kind == ChannelKind::Input;
    const Board *board = isInput ? m_backend.findBoard(m_input->board) : nullptr;
    const Result<ButtonPlan> plan =
        board && board->state().isUsable()
            ? planButton({}, *m_input, m_backend.workspace(), board->state())
            : Error();
    m_settings = plan ? plan->settings : ButtonPlan::SettingTexts();
    if (plan && !m_settings.isEmpty()) {
        const Subject relay{m_input->board, ChannelId::relay(m_input->channel->index)};
        m_text->display(tr("The board's own mode (%1) also acts on this input, and switches %2.")
                            .arg(plan->ownMode, wordsFor(relay, m_backend.workspace().catalog())),
                        Tone::Warning);
    }
    setVisible(!m_settings.isEmpty());
}

void OwnModeLine::turnOff()
{
    const Reply writing =
        m_backend
            .execute(command::WriteSettings{m_settings, true, m_input.value_or(Subject()).board})
            .answer;
    writing.then(this, [this](const Outcome &outcome) {
        if (outcome)
            refresh();
        else
            m_text->display(outcome.error().message, Tone::Danger);
    });
}

} // namespace relaydeck
