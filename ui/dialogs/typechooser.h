#pragma once

#include "app/device/boardtype.h"

#include <QComboBox>

namespace relaydeck {

/// The board types, each with a few words by which people know theirs.
class TypeChooser final : public QComboBox
{
    Q_OBJECT

public:
    TypeChooser();

    const BoardType &type() const;
    void setType(const BoardType &type) { setCurrentText(type.name); }
};

} // namespace relaydeck
