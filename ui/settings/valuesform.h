#pragma once

#include "app/device/setting.h"

#include <QObject>

class QToolButton;

namespace relaydeck {

class FormDialog;

/// Rows at the end of a dialog's form, one for each of some declared values: a board's connection
/// options, or the arguments of an action. Rare ones are folded away, and those that do not apply
/// are left out.
class ValuesForm final : public QObject
{
    Q_OBJECT

public:
    explicit ValuesForm(FormDialog &dialog);

    /// Replaces the rows.
    void setSettings(const QList<Setting> &settings);
    /// By key; without those left empty, and those that do not apply.
    QMap<QString, QString> texts() const;
    /// Nor those that are at their default.
    QMap<QString, QString> changedTexts() const;
    /// A field that is not in `texts` returns to its default.
    void enter(const QMap<QString, QString> &texts);

signals:
    void edited();

private:
    QList<Setting> applyingSettings() const;
    void showRows();

    FormDialog &m_dialog;
    QList<Setting> m_settings;
    QToolButton *m_more = nullptr;
    QMap<QString, QWidget *> m_fields;
};

} // namespace relaydeck
