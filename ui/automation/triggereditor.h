#pragma once

#include <QWidget>

class QComboBox;

namespace relaydeck {

class Backend;

/// Composes the text of a rule's trigger from what to watch and a condition.
class TriggerEditor final : public QWidget
{
    Q_OBJECT

public:
    TriggerEditor(const Backend &backend, const QString &text);

    QString text() const;

private:
    void suggestConditions();

    QComboBox *m_subject;
    QComboBox *m_condition;
};

} // namespace relaydeck
