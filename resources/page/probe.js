// Says which cameras see a spot on the screen, by looking it up in what the model found.

function cameraAt(spot, shown) {
  const away = camera => distance(toScreen(camera.at), spot);
  return shown.cameras.filter(camera => isHere(camera, shown) && away(camera) < 18).sort((a, b) => away(a) - away(b))[0];
}

function distanceToLine([x, y], points) {
  return Math.min(...points.slice(1).map(([u, v], i) => {
    const [a, b] = points[i], along = ((x - a) * (u - a) + (y - b) * (v - b)) / ((u - a) ** 2 + (v - b) ** 2 || 1);
    const share = Math.min(Math.max(along, 0), 1);
    return Math.hypot(a + share * (u - a) - x, b + share * (v - b) - y);
  }));
}

function probeSegment(spot, shown) {
  let nearest = 10 / view.scale, found = null;
  const point = toScene(spot);
  for (const each of shown.targets.filter(({ target }) => isHere(target, shown))) {
    each.target.segments.forEach((line, segment) => {
      const away = distanceToLine(point, pointsOf(line, each.place));
      if (away < nearest) [nearest, found] = [away, { ...each, segment }];
    });
  }
  return found && {
    title: `${found.target.name}, segment ${found.segment + 1}: ν = ${found.nu[found.segment]}`,
    rows: found.seen.filter(each => valueAt(each.segments, found.segment)).map(each => [shown.cameras[each.camera]]),
    empty: "No camera sees all of it",
    note: `${percent(found.aEov)} of the outline is seen (A-EOV)`,
  };
}

function probeBlock(spot, shown) {
  const point = new DOMPoint(...toScene(spot)), levels = ["unseen", ...shown.data.levels];
  const floors = shown.floors.filter(({ area }) => isHere(area, shown)).sort((a, b) => a.area.size - b.area.size);
  for (const { area, roles, best, devices, patches } of floors) {
    const own = point.matrixTransform(new DOMMatrix(area.place).inverse());
    const row = Math.floor(own.y), column = Math.floor(own.x), block = row * area.columns + column;
    if (column < 0 || column >= area.columns || !roles[block]) continue;
    const grades = patches.map(({ camera, runs, window: [top, bottom, left, right] }) => {
      const inside = row >= top && row < bottom && column >= left && column < right;
      return [camera, inside ? valueAt(runs, (row - top) * (right - left) + column - left) >> 1 : 0];
    });
    const short = area.required && !area.private && best[block] && devices[block] < area.need.cameras;
    return {
      title: `${area.name}: ${levels[best[block]]}`,
      rows: grades.filter(([, grade]) => grade).sort((a, b) => b[1] - a[1])
        .map(([camera, grade]) => [shown.cameras[camera], levels[grade]]),
      empty: "No camera gives it a level",
      note: area.private ? "A private area" : short ? "Below what is required here" : "",
    };
  }
}

/** Outside the areas nothing is graded, so this only says whose outline holds the spot. */
function probeViews([x, y], shown) {
  const holds = camera => pen.isPointInPath(pathOf(camera.view), x * devicePixelRatio, y * devicePixelRatio, "evenodd");
  const rows = shown.cameras.filter(camera => camera.on && camera.storey === shown.storey.id && holds(camera));
  return rows.length ? { title: "In view of", rows: rows.map(camera => [camera]) } : null;
}

function probe(spot, shown) {
  const camera = cameraAt(spot, shown);
  canvas.style.cursor = camera ? "pointer" : "crosshair";
  if (camera) return { title: camera.name + (camera.on ? "" : " (off)"), rows: [] };
  return probeSegment(spot, shown) ?? probeBlock(spot, shown) ?? probeViews(spot, shown);
}
