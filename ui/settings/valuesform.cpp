#include "ui/settings/valuesform.h"

#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"
#include "ui/widgets/theme.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QToolButton>

namespace relaydeck {
namespace {

QString defaultTextOf(const Setting &setting)
{
    return setting.kind == Setting::Kind::Choice && setting.defaultValue
               ? setting.format(*setting.defaultValue)
               : QString();
}

QWidget *makeField(const Setting &setting)
{
    if (setting.kind == Setting::Kind::Text && !setting.isRare) {
        auto *text = new QPlainTextEdit;
        text->setPlaceholderText(setting.help);
        text->setTabChangesFocus(true);
        text->setFixedHeight(lines(3.4));
        return text;
    }
    if (setting.kind != Setting::Kind::Choice) {
        auto *line = new QLineEdit;
        if (setting.defaultValue)
            line->setPlaceholderText(ValuesForm::tr("%1 by default. %2")
                                         .arg(setting.format(*setting.defaultValue), setting.help));
        else
            line->setPlaceholderText(setting.help.isEmpty() ? setting.allowedValues()
                                                            : setting.help);
        return line;
    }
    auto *choices = new QComboBox;
    choices->setPlaceholderText(ValuesForm::tr("Choose…"));
    for (const Choice &choice : setting.choices)
        choices->addItem(choice.label, choice.key);
    choices->setCurrentIndex(choices->findData(defaultTextOf(setting)));
    return choices;
}

QString textIn(const QWidget *field)
{
    if (const auto *choices = qobject_cast<const QComboBox *>(field))
        return choices->currentData().toString();
    const auto *text = qobject_cast<const QPlainTextEdit *>(field);
    return (text ? text->toPlainText() : static_cast<const QLineEdit *>(field)->text()).trimmed();
}

void enterIn(QWidget *field, QString text)
{
    if (auto *choices = qobject_cast<QComboBox *>(field))
        choices->setCurrentIndex(choices->findData(text));
    else if (auto *lines = qobject_cast<QPlainTextEdit *>(field))
        lines->setPlainText(text.replace(u"; "_s, u"\n"_s));
    else
        static_cast<QLineEdit *>(field)->setText(text);
}

} // namespace

ValuesForm::ValuesForm(FormDialog &dialog) : QObject(&dialog), m_dialog(dialog) {}

void ValuesForm::setSettings(const QList<Setting> &settings)
{
    for (QWidget *field : std::exchange(m_fields, {}))
        m_dialog.form().removeRow(field);
    if (m_more)
        m_dialog.form().removeRow(std::exchange(m_more, nullptr));
    m_settings = settings;
    std::ranges::stable_partition(m_settings, std::not_fn(&Setting::isRare));
    for (const Setting &setting : std::as_const(m_settings)) {
        if (setting.isRare && !m_more) {
            m_more = new QToolButton;
            m_more->setText(tr("&More options"));
            m_more->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
            m_more->setAutoRaise(true);
            m_more->setCheckable(true);
            connect(m_more, &QToolButton::toggled, this, &ValuesForm::showRows);
            m_dialog.form().addRow(QString(), m_more);
        }
        QWidget *field = makeField(setting);
        field->setToolTip(plainToolTip(setting.help));
        if (const auto *choices = qobject_cast<QComboBox *>(field)) {
            connect(choices, &QComboBox::currentIndexChanged, this, &ValuesForm::showRows);
            connect(choices, &QComboBox::currentIndexChanged, this, &ValuesForm::edited);
        } else if (const auto *line = qobject_cast<QLineEdit *>(field)) {
            connect(line, &QLineEdit::textChanged, this, &ValuesForm::edited);
        }
        m_fields.insert(setting.key, field);
        m_dialog.addField(setting.label, field);
    }
    showRows();
    m_dialog.putButtonsLast();
}

QList<Setting> ValuesForm::applyingSettings() const
{
    QList<Setting> applying;
    SettingValues values;
    for (const Setting &setting : m_settings) {
        if (setting.appliesTo && !setting.appliesTo(values))
            continue;
        applying.append(setting);
        if (const Result<qint64> value = setting.parse(textIn(m_fields.value(setting.key))))
            values.insert(setting.key, *value);
    }
    return applying;
}

void ValuesForm::showRows()
{
    const bool isUnfolded = m_more && m_more->isChecked();
    if (m_more)
        m_more->setArrowType(isUnfolded ? Qt::DownArrow : Qt::RightArrow);
    const QList<Setting> applying = applyingSettings();
    for (const Setting &setting : std::as_const(m_settings))
        m_dialog.form().setRowVisible(
            m_fields.value(setting.key),
            (isUnfolded || !setting.isRare)
                && std::ranges::count(applying, setting.key, &Setting::key) > 0);
}

QMap<QString, QString> ValuesForm::texts() const
{
    QMap<QString, QString> texts;
    for (const Setting &setting : applyingSettings()) {
        if (const QString text = textIn(m_fields.value(setting.key)); !text.isEmpty())
            texts.insert(setting.key, text);
    }
    return texts;
}

QMap<QString, QString> ValuesForm::changedTexts() const
{
    QMap<QString, QString> changed = texts();
    for (const Setting &setting : m_settings) {
        if (changed.value(setting.key) == defaultTextOf(setting))
            changed.remove(setting.key);
    }
    return changed;
}

void ValuesForm::enter(const QMap<QString, QString> &texts)
{
    for (const Setting &setting : std::as_const(m_settings)) {
        enterIn(m_fields.value(setting.key), texts.value(setting.key, defaultTextOf(setting)));
        if (setting.isRare && texts.contains(setting.key))
            m_more->setChecked(true);
    }
}

} // namespace relaydeck
