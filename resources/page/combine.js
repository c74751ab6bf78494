// Combines what the model found for each camera. There is no geometry of sight here.
"use strict";

const OWN = 2; // The role of a block that counts in the total. One that does not count at all has 0.

/** Calls visit(value, start, end) for each run that is not of zeros. */
function eachRun(runs, visit) {
  for (let i = 0, start = 0; i < runs.length; start += runs[i + 1], i += 2) {
    if (runs[i]) visit(runs[i], start, start + runs[i + 1]);
  }
}

function valueAt(runs, index) {
  for (let i = 0; i < runs.length; i += 2) if ((index -= runs[i + 1]) < 0) return runs[i];
  return 0;
}

/** For each block: its role, its best grade, its cameras, and the devices that meet the requirement. */
function combineFloor(area, stored, pool, isOn) {
  const size = area.rows * area.columns;
  const roles = new Uint8Array(size), best = new Uint8Array(size);
  const watchers = new Uint16Array(size), devices = new Uint16Array(size), last = new Uint16Array(size);
  eachRun(pool[stored.roles], (role, start, end) => roles.fill(role, start, end));
  const patches = stored.patches.filter(([camera]) => isOn[camera]).map(([camera, at]) => ({ camera, ...pool[at] }));
  let device = 0;
  patches.forEach((patch, number) => {
    if (!patch.device || patch.device !== patches[number - 1]?.device) device++;
    const [row, , column, columnEnd] = patch.window, width = columnEnd - column;
    eachRun(patch.runs, (value, start, end) => {
      for (let i = start; i < end; i++) {
        const block = (row + Math.floor(i / width)) * area.columns + column + i % width;
        best[block] = Math.max(best[block], value >> 1);
        watchers[block]++;
        if (value & 1 && last[block] !== device) {
          last[block] = device;
          devices[block]++;
        }
      }
    });
  });
  return { area, patches, roles, best, watchers, devices };
}

function combineTarget(target, stored, isOn) {
  const seen = stored.seen.filter(each => isOn[each.camera]), nu = target.shares.map(() => 0);
  for (const { segments } of seen) {
    eachRun(segments, (count, start, end) => { for (let i = start; i < end; i++) nu[i] += count; });
  }
  let eov = 0, reached = 0;
  for (const [start, end] of seen.flatMap(each => each.spans).sort((a, b) => a[0] - b[0])) {
    eov += Math.max(end - Math.max(start, reached), 0);
    reached = Math.max(reached, end);
  }
  const whole = target.shares.reduce((sum, share, i) => nu[i] ? sum + share : sum, 0);
  return { target, place: stored.place, seen, nu, eov, aEov: Math.min(whole, eov) };
}

/** The floors, the targets and the figures, by their symbols, of the cameras that are on. */
function combine(data, moment, isOn) {
  const floors = data.areas.map((area, i) => combineFloor(area, moment.areas[i], data.pool, isOn));
  const targets = data.targets.map((target, i) => combineTarget(target, data.pool[moment.targets[i]], isOn));
  const sum = values => values.reduce((a, b) => a + b, 0), ratio = (a, b) => b ? a / b : null;
  let counted = 0, covered = 0, weighted = 0;
  for (const { area, roles, best } of floors) {
    const tally = data.weights.map(() => 0);
    for (let i = 0; i < roles.length; i++) if (roles[i] === OWN) tally[best[i]]++;
    counted += sum(tally) * area.blockArea;
    covered += sum(tally.slice(1)) * area.blockArea;
    weighted += sum(tally.map((blocks, grade) => blocks * data.weights[grade])) * area.blockArea;
  }
  const eovs = targets.map(each => each.eov);
  const figures = {
    "all areas": ratio(covered, counted),
    "AQM": ratio(weighted, counted),
    "AQM_rel": ratio(weighted, covered),
    "A-EOV": ratio(sum(targets.map(each => each.aEov)), targets.length),
    "ETV": ratio(sum(eovs), targets.length),
    "lowest ETV": Math.min(...eovs),
  };
  return { floors, targets, figures };
}

function percent(share) {
  if (share === null) return "–";
  // The editor rounds a tie to the even digit, and toFixed would round it up.
  const value = share * 100;
  return (value % 1 === 0.25 ? value - 0.01 : value).toFixed(1) + "%";
}
