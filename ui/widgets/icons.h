#pragma once

#include <QIcon>

namespace relaydeck {

enum class Glyph {
    Add,
    Automation,
    Board,

    Close,

    Copy,
    Demo,
    Document,
    Down,
    Edit,
    Events,
    Find,
    Frames,
    FullScreen,
    Gauge,

    Hide,
    Info,
    Keyboard,
    Lock,
    More,
    Off,
    On,
    Open,
    Overview,
    Pause,
    Play,
    Pulse,
    Quit,
    Redo,
    Refresh,
    Remove,
    Save,
    Scene,
    Select,
    Settings,
    Star,
    Timeline,
    Timer,
    Undo,
    Up,

};

/// For a menu: that of the desktop's theme, or else our own. It is looked up when first drawn.
QIcon menuIcon(Glyph glyph);
/// Our own, drawn in the colour of the text. The window's first paint waits for no theme.
QIcon ownIcon(Glyph glyph);

} // namespace relaydeck
