#pragma once

#include "app/command/script.h"
#include "ui/automation/editorrow.h"
#include "ui/automation/whenfields.h"

#include <QComboBox>
#include <QLineEdit>

namespace relaydeck {

/// One line of a script. A comment at its end survives every change; a line that has no controls of
/// its own is shown as text.
class StepRow final : public EditorRow
{
    Q_OBJECT

public:
    explicit StepRow(Backend &backend);

    int nesting() const override;

protected:
    void display(const QString &text) override;
    QString compose() const override;
    Outcome check() override;

private:
    enum class Kind {
        On,
        Off,
        Toggle,
        Pulse,
        Wait,
        WaitFor,
        Scene,
        Move,
        Analog,
        AllOff,
        Alarm,
        Repeat,
        End,
        Text
    };

    Kind kind() const { return static_cast<Kind>(m_kind->currentData().toInt()); }
    QString outputUnit() const;
    void startKind();
    void start(Kind kind, const QString &value = {});
    /// False if the row has no controls for this command.
    bool displayCommand(const Command &command);
    bool displayStatement(const Script::Statement &statement);
    QString typedText() const;

    QComboBox *m_kind;
    SubjectPicker *m_subject;
    QComboBox *m_scene;
    QComboBox *m_blind;
    QComboBox *m_board;
    WhenFields m_until;
    Label *m_before;
    QLineEdit *m_value;
    Label *m_after;
    QLineEdit *m_words;
    QLineEdit *m_raw;
    Label *m_comment;
    /// The blank lines and the spaces before the step, and the comment after it, as typed.
    QString m_lead;
    QString m_tail;
};

} // namespace relaydeck
