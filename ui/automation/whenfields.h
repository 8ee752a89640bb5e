#pragma once

#include "app/command/when.h"
#include "ui/automation/editorrow.h"
#include "ui/panel/gauge.h"

#include <QButtonGroup>
#include <QComboBox>
#include <QLineEdit>
#include <QObject>
#include <QPushButton>
#include <QWidget>

namespace relaydeck {

/// The controls for a trigger, a condition, or what a step waits for. They stand in a row.
class WhenFields : public QObject
{
    Q_OBJECT

public:
    enum class Use { Trigger, Condition, While, Wait };

    WhenFields(EditorRow &row, Use use);

    /// Text that cannot be read is shown as text.
    void display(const QString &text);
    QString compose() const;
    Outcome check(const QString &text);
    void setShown(bool shown);

private:
    enum class Kind { Input, Relay, Gauge, Board, Time, Sunrise, Sunset, Interval, Between, Text };

    Kind kind() const;
    WhenRole role() const;
    bool isCondition() const { return m_use == Use::Condition || m_use == Use::While; }
    void offerKinds();
    void makeDays();
    void startKind();
    void showControls();
    void displayValue(const When &when);
    void displayLevel();
    Scale scale() const;
    void displayDays(Schedule::Days days);
    QString daysText() const;
    QString scheduleText() const;
    QString typedText() const;
    void showHint();

    EditorRow &m_row;
    Use m_use;
    bool m_isShown = true;
    /// The threshold as it was loaded, to be shown in the new unit if another gauge is chosen.
    std::optional<when::Crosses> m_crossing;
    std::optional<When> m_value;

    QComboBox *m_kind;
    SubjectPicker *m_subject;
    QLineEdit *m_time;
    QComboBox *m_from;
    Label *m_and;
    QComboBox *m_to;
    QComboBox *m_state;
    QLineEdit *m_level;
    Label *m_unit;
    Label *m_untilLabel;
    QLineEdit *m_until;
    Label *m_untilUnit;
    Label *m_hysteresisLabel;
    QLineEdit *m_hysteresis;
    Label *m_for;
    QLineEdit *m_lasting;
    QButtonGroup *m_days = nullptr;
    QWidget *m_dayButtons = nullptr;
    QComboBox *m_location = nullptr;
    QLineEdit *m_raw = nullptr;
    Label *m_hint = nullptr;
};

/// A rule's trigger, or one of its conditions.
class WhenRow final : public EditorRow
{
    Q_OBJECT

public:
    WhenRow(Backend &backend, WhenFields::Use use) : EditorRow(backend), m_fields(*this, use) {}

protected:
    void display(const QString &text) override { m_fields.display(text); }
    QString compose() const override { return m_fields.compose(); }
    Outcome check() override { return m_fields.check(text()); }

private:
    WhenFields m_fields;
};

} // namespace relaydeck
