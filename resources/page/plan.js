// Draws the plan. A `shown` is what page.js has chosen and combined.

const canvas = document.getElementById("plan"), pen = canvas.getContext("2d");
// The scene's point at the middle of the canvas, pixels to a metre, and a box to keep in view.
const view = { x: 0, y: 0, scale: 1, box: null };
const images = new Map();

const toScreen = ([x, y]) =>
  [canvas.clientWidth / 2 + (x - view.x) * view.scale, canvas.clientHeight / 2 - (y - view.y) * view.scale];
const toScene = ([x, y]) =>
  [view.x + (x - canvas.clientWidth / 2) / view.scale, view.y - (y - canvas.clientHeight / 2) / view.scale];
const placed = ([a, b, c, d, e, f], x, y) => [a * x + c * y + e, b * x + d * y + f];
const isHere = (item, shown) => !item.hidden && item.storey === shown.storey.id;

function scaleToFit([left, bottom, right, top]) {
  const across = (canvas.clientWidth - 48) / Math.max(right - left, 2);
  return Math.max(Math.min(across, (canvas.clientHeight - 100) / Math.max(top - bottom, 2)), 1e-4);
}

function pointsOf(line, place = [1, 0, 0, 1, 0, 0]) {
  return Array.from({ length: line.length / 2 }, (_, i) => placed(place, line[2 * i], line[2 * i + 1]));
}

/** Polylines as a path on the screen. */
function pathOf(lines, place) {
  const path = new Path2D(), [x, y] = toScreen([0, 0]);
  for (const line of lines) {
    pointsOf(line, place).forEach(([u, v], i) => path[i ? "lineTo" : "moveTo"](x + u * view.scale, y - v * view.scale));
  }
  return path;
}

function stroke(path, colour, width, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
  pen.setLineDash(dashes);
  pen.stroke(path);
}

function fill(path, colour) {
  pen.fillStyle = colour;
  pen.fill(path, "evenodd");
}

function disc([x, y], radius, colour, rim) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  fill(path, colour);
  stroke(path, rim, 2);
}

function write(text, [x, y], colour) {
  Object.assign(pen, { fillStyle: colour, textAlign: "center", textBaseline: "middle" });
  pen.fillText(text, x, y + 0.5);
}

/** How an area is coloured: the key's title, names and colours, and each block's place in them. */
function floorKey({ area, best, watchers, devices }, { data, theme, floor }) {
  const unseen = area.required ? theme.unseen_floor : theme.bare_floor;
  const none = area.required ? "unseen" : "unseen, not required";
  if (area.private) {
    return { title: "Private", names: ["unseen", "masked", "seen"], colours: theme.privacy_ramp,
      at: i => (best[i] >= area.need.grade) + (devices[i] > 0) };
  }
  if (floor === "cameras") {
    return { title: "Cameras per block", names: ["0", "1", "2", "3", "4+"],
      colours: [unseen, ...theme.count_floor_ramp], at: i => Math.min(watchers[i], 4) };
  }
  if (floor === "blind") {
    return { title: "Blind spots", names: ["blind", "below requirement", "seen"],
      colours: [theme.unseen, theme.short, theme.hover], at: i => (best[i] > 0) + (devices[i] >= area.need.cameras) };
  }
  return { title: "Floor", names: [none, ...data.levels], colours: [unseen, ...theme.levels], at: i => best[i] };
}

function floorImage(floor, shown) {
  const { area, roles } = floor, key = floorKey(floor, shown), stride = shown.data.stride;
  const width = Math.ceil(area.columns / stride), height = Math.ceil(area.rows / stride);
  const image = new ImageData(width, height), pixels = new DataView(image.data.buffer);
  const colours = key.colours.map(colour => parseInt(colour.slice(1) + "ff", 16));
  for (let i = 0; i < width * height; i++) {
    const block = (Math.floor(i / width) * area.columns + i % width) * stride;
    if (roles[block]) pixels.setUint32(4 * i, colours[key.at(block)]);
  }
  const sheet = Object.assign(document.createElement("canvas"), { width, height });
  sheet.getContext("2d").putImageData(image, 0, 0);
  return sheet;
}

function drawFloor(floor, shown) {
  const { area } = floor;
  pen.save();
  pen.transform(view.scale, 0, 0, -view.scale, ...toScreen([0, 0]));
  pen.transform(...area.place);
  pen.imageSmoothingEnabled = Math.sqrt(area.blockArea) * view.scale < 3;
  pen.drawImage(floor.image ??= floorImage(floor, shown), 0, 0, area.columns, area.rows);
  pen.restore();
  stroke(pathOf(area.rings), shown.theme.wall + "66", 1);
}

function drawPictures(layer, shown) {
  const [left, bottom, right, top] = shown.storey.sheet;
  for (const src of shown.storey[shown.theme.name === "light" ? "light" : "dark"][layer]) {
    if (!images.has(src)) images.set(src, Object.assign(new Image(), { onload: redraw, src }));
    const image = images.get(src), size = [(right - left) * view.scale, (top - bottom) * view.scale];
    if (image.complete && image.naturalWidth) pen.drawImage(image, ...toScreen([left, top]), ...size);
  }
}

function drawTarget({ target, place, nu }, { theme }) {
  const breadth = target.breadth * view.scale, width = Math.min(Math.max(breadth / 8, 3), 9);
  const body = pathOf([target.ring], place), colours = [theme.unseen, ...theme.count_ramp];
  stroke(pathOf(target.fragments, place), theme.fragment, width + 10);
  fill(body, theme.body);
  stroke(body, theme.body, width + 3);
  const numerals = [];
  for (let start = 0, end = 1; start < nu.length; start = end++) {
    while (nu[end] === nu[start]) end++;
    const line = target.segments.slice(start, end).flat(), colour = colours[Math.min(nu[start], 4)];
    stroke(pathOf([line], place), colour, width);
    const points = pointsOf(line, place).map(toScreen), spot = points[points.length >> 1];
    if (breadth > 28 && distance(spot, points[0]) > 16 && distance(spot, points.at(-1)) > 10) {
      numerals.push([nu[start], spot, colour]);
    }
  }
  for (const [count, spot, colour] of numerals) {
    disc(spot, 9, colour, theme.body);
    write(count, spot, count && count < 4 ? "#14181f" : "#fff");
  }
}

function drawCamera(camera, { theme, chosen }, radius) {
  const spot = toScreen(camera.at), heading = -camera.heading * Math.PI / 180, lens = new Path2D();
  lens.moveTo(...spot);
  lens.arc(...spot, radius * 2.6, heading - 0.45, heading + 0.45);
  lens.closePath();
  if (camera === chosen) disc(spot, 15, theme.panel + "cc", theme.accent);
  if (camera.on) fill(lens, camera.colour);
  stroke(lens, camera.on ? theme.panel : theme.muted, 1);
  disc(spot, radius, camera.on ? camera.colour : theme.panel, camera.on ? theme.panel : theme.muted);
}

function drawWalk({ points, along, seen }, theme, gone) {
  const legs = wanted => pathOf(seen.flatMap((each, i) => each === wanted ? [points.slice(2 * i, 2 * i + 4)] : []));
  stroke(pathOf([points]), theme.panel, 7);
  stroke(pathOf([points]), theme.unseen, 3, [8, 5]);
  stroke(legs(true), theme.good, 4);
  if (gone === null) return;
  const leg = legAt(along, gone), share = (gone - along[leg]) / (along[leg + 1] - along[leg] || 1);
  const at = [0, 1].map(axis => points[2 * leg + axis] * (1 - share) + points[2 * leg + 2 + axis] * share);
  disc(toScreen(at), 10, seen[leg] ? theme.good : theme.unseen, theme.panel);
}

const legAt = (along, gone) => Math.max(along.findIndex(each => each >= gone - 1e-9) - 1, 0);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Labels are [text, place, how far below it]. One that finds no room is left out. */
function drawLabels(labels, taken, theme) {
  for (const [text, at, below] of labels) {
    const [middle, y] = toScreen(at), half = pen.measureText(text).width / 2 + 5;
    if (middle < 0 || middle > canvas.clientWidth) continue;
    const x = Math.min(Math.max(middle, half), canvas.clientWidth - half);
    const isFree = v => taken.every(([a, b, reach]) => Math.abs(a - x) > reach + half || Math.abs(b - v) > 18);
    const level = [y + below, y - below].find(isFree);
    if (level === undefined) continue;
    taken.push([x, level, half]);
    pen.fillStyle = theme.panel + "dd";
    pen.fillRect(x - half, level - 9, 2 * half, 18);
    write(text, [x, level], theme.text);
  }
}

function drawScale({ data: { unit }, theme }) {
  const most = 110 / view.scale / unit.metres, power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find(step => step * power <= most) ?? 1), pixels = length * unit.metres * view.scale;
  pen.fillStyle = theme.muted;
  pen.fillRect(16, canvas.clientHeight - 9, pixels, 2);
  write(`${+length.toPrecision(1)} ${unit.name}`, [16 + pixels / 2, canvas.clientHeight - 18], theme.muted);
}

function drawPlan(shown) {
  const { theme, chosen } = shown, ratio = devicePixelRatio;
  if (view.box) {
    const [left, bottom, right, top] = view.box;
    Object.assign(view, { x: (left + right) / 2, y: (bottom + top) / 2, scale: scaleToFit(view.box) });
  }
  Object.assign(canvas, { width: canvas.clientWidth * ratio, height: canvas.clientHeight * ratio });
  pen.fillStyle = theme.paper;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(ratio, ratio);
  pen.font = "600 12px system-ui, sans-serif";
  const cameras = shown.cameras.filter(camera => isHere(camera, shown)), many = cameras.length > 80;
  // Large areas go underneath, so that a small one inside another can be seen.
  const floors = shown.floors.filter(each => isHere(each.area, shown)).sort((a, b) => b.area.size - a.area.size);
  const targets = shown.targets.filter(each => isHere(each.target, shown));
  const drawView = (camera, opacity, width, dashes) => {
    const path = pathOf(camera.view);
    fill(path, camera.colour + opacity);
    stroke(path, camera.colour, width, dashes);
  };
  drawPictures("under", shown);
  for (const camera of cameras) if (camera.on && !(many && floors.length)) drawView(camera, floors.length ? "0a" : "1c", 0.3);
  for (const floor of floors) drawFloor(floor, shown);
  if (cameras.includes(chosen)) drawView(chosen, chosen.on ? "40" : "00", 2, chosen.on ? [] : [6, 4]);
  drawPictures("over", shown);
  for (const walk of shown.walks) drawWalk(walk, theme, walk === shown.walk ? shown.gone : null);
  for (const target of targets) drawTarget(target, shown);
  const crowded = many && view.scale < 4;
  for (const camera of cameras) drawCamera(camera, shown, crowded ? 3 : 7);
  const middle = points => [0, 1].map(axis => {
    const values = points.map(point => point[axis]);
    return (values.reduce((a, b) => Math.min(a, b)) + values.reduce((a, b) => Math.max(a, b))) / 2;
  });
  drawLabels(crowded ? [] : [
    ...cameras.map(camera => [camera.name + (camera.on ? "" : " (off)"), camera.at, 24]),
    ...targets.map(({ target, place }) =>
      [target.name, middle(pointsOf(target.ring, place)), target.breadth * view.scale > 70 ? 0 : 44]),
    ...floors.map(({ area }) => [area.name, middle(pointsOf(area.rings[0])), 0]),
  ], cameras.map(camera => [...toScreen(camera.at), 8]), theme);
  drawScale(shown);
}
