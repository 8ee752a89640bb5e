#pragma once

#include <QIcon>

namespace relaydeck {

enum class Glyph {
    Add,
    Alarm,
    Automation,
    Board,
    Close,
    Copy,
    Demo,
    Document,
    Down,
    Edit,
    Erase,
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
    Next,
    Off,
    On,
    Open,
    Overview,
    Pause,
    Play,
    Previous,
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
    Stop,
    Timeline,
    Timer,
    Undo,
    Up,
};

/// For a menu: the desktop theme's icon, or else our own. It is looked up when first drawn.
QIcon menuIcon(Glyph glyph);
/// Our own icon, in the colour of the text. It needs no theme lookup to delay the first paint.
QIcon ownIcon(Glyph glyph);

} // namespace relaydeck
