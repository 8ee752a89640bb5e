#pragma once

#include "ui/widgets/icons.h"

#include <QToolButton>

#include <functional>

namespace relaydeck {

/// A button without a frame.
QToolButton *makeToolButton(const QString &text, const QObject *context,
                            const std::function<void()> &action);
/// A frameless button with only an icon. The name is for its tooltip and for screen readers.
QToolButton *makeIconButton(Glyph glyph, const QString &name, const QObject *context,
                            const std::function<void()> &action);

} // namespace relaydeck
