// The controls and the panels. Users' words are only ever added as text nodes.

const $ = id => document.getElementById(id);
const darkScheme = matchMedia("(prefers-color-scheme: dark)");
const WALK_STEPS = 200;
// `off` holds the ids of the cameras that are switched off, for each layout.
const state = { off: new Map(), chosen: null, step: 0, walked: 0, stop: -1, spot: null, timer: 0 };
let data, shown, frameAsked = false;
const withAllOn = new Map();

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const swatch = colour => make("i", { style: `background: ${colour}` });

function offer(select, options, value) {
  select.replaceChildren(...options.map(([key, name]) => new Option(name, key, false, key === value)));
  select.hidden = options.length < 2;
}

function redraw() {
  if (frameAsked) return;
  frameAsked = true;
  requestAnimationFrame(() => {
    frameAsked = false;
    drawPlan(shown);
    showTip();
  });
}

function pointAt(spot) {
  state.spot = spot;
  showTip();
}

function showTip() {
  const tip = $("tip"), found = state.spot && probe(state.spot, shown);
  tip.hidden = !found;
  if (!found) return;
  const rows = found.rows.map(([camera, level]) =>
    make("div", {}, swatch(camera.colour), camera.name + (level ? `: ${level}` : "")));
  if (rows.length > 9) rows.splice(8, Infinity, `and ${rows.length - 8} more`);
  tip.replaceChildren(make("b", {}, found.title), ...rows,
    make("small", {}, !rows.length && found.empty || ""), make("small", {}, found.note ?? ""));
  const [x, y] = state.spot, above = y - tip.offsetHeight - 16;
  tip.style.left = `${Math.max(Math.min(x + 12, canvas.clientWidth - tip.offsetWidth - 4), 4)}px`;
  tip.style.top = `${above > 0 ? above : y + 20}px`;
}

/** Works out what is shown from the controls, and shows it. */
function update() {
  const layout = data.layouts[$("layout").selectedIndex], night = $("night").checked;
  const variant = data.variants.find(each => each.layout === layout && each.night === night);
  const moment = variant.moments[state.step], storey = data.storeys[$("storey").selectedIndex];
  const theme = data.themes[night ? "night" : darkScheme.matches ? "dark" : "light"];
  if (!state.off.has(layout)) state.off.set(layout, new Set());
  const off = state.off.get(layout);
  const cameras = variant.cameras.map((camera, i) => {
    const { colour, picture } = data.pool[camera.looks];
    return { ...camera, picture, colour: theme.cameras[colour], on: !off.has(camera.id), view: data.pool[moment.views[i]] };
  });
  const combined = combine(data, moment, cameras.map(camera => camera.on));
  if (!withAllOn.has(moment)) {
    withAllOn.set(moment, (off.size ? combine(data, moment, cameras.map(() => true)) : combined).figures);
  }
  // The verdict and the walks are of all the cameras together, so they go when one is off.
  const verdict = off.size ? null : moment.verdict, before = shown;
  shown = {
    ...combined, data, variant, storey, theme, cameras, off, verdict, floor: $("floor").value,
    chosen: cameras.find(camera => camera.id === state.chosen),
    walks: verdict?.walks.filter(walk => walk.storey === storey.id) ?? [],
  };
  for (const [name, value] of Object.entries(theme)) document.body.style.setProperty(`--${name}`, value);
  document.documentElement.style.colorScheme = theme.name === "light" ? "light" : "dark";
  // Made again only when it must be, which would take the keyboard's focus away.
  if (before?.variant !== variant || before.storey !== storey || before.theme !== theme) listCameras();
  showFigures(withAllOn.get(moment));
  showVerdict();
  showCameras();
  showLegend();
  showPlayer();
}

function showFigures(allOn) {
  $("figures").replaceChildren(...data.headlines.map(({ words, symbol, meaning }) => {
    const now = shown.figures[symbol], change = now === null ? 0 : 100 * (now - allOn[symbol]);
    const signed = (change < 0 ? "−" : "+") + Math.abs(change).toFixed(1);
    return make("div", { title: meaning }, make("b", {}, percent(now)),
      make("span", { className: change < 0 ? "bad" : "muted" }, Math.abs(change) < 0.05 ? "" : signed),
      make("small", {}, words, make("abbr", {}, ` (${symbol})`)));
  }));
}

function showVerdict() {
  const { verdict, off } = shown, [summary, list] = $("verdict").children;
  const withheld = off.size ? "Not judged with a camera off" : "Not judged at this moment";
  const when = data.times.length > 1 ? ` (${data.times[state.step].toFixed(1)} s)` : "";
  summary.textContent = verdict ? verdict.words + when : withheld;
  summary.className = `${verdict?.tone ?? "muted"} ${verdict?.lines.length ? "" : "bare"}`;
  list.replaceChildren(...(verdict?.lines ?? []).map(line => make("li", {}, line)));
}

function listCameras() {
  $("cameras").replaceChildren(...shown.cameras.map(({ id, name, colour, storey }) =>
    make("div", { hidden: storey !== shown.storey.id },
      make("label", {}, make("input", { type: "checkbox", ariaLabel: `${name} is on`, onchange: () => toggle(id) })),
      make("button", { onclick: () => choose(id === state.chosen ? null : id) }, swatch(colour), name))));
}

function showCameras() {
  const { cameras, chosen, off } = shown;
  cameras.forEach((camera, i) => {
    const row = $("cameras").children[i];
    row.querySelector("input").checked = camera.on;
    row.lastChild.setAttribute("aria-pressed", camera === chosen);
  });
  $("restore").disabled = !off.size;
  $("chosen").hidden = !chosen;
  if (!chosen) return;
  const when = data.times.length > 1 ? `Pictured at ${data.times[data.start.step].toFixed(1)} s` : "";
  $("chosen").querySelector("img").src = chosen.picture;
  $("chosen").querySelector("p").replaceChildren(make("b", {}, chosen.name), make("small", {}, when));
  $("switch").textContent = chosen.on ? "Switch off" : "Switch on";
}

function toggle(id) {
  if (!shown.off.delete(id)) shown.off.add(id);
  update();
}

function choose(id) {
  state.chosen = id;
  update();
  if (id) $("chosen").scrollIntoView({ block: "nearest", behavior: "smooth" });
}

const openingWalks = () =>
  shown.variant.moments[data.start.step].verdict.walks.filter(walk => walk.storey === shown.storey.id);

function showLegend() {
  const { theme } = shown, keys = shown.floors.filter(each => isHere(each.area, shown)).map(each => floorKey(each, shown));
  if (shown.targets.some(each => isHere(each.target, shown))) {
    keys.push({ title: "Cameras per segment (ν)", names: ["0", "1", "2", "3", "4+"], colours: [theme.unseen, ...theme.count_ramp] });
  }
  // A walk that is withheld keeps its key, or the plan would jump as the legend shrank.
  for (const { name } of openingWalks()) {
    const walk = shown.walks.find(each => each.name === name);
    const names = ["unseen", walk ? `seen for ${walk.watched}` : "seen (not shown)"];
    keys.push({ title: name, names, colours: [theme.unseen, theme.good] });
  }
  const merged = new Map();
  for (const { title, names, colours } of keys) {
    const own = colours.map((colour, i) => [colour, names[i]]), known = merged.get(title) ?? new Map();
    merged.set(title, new Map([own[0], ...known, ...own]));
  }
  $("legend").replaceChildren(...[...merged].map(([title, swatches]) => make("div", {}, make("b", {}, title),
    ...[...swatches].map(([colour, name]) => make("span", {}, swatch(colour), name)))));
}

/** The slider plays either the routes, or a walk at the moment that the page opened on. */
function showPlayer() {
  const { off } = shown, track = $("track"), walks = openingWalks();
  const tracks = [...data.times.length > 1 ? [["", "Moving targets"]] : [], ...walks.map((walk, i) => [`${i}`, walk.name])];
  if (track.textContent !== tracks.map(([, name]) => name).join("")) offer(track, tracks, track.value);
  $("player").hidden = !tracks.length;
  const walking = track.value !== "", walk = shown.walk = walking ? shown.walks[track.value] : null;
  Object.assign($("slider"), walking ? { max: WALK_STEPS, value: state.walked } : { max: data.times.length - 1, value: state.step });
  $("slider").disabled = $("play").disabled = walking && !walk;
  if (walk) shown.gone = walk.along.at(-1) * state.walked / WALK_STEPS;
  else if (walking) pause();
  $("clock").textContent = !walking ? `${data.times[state.step].toFixed(1)} s`
    : !walk ? (off.size ? "Needs every camera on" : "") : walk.seen[legAt(walk.along, shown.gone)] ? "Seen" : "Unseen";
  redraw();
}

function seek(position) {
  state[shown.walk ? "walked" : "step"] = position;
  (shown.walk ? showPlayer : update)();
}

function pause() {
  clearTimeout(state.timer);
  state.timer = 0;
  $("play").textContent = "Play";
}

function playFrom(position) {
  seek(position);
  if (position >= +$("slider").max) return pause();
  // True speed, unless that would take more than half a minute.
  const seconds = shown.walk ? 0.05 : (data.times[position + 1] - data.times[position]) * Math.min(30 / data.times.at(-1), 1);
  state.timer = setTimeout(playFrom, 1000 * seconds, position + 1);
  $("play").textContent = "Pause";
}

function setView({ floor, storey, step }) {
  $("floor").value = floor;
  $("floor").value ||= "quality";
  $("storey").selectedIndex = Math.max(data.storeys.findIndex(each => each.id === storey), 0);
  if (data.times.length > 1) $("track").value = "";
  state.step = step;
  pause();
  update();
}

/** Stop −1 is the whole plan, before the tour begins. */
function goTo(stop) {
  state.stop = Math.min(Math.max(stop, -1), data.tour.length - 1);
  const saved = data.tour[state.stop];
  setView(saved ?? data.start);
  fit(saved?.box);
  $("caption").textContent = saved ? saved.caption : "Point at the plan to explore it, or take the tour.";
  $("count").textContent = saved ? `${state.stop + 1} / ${data.tour.length}` : "";
  $("previous").disabled = !saved;
  $("next").disabled = state.stop === data.tour.length - 1;
}

function listenToControls() {
  $("layout").onchange = $("floor").onchange = $("night").onchange = darkScheme.onchange = update;
  $("storey").onchange = () => { choose(null); fit(); };
  $("track").onchange = () => { pause(); state.step = data.start.step; update(); };
  $("slider").oninput = event => { pause(); seek(+event.target.value); };
  $("play").onclick = () => state.timer ? pause() : playFrom($("slider").value % $("slider").max);
  $("switch").onclick = () => toggle(state.chosen);
  $("restore").onclick = () => { shown.off.clear(); update(); };
  $("previous").onclick = () => goTo(state.stop - 1);
  $("next").onclick = () => goTo(state.stop + 1);
  $("in").onclick = () => zoom(1.5);
  $("out").onclick = () => zoom(1 / 1.5);
  $("fit").onclick = () => fit();
  document.onkeydown = event => {
    if (event.key === "Escape") { pointAt(null); choose(null); }
    // A clicker sends Page Up and Page Down.
    const by = { PageDown: 1, PageUp: -1 }[event.key];
    if (by && data.tour.length) { event.preventDefault(); goTo(state.stop + by); }
  };
  listenToPlan(spot => {
    const camera = cameraAt(spot, shown);
    if (camera || state.chosen) choose(camera?.id ?? null);
    pointAt(spot);
  });
}

async function start() {
  const text = atob($("data").textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  data = await new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
  offer($("layout"), data.layouts.map(name => [name, name]), data.start.layout);
  offer($("storey"), data.storeys.map(storey => [storey.id, storey.name]));
  $("night").checked = data.start.night;
  $("light").hidden = data.variants.length === data.layouts.length;
  $("floor").hidden = !data.areas.length;
  $("tour").hidden = !data.tour.length;
  $("remarks").textContent = data.remarks.join(" ");
  $("waiting").remove();
  document.body.removeAttribute("aria-busy");
  goTo(-1);
  listenToControls();
}

start();
