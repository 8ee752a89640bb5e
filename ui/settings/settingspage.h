#pragma once

#include "ui/panel/panelcontext.h"
#include "ui/settings/writing.h"

#include <QWidget>

class QPushButton;

namespace relaydeck {

class Label;
class SectionCard;
class SettingEditor;

/// The settings and actions of a board, generated from what it declares. Nothing is written
/// until Apply, and then only what was edited.
class SettingsPage final : public QWidget
{
    Q_OBJECT

public:
    SettingsPage(PanelContext &context, const BoardAccess &board);

    /// The edits that have not been applied.
    SettingTexts edits() const;
    void enter(const SettingTexts &edits);

private:
    QList<SettingEditor *> editedEditors() const;
    void showHeld(const QString &key);
    void refresh();
    void apply();

    void revert();

    BoardAccess m_board;
    QList<SectionCard *> m_sections;
    QHash<QString, SettingEditor *> m_editors;
    Label *m_status;
    QPushButton *m_revert;
    QPushButton *m_apply;
    /// Null for a board with nothing to save.
    QWidget *m_transfer = nullptr;
    bool m_writing = false;
};

} // namespace relaydeck
