"""What the mouse and the keyboard do that no menu shows: where, to what end, and how."""

GESTURES = {
    "Map": (
        ("Pan", "Drag, or the arrows"),
        ("Zoom", "Wheel, pinch, double-click, + and -"),
        ("Show the whole network", "Home"),
        ("Select", "Click, or Enter at the centre"),
        ("Add to the selection", "Shift-click, or Shift-drag a box"),
        ("Choose among nodes at one spot", "Click it a second time"),
        ("Step through the nodes", "Page Down, Page Up"),
        ("Connect a terminal elsewhere", "Drag it, or its link, onto a site"),
        ("Move nodes", "With Move: drag, or Shift and the arrows"),
        ("Add a node", "With an Add tool: click, or Enter"),
        ("Measure", "With Ruler: click each point, the last twice"),
        ("Take back a point of the ruler", "Backspace"),
        ("Rates, rules and other commands", "Right-click, or the Menu key"),
        ("End a drag or a tool", "Esc"),
    ),
    "Tables": (
        ("Change a cell", "Type, Enter or F2; Down lists the choices"),
        ("Change many rows", "Select them, then type"),
        ("Apply, and go on", "Enter goes down, Tab to the right"),
        ("Abandon what was typed", "Esc"),
        ("Clear cells, or delete whole rows", "Del"),
        ("Filter", "Words, =whole cell, >100, or length>20"),
        ("Select what the filter shows", "Enter in the filter"),
        ("Sort", "Click a header"),
        ("Hide or show columns", "Right-click a header"),
        ("Fit a column to every row", "Double-click its header's edge"),
        ("Find a row on the map", "Double-click its number"),
    ),
    "Window": (("Go to the next or the last control", "Tab, Shift+Tab"),),
}
