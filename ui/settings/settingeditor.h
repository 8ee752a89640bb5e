#pragma once

#include "app/device/setting.h"

#include <QWidget>

class QComboBox;
class QLineEdit;

namespace relaydeck {

class Label;

/// Edits one Setting. An edit is marked, and survives updates from the board until it is reverted
/// or the board holds it. A remark beside it gives the value that the board will really hold.
class SettingEditor final : public QWidget
{
    Q_OBJECT

public:
    explicit SettingEditor(Setting setting, const QString &accessibleName);

    const Setting &setting() const { return m_setting; }
    /// What the board holds, or nothing if that is not known.
    void setHeld(std::optional<qint64> value);
    /// The value as the command language takes it; empty if there is none.
    QString text() const;
    void enter(const QString &text);
    void revert();
    bool isEdited() const { return m_edited; }
    /// Why the edit is invalid; empty if it is valid.
    QString problem() const;
    void hideRemark();
    /// Takes the focus and selects the text, so that typing replaces the value.
    void startEditing();

signals:
    void edited();

private:
    void display(const QString &text);
    void refresh();

    Setting m_setting;
    std::optional<qint64> m_held;
    bool m_edited = false;
    QComboBox *m_choices = nullptr;
    QLineEdit *m_line = nullptr;
    Label *m_remark;
};

} // namespace relaydeck
