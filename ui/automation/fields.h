#pragma once

// The small controls of which the rows of a rule are made.

#include "app/command/when.h"
#include "app/core/clock.h"
#include "app/workspace/workspace.h"

#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>
#include <QWidget>

namespace relaydeck {

/// A list of all channels of one kind, or of all boards.
class SubjectPicker final : public QComboBox
{
    Q_OBJECT

public:
    SubjectPicker();

    /// Without a kind it lists boards. Nothing is chosen, unless there is only one entry.
    void fill(const Workspace &workspace, std::optional<ChannelKind> kind);
    /// A list of several channels gets an entry of its own. An unknown channel clears the choice.
    void choose(const ChannelList &channels);
    void choose(const Subject &subject);

    /// Copies the other picker's choice, unless the user has chosen here.
    void follow(const SubjectPicker &other);

    std::optional<ChannelKind> kind() const { return m_kind; }
    /// Empty if nothing is chosen. In a picker of boards, the channel mask is empty.
    ChannelList chosen() const { return m_entries.value(currentIndex()); }
    /// The choice as a script writes it; a blank such as <relay> if nothing is chosen.
    QString word() const;
    /// Fails if nothing is chosen.
    Outcome check() const;

private:
    Workspace m_workspace;
    std::optional<ChannelKind> m_kind;
    QList<ChannelList> m_entries;
    bool m_hasOwnChoice = false;
};

/// A drop-down list. The width is in line heights; see `lines()`.
QComboBox *makeChoice(double width);
QLineEdit *makeField(double width, const QString &placeholder = {});
/// A button that looks like a link.
QPushButton *makeLink(const QString &text);

/// "today 06:30", "Fri 06:30", "12 Mar 06:30"
QString nearTimeInWords(const QDateTime &time, const Backend &backend, QStringView format = {});

} // namespace relaydeck
