from msgspec.structs import replace

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.rows import Band, Link
from tests.samples import on_a_line


def edge_projects():
    """Each with whether it has a plan."""
    small = on_a_line([0, 30], [(1, "2M"), (29, "10M")])
    free = small.replace(
        links=[replace(link, tariff=(Band(from_km=0),)) for link in small.links],
        cards=[replace(card, cost=0) for card in small.cards],
        routers=[replace(router, cost=0) for router in small.routers],
        sites=[replace(site, opening_cost=0) for site in small.sites],
    )
    fast = Link(id="100G", mbps=100_000, tariff=(Band(from_km=0),))
    uncarried = small.replace(
        links=[*small.links, fast], terminals=[replace(small.terminals[0], link="100G")]
    )
    pacific = on_a_line([179.9, -179.5], [(179.5, "2M"), (-179.9, "2M")], coordinates="lonlat")
    return {
        "nothing at all": (on_a_line([], [], links=[], cards=[], routers=[]), False),
        "no terminals": (on_a_line([0], []), False),
        "no sites": (on_a_line([], [(1, "2M")]), False),
        "one of each": (on_a_line([0], [(1, "2M")]), True),
        "all at one spot": (on_a_line([5, 5], [(5, "2M"), (5, "1G")]), True),
        "across the date line": (pacific, True),
        "zero prices": (free, True),
        "a rate that no card carries": (uncarried, False),
    }


def test_projects_at_the_edges_are_compared_and_drawn_in_every_view(user):
    panels = user.window.panels
    for name, (project, has_plan) in edge_projects().items():
        user.window.workspace.storage.open(ProjectFile(project))
        user.press("F6")
        user.wait_for_solve()
        assert (user.document.current_plan is not None) == has_plan, name
        user.document.selection.select(sites=list(project.site_index)[:1], reveal=True)
        for tabs in (panels.pages, panels.tables):
            for place in range(tabs.count()):
                panels.reveal(tabs.widget(place))
                user.qtbot.wait(1)
        assert not user.dialogs(), name
        assert (user.window.width(), user.window.height()) == (1366, 768), name
