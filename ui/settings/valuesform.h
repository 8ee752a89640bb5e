#pragma once

#include "app/device/setting.h"

#include <QObject>

namespace relaydeck {

class FormDialog;

/// Rows at the end of a dialog's form, one for each of some declared values: a board's connection
/// options, or the arguments of an action.
class ValuesForm final : public QObject
{
    Q_OBJECT

public:
    explicit ValuesForm(FormDialog &dialog);

    /// Replaces the rows.
    void setSettings(const QList<Setting> &settings);
    /// By key; without those left empty.
    QMap<QString, QString> texts() const;
    void enter(const QMap<QString, QString> &texts);

private:
    FormDialog &m_dialog;
    QMap<QString, QWidget *> m_fields;
};

} // namespace relaydeck
