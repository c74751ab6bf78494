// Panning, zooming and pointing, by mouse, touch and keyboard.

function pan(right, down) {
  Object.assign(view, { x: view.x - right / view.scale, y: view.y + down / view.scale, box: null });
  redraw();
}

const centre = () => [canvas.clientWidth / 2, canvas.clientHeight / 2];

function zoom(factor, spot = centre()) {
  const point = toScene(spot), least = scaleToFit(shown.storey.box) / 4;
  view.scale = Math.min(Math.max(view.scale * factor, least), Math.max(least * 40, 400));
  const moved = toScreen(point);
  pan(spot[0] - moved[0], spot[1] - moved[1]);
}

function fit(box = shown.storey.box) {
  view.box = box;
  pointAt(null);
  redraw();
}

/** `tap` is called with the spot of a click or a tap that did not pan. */
function listenToPlan(tap) {
  const pointers = new Map(), spotOf = event => [event.offsetX, event.offsetY];
  let dragged = false;
  canvas.onpointerdown = event => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, spotOf(event));
    dragged = pointers.size > 1;
  };
  canvas.onpointermove = event => {
    const spot = spotOf(event), was = pointers.get(event.pointerId);
    if (!was) return pointAt(spot);
    if (!dragged && distance(spot, was) < 6) return;
    dragged = true;
    pointAt(null);
    const other = [...pointers.values()].find(each => each !== was);
    if (other) zoom(distance(spot, other) / (distance(was, other) || 1), other);
    else pan(spot[0] - was[0], spot[1] - was[1]);
    pointers.set(event.pointerId, spot);
  };
  canvas.onpointerup = event => {
    if (pointers.delete(event.pointerId) && !dragged) tap(spotOf(event));
  };
  canvas.onpointercancel = event => pointers.delete(event.pointerId);
  canvas.onpointerleave = event => { if (event.pointerType === "mouse") pointAt(null); };
  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), spotOf(event));
  }, { passive: false });
  canvas.onkeydown = event => {
    const step = event.shiftKey ? 5 : 40;
    const action = {
      ArrowLeft: () => pan(step, 0), ArrowRight: () => pan(-step, 0),
      ArrowUp: () => pan(0, step), ArrowDown: () => pan(0, -step),
      "+": () => zoom(1.4), "=": () => zoom(1.4), "-": () => zoom(1 / 1.4), "0": fit,
      Enter: () => tap(centre()),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    pointAt(centre());
  };
  new ResizeObserver(redraw).observe(canvas);
}
