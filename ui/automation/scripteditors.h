#pragma once

// The editors of rules, sequences and actions.

#include "ui/automation/itemeditor.h"

#include <QCheckBox>
#include <QComboBox>

namespace relaydeck {

class OwnModeLine;

class RuleEditor final : public ItemEditor
{
    Q_OBJECT

public:
    /// With an empty name, for a new rule.
    RuleEditor(Backend &backend, const AutomationStatus &status, const QString &name);

    void startFrom(const Rule &draft);

protected:
    void load() override;
    Result<Edit> edit(const QString &name) const override;

private:
    void display(const Rule &rule);

    RowList *m_when;
    RowList *m_conditions;
    RowList *m_script;
    OwnModeLine *m_ownMode;
    QComboBox *m_again;
    QCheckBox *m_offWhenStopped;
};

class SequenceEditor final : public ItemEditor
{
    Q_OBJECT

public:
    SequenceEditor(Backend &backend, const AutomationStatus &status, const QString &name);

    void startFrom(const Sequence &draft);

protected:
    void load() override;
    Result<Edit> edit(const QString &name) const override;

private:
    void display(const Sequence &sequence);

    RowList *m_script;
    QCheckBox *m_offWhenStopped;
};

/// The start-up action and the quit action.
class ActionsEditor final : public ItemEditor
{
    Q_OBJECT

public:
    ActionsEditor(Backend &backend, const AutomationStatus &status);

    /// The title of the one card that both actions share.
    static QString title() { return tr("Start-up and quit"); }

protected:
    void load() override;
    Result<Edit> edit(const QString &name) const override;

private:
    RowList *m_onStart;
    RowList *m_onQuit;
};

} // namespace relaydeck
