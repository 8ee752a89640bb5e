#include "ui/automation/triggereditor.h"

#include "app/backend/backend.h"
#include "ui/widgets/card.h"

#include <QComboBox>
#include <QVBoxLayout>

namespace relaydeck {

TriggerEditor::TriggerEditor(const Backend &backend, const QString &text)
    : m_subject(new QComboBox), m_condition(new QComboBox)
{
    m_subject->addItem(tr("At a time of day"), u"at"_s);
    for (const Board *board : backend.boards()) {
        if (board->isGuest())
            continue;
        m_subject->addItem(tr("%1 comes online").arg(board->name()), u"online "_s + board->name());
        for (const auto &[kind, word] : {std::pair(ChannelKind::Input, u"input"_s),
                                         std::pair(ChannelKind::AnalogInput, u"analog"_s),
                                         std::pair(ChannelKind::Relay, u"relay"_s)}) {
            for (int index = 0; index < board->state().count(kind); ++index) {
                m_subject->addItem(
                    u"%1: %2"_s.arg(
                        board->name(),
                        titleOf(numberOf(index), board->state().channel({kind, index}).name)),
                    u"%1 %2/%3"_s.arg(word, board->name(), QString::number(numberOf(index))));
            }
        }
    }
    m_subject->setAccessibleName(tr("What to watch"));
    m_subject->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_condition->setAccessibleName(tr("Condition"));
    m_condition->setEditable(true);
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->addWidget(m_subject);
    column->addWidget(m_condition);
    setFocusProxy(m_subject);
    connect(m_subject, &QComboBox::currentIndexChanged, this, &TriggerEditor::suggestConditions);
    suggestConditions();
    if (text.isEmpty())
        return;

    int row = m_subject->count() - 1;
    while (row >= 0
           && !(text + u' ')
                   .startsWith(m_subject->itemData(row).toString() + u' ', Qt::CaseInsensitive))
        --row;
    m_subject->setCurrentIndex(row); // One that was typed into the file with names stays as text.
    m_condition->setEditText(text.mid(m_subject->currentData().toString().size()).trimmed());
}

void TriggerEditor::suggestConditions()
{
    const QString word = m_subject->currentData().toString().section(u' ', 0, 0);
    m_condition->clear();
    m_condition->setEnabled(word != u"online");
    if (word == u"at")
        m_condition->addItems({u"06:30"_s, u"06:30 mon-fri"_s, u"22:00 sat,sun"_s});
    else if (word == u"analog")
        m_condition->addItems({u"above 7.5V hysteresis 0.2V"_s, u"below 25% hysteresis 2%"_s});
    else if (word != u"online")
        m_condition->addItems({u"on"_s, u"off"_s, u"changes"_s});
}

QString TriggerEditor::text() const
{
    return (m_subject->currentData().toString() + u' ' + m_condition->currentText()).trimmed();
}

} // namespace relaydeck
