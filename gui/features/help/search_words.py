"""The other words that people type when they look for a command, a tool or a sample."""

import re
from collections.abc import Sequence

# By command id. A tool's variant adds its icon's name to the id, and a page's tab its number.
# fmt: off
SEARCH_WORDS = {
    "file.new": "create, start, project, template",
    "file.blank": "empty, clear, create",
    "file.open": "load, json, project",
    "file.samples": "examples, demo, tutorial, tour",
    "file.save": "write, store, json",
    "file.save_as": "copy, rename file, json",
    "file.quit": "exit, close",
    "units.feet": "units, imperial, metric, metres, meters, ft",
    "import.choose": "floor plan, blueprint, background, underlay, image, photo, scan, aerial, PDF, PNG, "
        "JPEG, SVG, CAD, DXF, DWG, IFC, BIM, KML, KMZ, Google Earth, "
        "GIS, GeoJSON, GeoTIFF, OpenStreetMap, CSV, Excel, spreadsheet, load",
    "import.trace": "silhouette, outline, contour, image, photo, import",
    "plan.calibrate": "set scale, resize, known length",
    "plan.straighten": "photograph, perspective, deskew, keystone, rectify",
    "plan.find_walls": "detect, trace, automatic, vectorise, vectorize, scan",
    "export.choose": "scene file, JSON, picture, image, screenshot, PNG, SVG, animation, video, GIF, CSV, "
        "Excel, XLSX, spreadsheet, CAD, DXF, GIS, GeoJSON, HTML, camera schedule, share",
    "export.report": "print, proposal, client, customer, document, handover",
    "export.drawing": "print, PDF, sheet, title block, camera schedule, as-built, blueprint",
    "camera.models": "catalogue, catalog, library, data sheet, datasheet, manufacturer, brand, lens, "
        "focal length, sensor, resolution, megapixels, dome, bullet, turret, varifocal",
    "page.problems": "rule check, warnings, errors, on site, accept, mend, fix, privacy, strict",
    "optimise.mend": "fix, repair, automatic, resolve, warnings",
    "walk.play": "guarded, intruder, unseen, least-watched, perimeter, way in",
    "camera.add_head": "multi-sensor, multi-head",
    "camera.remove_head": "multi-sensor, multi-head, delete",
    "camera.switch": "enable, disable, turn off, turn on",
    "camera.aim_at": "point at, look at, turn, rotate, face, heading, pan, tilt, direction, cameras",
    "camera.space_along": "array, row, ring, circle, repeat, evenly, spread, surround, around, perimeter, "
        "fence, wall, target",
    "edit.undo": "back, revert",
    "edit.redo": "again, forward",
    "edit.duplicate": "clone, copy, repeat",
    "edit.delete": "remove, erase",
    "edit.select_all": "everything",
    "edit.rename": "name, label, title",
    "edit.hide": "visible, visibility, invisible, unhide",
    "edit.lock": "freeze, pin, protect",
    "align.left": "line up",
    "align.centre": "line up, center, horizontally",
    "align.right": "line up",
    "align.top": "line up",
    "align.middle": "line up, centre, center, vertically",
    "align.bottom": "line up",
    "distribute.across": "space evenly, equal spacing, spread, gaps, horizontally",
    "distribute.down": "space evenly, equal spacing, spread, gaps, vertically",
    "mirror.across": "flip, reflect, horizontally",
    "mirror.down": "flip, reflect, vertically, upside down",
    "group.make": "combine, folder, layer",
    "group.undo": "separate, split, break apart",
    "target.enclose_circle": "bounding, approximate, simplify",
    "target.enclose_rectangle": "bounding box, approximate, simplify",
    "area.every_room": "all rooms, zones, automatic",
    "area.job.1": "DORI, detection, requirement",
    "area.job.2": "DORI, observation, requirement",
    "area.job.3": "DORI, recognize, recognition, requirement",
    "area.job.4": "DORI, identification, requirement",
    "area.job.5": "ANPR, LPR, number plate, licence, requirement",
    "area.job.6": "ALPR, LPR, license, requirement",
    "area.job.7": "privacy mask, GDPR, neighbour, neighbor",
    "storey.add": "floor, level, story, upstairs, basement, new",
    "storey.copy": "floor, level, story, duplicate",
    "storey.line_up": "floor, level, story, align, register",
    "storey.arrange": "floors, levels, stories, reorder, rename, delete",
    "storey.move_up": "floor, level, story",
    "storey.move_down": "floor, level, story",
    "storey.up": "floor, level, story, upstairs",
    "storey.down": "floor, level, story, downstairs",
    "storey.ghost": "floor, level, story, ghost, onion skin",
    "network.connect": "wire, wiring, cabling, network, PoE, automatic",
    "network.reconnect": "rewire, cabling, network, PoE",
    "network.draw": "wire, run, conduit, route",
    "show.cables": "wires, wiring, network",
    "condition.night": "dark, infrared, IR, low light, day",
    "condition.doors_open": "shut, closed, gates",
    "zoom.fit": "whole scene, everything, all, extents, reset view",
    "zoom.selection": "focus, find, go to",
    "zoom.in": "magnify, larger, closer",
    "zoom.out": "smaller, further",
    "floor.quality": "heat map, heatmap, coverage, pixel density, PPM, PPF, DORI, AQM, levels, colours",
    "floor.cameras": "overlap, redundancy, k-coverage, count, ν, nu",
    "floor.blind": "gaps, dead zones, unseen, uncovered, holes, shadows, occlusion",
    "floor.detection": "probability, zones, chance",
    "floor.best_camera": "which, best, colours, colors",
    "show.views": "FOV, cones, wedges, outlines",
    "show.labels": "labels, text, captions",
    "show.probe": "inspect, hover, tooltip, why, line of sight, occlusion",
    "snap.grid": "magnet, snapping",
    "snap.vertices": "magnet, snapping, corners, points",
    "snap.guides": "magnet, snapping, smart guides, line up",
    "theme.dark": "light mode, dark mode, appearance, colours, colors",
    "page.tables": "A-EOV, EOV, outline seen, ETV, AQM, ν, nu, coverage, results, figures, metrics, "
        "statistics, numbers, requirements, segments, fragments",
    "page.timeline": "time, animation, moving, motion, chart, graph, plot, availability",
    "time.play": "animate, run, stop",
    "time.rewind": "rewind, reset time",
    "page.failures": "redundancy, reliability, availability, fault, outage, broken, critical, what if",
    "page.optimise": "optimize, automatic, solver, best, improve",
    "page.optimise.0": "optimize, automatic, orientation, headings, rotate, maximise, maximize, greedy",
    "page.optimise.1": "optimize, automatic placement, fewest, minimum, cheapest, how many, set cover",
    "page.simulate": "PTZ, pan-tilt, active, tracking, people, pedestrians, crowd, policy, simulation",
    "page.studies": "experiments, papers, research",
    "page.studies.0": "Monte Carlo, parameter, experiment, batch, trials, plot",
    "page.studies.1": "random deployment, scatter, seed",
    "page.quote": "cost, price, budget, estimate, quotation",
    "page.quote.0": "bill of materials, BOM, cost, labour, labor, margin, tax, VAT, currency",
    "page.quote.1": "storage, disk, NVR, DVR, recorder, bandwidth, bitrate, retention",
    "page.quote.2": "PoE, watts, ports, lengths, wiring",
    "present.toggle": "full screen, fullscreen, slideshow, projector, presentation",
    "views.save": "bookmark, slide, tour",
    "views.show": "bookmarks, slides, tour",
    "layouts.show": "layouts, options, variants, versions, scenarios, compare",
    "layouts.next": "alternative, option, variant",
    "camera.view": "preview, picture, image, first person, look through, render",
    "camera.close_ups": "close-up, preview, ANPR, LPR, licence, license, pixels",
    "overview.toggle": "perspective, orbit, three dimensions",
    "show.steps": "checklist, guide, wizard, getting started",
    "help.shortcuts": "keyboard, keys, hotkeys, mouse, gestures",
    "help.about": "version",
    "tool.select": "move, pointer, arrow, pick, rotate, resize",
    "tool.camera": "CCTV, sensor, dome, bullet, turret",
    "tool.camera.sector": "cone, wedge, FOV",
    "tool.camera.triangle": "isosceles, FOV",
    "tool.camera.frustum": "frustum, pinhole, 3D",
    "tool.camera.fisheye": "360, ceiling, omnidirectional, hemispheric",
    "tool.camera.panorama": "180, panoramic, wide",
    "tool.camera.multi-head": "multi-sensor, multi-directional, 360",
    "tool.wall.wall": "partition, barrier, line",
    "tool.wall.rectangle": "building, box",
    "tool.wall.glass": "see-through, transparent, glazing",
    "tool.wall.fence": "railing, chain-link, mesh, boundary, yard",
    "tool.wall.solid-fence": "hoarding, panels, hedge",
    "tool.wall.door": "gate, doorway, opening, shutter",
    "tool.wall.window": "opening, glazing",
    "tool.wall.eraser": "rubber, cut, trim, gap",
    "tool.obstacle": "furniture, shelf, shelves, rack, counter, desk, building, solid, occluder",
    "tool.obstacle.circle": "pillar, column, post, pole, tank",
    "tool.obstacle.hole": "courtyard, cut out, subtract",
    "tool.obstacle.canopy": "roof, awning, porch, overhang, overhead",
    "tool.obstacle.beam": "duct, girder, overhead",
    "tool.obstacle.sign": "banner, overhead",
    "tool.obstacle.tree": "bush, vegetation, foliage, plant",
    "tool.target": "object, asset, outline, perimeter, segments, for A-EOV, for ETV, for ν, for nu",
    "tool.target.person": "human, pedestrian, intruder",
    "tool.target.car": "vehicle",
    "tool.target.truck": "vehicle, lorry, van",
    "tool.area": "zone, region of interest, ROI, floor, blocks, coverage, for AQM, privacy mask",
    "tool.area.hole": "exclude, cut out, subtract",
    "tool.fragment": "part of a target, number plate, face, stretch",
    "tool.route": "path, trajectory, track, waypoints, moving target",
    "tool.measure.measure": "ruler, tape, distance, length, angle",
    "tool.measure.calibrate": "set scale",
    "tool.measure.dimension": "length, distance",
    "tool.measure.note": "text, comment, label, annotation",
    "tool.entrance": "exit, people, pedestrians, traffic, crowd",
    "tool.mount": "pole, allowed, candidate positions",
    "tool.switch.switch": "network, PoE, NVR, cabinet",
    "tool.switch.cable": "wire, run, conduit, Ethernet",
}
# fmt: on
# Words that choose nothing, as in "draw a fence".
_FILLERS = ("a", "an", "the")


def typed_words(text: str) -> list[str]:
    words = plain(text).split()
    return [word for word in words if word not in _FILLERS] or words


def plain(text: str) -> str:
    """Text without the capitals and marks that people leave out: "A-EOV" is "aeov"."""
    return re.sub("[-_'’…]", "", text.casefold())


def phrases_found(id_: str, words: Sequence[str]) -> list[str] | None:
    """The search words of a command that these typed words begin, or None if one begins none."""
    phrases = SEARCH_WORDS.get(id_, "").split(", ")
    if id_.startswith("tool."):
        phrases += ["add", "draw", "new", "place", "tool"]
    found = []
    for word in words:
        # A plural finds its singular.
        start = re.compile(rf"\b{re.escape(word.removesuffix('s') if word[3:] else word)}")
        matches = (p for p in phrases if start.search(f"{plain(p)} {p.casefold()}"))
        if (phrase := next(matches, None)) is None:
            return None
        found.append(phrase)
    return list(dict.fromkeys(found))
