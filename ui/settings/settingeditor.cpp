#include "ui/settings/settingeditor.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLineEdit>

namespace relaydeck {

SettingEditor::SettingEditor(Setting setting, const QString &accessibleName)
    : m_setting(std::move(setting)), m_remark(new Label({}, Tone::Accent, Label::Size::Small))
{
    const auto noteEdit = [this] {
        m_edited = true;
        refresh();
        emit edited();
    };
    QWidget *field = nullptr;
    if (m_setting.kind == Setting::Kind::Choice && !m_setting.readOnly) {
        field = m_choices = new QComboBox;
        m_choices->setPlaceholderText(u"–"_s);
        for (const Choice &choice : std::as_const(m_setting.choices))
            m_choices->addItem(choice.label, choice.key);
        connect(m_choices, &QComboBox::currentIndexChanged, this, noteEdit);
    } else {
        field = m_line = new QLineEdit;
        m_line->setPlaceholderText(u"–"_s);
        m_line->setReadOnly(m_setting.readOnly);
        m_line->setFrame(!m_setting.readOnly);
        // Not textEdited, which a screen reader's input does not raise.
        connect(m_line, &QLineEdit::textChanged, this, noteEdit);
    }
    field->setAccessibleName(accessibleName);
    field->setToolTip(plainToolTip(m_setting.help));
    field->setMinimumWidth(m_choices ? m_choices->sizeHint().width() : lines(5));
    field->setMaximumWidth(std::max(lines(9), field->minimumWidth()));
    setFocusProxy(field);

    // The remark takes what room there is, so that fields do not jump when it changes.
    m_remark->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto *row = bare<QHBoxLayout>(this, 0.4);
    row->addWidget(field, 100);
    row->addWidget(m_remark, 1);
    revert();
}

void SettingEditor::hideRemark()
{
    m_remark->setMaximumHeight(0);
}

void SettingEditor::startEditing()
{
    setFocus();
    if (m_line)
        m_line->selectAll();
}

QString SettingEditor::text() const
{
    return m_choices ? m_choices->currentData().toString() : m_line->text().trimmed();
}

QString SettingEditor::problem() const
{
    const Result<qint64> requested = m_setting.parse(text());
    return requested || !m_edited ? QString() : requested.error().message;
}

void SettingEditor::display(const QString &text)
{
    const QSignalBlocker notAnEdit(focusProxy());
    if (m_choices)
        m_choices->setCurrentIndex(m_choices->findData(text));
    else if (m_line->text() != text)
        m_line->setText(text);
}

void SettingEditor::setHeld(std::optional<qint64> value)
{
    m_held = value;
    refresh();
    if (!m_edited)
        revert();
}

void SettingEditor::enter(const QString &text)
{
    display(text);
    m_edited = true;
    refresh();
}

void SettingEditor::revert()
{
    m_edited = false;
    if (m_held)
        display(m_choices ? m_setting.format(*m_held) : m_setting.labelOf(*m_held));
    else
        display({});
    refresh();
}

void SettingEditor::refresh()
{
    const Result<qint64> requested = m_setting.parse(text());
    if (requested ? m_setting.held(*requested) == m_held : text().isEmpty() && !m_held)
        m_edited = false;

    QStringList remarks;
    if (requested && m_setting.held(*requested) != *requested)
        remarks.append(tr("will hold %1").arg(m_setting.labelOf(m_setting.held(*requested))));
    if (m_edited)
        remarks.append(m_held ? tr("was %1").arg(m_setting.labelOf(*m_held)) : tr("edited"));
    if (!problem().isEmpty())
        m_remark->display(u"✕ "_s + tr("not possible"), Tone::Danger);
    else
        m_remark->display((m_edited ? u"● "_s : QString()) + remarks.join(u", "), Tone::Accent);
    focusProxy()->setAccessibleDescription(m_remark->text());
}

} // namespace relaydeck
