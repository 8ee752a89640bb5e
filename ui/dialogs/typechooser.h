#pragma once

#include "app/device/boardtype.h"

#include <QComboBox>

namespace relaydeck {

/// The board types and the built-in devices, each with a few words by which people know theirs.
class TypeChooser final : public QComboBox
{
    Q_OBJECT

public:
    TypeChooser();

    const BoardType &type() const;
    /// As the option `device` has it; empty for a type by itself.
    QString device() const;
    /// A device that is not built in is added to the list.
    void setType(const BoardType &type, const QString &device = {});
    /// Leaves in the list those that have all of these words, and chooses the first. False, and no
    /// change, if there are none.
    bool narrowTo(const QString &words);

signals:
    void chosen();

private:
    struct Entry {
        const BoardType *type = nullptr;
        QString device{};
        QString name{};
        QString looks{};
    };

    void list(const QList<int> &places, int current);

    QList<Entry> m_entries;
    int m_chosen = 0;
};

} // namespace relaydeck
