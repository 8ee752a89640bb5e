#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"

class QGridLayout;

namespace relaydeck {

class SettingEditor;

/// The editors for one section of a board's settings. Settings of channels make a table, with a
/// row for each channel and one that sets them all; the others make a list.
class SectionCard final : public Card
{
    Q_OBJECT

public:
    SectionCard(const BoardAccess &board, const SettingSection &section);

    const QList<SettingEditor *> &editors() const { return m_editors; }
    /// Empties the row "Same for all".
    void clearShortcuts();

signals:
    void edited();

private:
    QLayout *makeTable(const QList<Setting> &settings);
    QGridLayout *makeList(const QList<Setting> &settings);
    SettingEditor *makeEditor(const Setting &setting, const QString &accessibleName);
    SettingEditor *makeShortcut(const Setting &model);

    BoardAccess m_board;
    QList<SettingEditor *> m_editors;
    QList<SettingEditor *> m_shortcuts;
};

} // namespace relaydeck
