#pragma once

#include "app/backend/automationstatus.h"
#include "app/workspace/scenes.h"
#include "ui/automation/itemeditor.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QLineEdit>
#include <QWidget>

namespace relaydeck {

/// On, off or leave for each relay, and a level or none for each analog output.
class SceneEditor final : public ItemEditor
{
    Q_OBJECT

public:
    SceneEditor(Backend &backend, const AutomationStatus &status, const QString &name);

protected:
    void load() override;
    Result<Edit> edit(const QString &name) const override;
    void followNames(const Workspace &before) override;

private:
    enum Choice { On, Off, Leave };

    void makeRows();
    void display(const QList<BoardOutputs> &outputs);
    Result<QList<BoardOutputs>> outputs() const;

    QVBoxLayout *m_boards;
    QWidget *m_rows = nullptr;
    /// By a board's id and a channel's index.
    std::map<std::pair<QString, int>, QButtonGroup *> m_relays;
    std::map<std::pair<QString, int>, QLineEdit *> m_levels;
};

} // namespace relaydeck
