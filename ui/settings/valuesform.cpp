#include "ui/settings/valuesform.h"

#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {
namespace {

QWidget *makeField(const Setting &setting)
{
    if (setting.kind != Setting::Kind::Choice) {
        auto *line = new QLineEdit;
        line->setPlaceholderText(setting.defaultValue
                                     ? ValuesForm::tr("%1 by default. %2")
                                           .arg(setting.format(*setting.defaultValue), setting.help)
                                 : setting.help.isEmpty() ? setting.allowedValues()
                                                          : setting.help);
        return line;
    }
    auto *choices = new QComboBox;
    choices->setPlaceholderText(ValuesForm::tr("Choose…"));
    for (const Choice &choice : setting.choices)
        choices->addItem(choice.label, choice.key);
    choices->setCurrentIndex(
        setting.defaultValue ? choices->findData(setting.format(*setting.defaultValue)) : -1);
    return choices;
}

} // namespace

ValuesForm::ValuesForm(FormDialog &dialog) : QObject(&dialog), m_dialog(dialog) {}

void ValuesForm::setSettings(const QList<Setting> &settings)
{
    for (QWidget *field : std::exchange(m_fields, {}))
        m_dialog.form().removeRow(field);
    for (const Setting &setting : settings) {
        QWidget *field = makeField(setting);
        field->setToolTip(plainToolTip(setting.help));
        m_fields.insert(setting.key, field);
        m_dialog.addField(setting.label, field);
    }
    m_dialog.putButtonsLast();
}

QMap<QString, QString> ValuesForm::texts() const
{
    QMap<QString, QString> texts;
    for (const auto &[key, field] : m_fields.asKeyValueRange()) {
        const auto *line = qobject_cast<QLineEdit *>(field);
        const QString text = line ? line->text().trimmed()
                                  : static_cast<QComboBox *>(field)->currentData().toString();
        if (!text.isEmpty())
            texts.insert(key, text);
    }
    return texts;
}

void ValuesForm::enter(const QMap<QString, QString> &texts)
{
    for (const auto &[key, text] : texts.asKeyValueRange()) {
        if (auto *line = qobject_cast<QLineEdit *>(m_fields.value(key)))
            line->setText(text);
        else if (auto *choices = qobject_cast<QComboBox *>(m_fields.value(key)))
            choices->setCurrentIndex(choices->findData(text));
    }
}

} // namespace relaydeck
