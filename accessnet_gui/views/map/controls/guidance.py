"""What to do next, when the map has little to show."""

from accessnet_gui.core.basemap.scene import Scene


def next_step(scene: Scene) -> list[str]:
    """A title and some advice; nothing once there are both sites and terminals."""
    if scene.is_empty:
        start = (
            "Zoom to your area or find a town, then choose"
            if scene.projection.geographic
            else "Choose"
        )
        return [
            "This network is empty",
            f"{start} Add site (S) or Add terminal (T) and click on the map.",
            "Or drop a spreadsheet or a GIS file on the window.",
        ]
    if not len(scene.sites):
        return [
            "No candidate sites yet",
            "Choose Add site (S) and click where routers could stand.",
            "Or choose Edit, Suggest candidate sites.",
        ]
    if not len(scene.terminals):
        return ["No terminals yet", "Choose Add terminal (T) and click the places to connect."]
    return []
