#pragma once

#include "app/device/boardconfig.h"
#include "app/device/boardstate.h"
#include "app/device/boardtype.h"
#include "app/device/catalog.h"

namespace relaydeck {

/// A board's type, and its connection options as values.
struct BoardKind {
    const BoardType *type = nullptr;
    OptionValues options{};

    static Result<BoardKind> of(const BoardConfig &config);
};

/// Has a model declare its channels and settings on this state, and returns its actions. Nothing
/// is opened.
QList<Action> declare(const BoardKind &kind, BoardState &state);

/// The channels and settings that a board declares, available without connecting to it.
struct Declarations {
    /// The channels, with their default names.
    QMap<ChannelKind, QList<Catalog::Channel>> channels{};
    /// By key.
    QMap<QString, Setting> settings{};
    bool keepsSettings = false;

    static Declarations of(const BoardKind &kind);
};

/// Fails if other options, such as an edited device file, would give a channel another number. Its
/// name, its rules and its history go by that number.
Outcome checkChannelsStay(const BoardConfig &before, const BoardConfig &after);

} // namespace relaydeck
