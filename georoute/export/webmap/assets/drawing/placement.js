// Finding room on the screen for pins and names, so that none hides another.

const PIN_SIZE = 22;
const DEPOT_SIZE = 30;
const WIDEST_NAME = 170;
/** Where a pin may stand when its own spot is taken, nearest first. */
const NUDGES = [17, 25, 33, 42, 52].flatMap((distance) =>
  [0, 6, 3, 9, 1, 7, 2, 8, 4, 10, 5, 11].map((hour) =>
    L.point(Math.sin((hour * Math.PI) / 6), -Math.cos((hour * Math.PI) / 6)).multiplyBy(distance).round(),
  ),
);

/** Rectangles of the screen that are taken, filed by grid cell. */
class Space {
  constructor() {
    this.cells = new Map();
  }

  *keys({ min, max }) {
    for (let x = min.x >> 5; x <= max.x >> 5; x++) {
      for (let y = min.y >> 5; y <= max.y >> 5; y++) yield x * 65536 + y;
    }
  }

  isFree(box) {
    for (const key of this.keys(box)) {
      if (this.cells.get(key)?.some((taken) => taken.overlaps(box))) return false;
    }
    return true;
  }

  take(box) {
    for (const key of this.keys(box)) {
      if (!this.cells.has(key)) this.cells.set(key, []);
      this.cells.get(key).push(box);
    }
  }

  /** Take the box if it is free, and say whether it was. */
  claim(box) {
    const free = this.isFree(box);
    if (free) this.take(box);
    return free;
  }
}

function boxAround({ x, y }, width, height = width) {
  return L.bounds([x - width / 2, y - height / 2], [x + width / 2, y + height / 2]);
}

function screenBox(map) {
  const corner = map.containerPointToLayerPoint([0, 0]);
  return L.bounds(corner, corner.add(map.getSize()));
}

function spaceUnder(lines) {
  const space = new Space();
  for (const points of lines) {
    for (let at = 1; at < points.length; at++) {
      const step = points[at].subtract(points[at - 1]);
      const pieces = Math.ceil(points[at].distanceTo(points[at - 1]) / 8);
      for (let piece = 0; piece < pieces; piece++) {
        space.take(boxAround(points[at - 1].add(step.multiplyBy(piece / pieces)), 2));
      }
    }
  }
  return space;
}

function sizedPin(spot, text) {
  const height = spot.site.isDepot ? DEPOT_SIZE : text ? PIN_SIZE : PIN_SIZE / 2;
  return { ...spot, text, height, width: Math.max(height, 7 * text.length + 6), nudge: L.point(0, 0) };
}

/** With the count of other sites there, which stands out at the upper right. */
function pinBox({ point, width, height, others }, nudge) {
  const box = boxAround(point.add(nudge), width - 2, height - 2);
  return others ? box.extend(box.getTopRight().add([16, -8])) : box;
}

/** The first of the options that is free and off the lines or, failing that, the first that is free. */
function claimBest(options, boxOf, space, lines) {
  const free = options.filter((option) => space.isFree(boxOf(option)));
  const best = free.find((option) => lines.isFree(boxOf(option))) ?? free[0];
  if (best) space.take(boxOf(best));
  return best;
}

/** Move a pin off its crowded spot, to which a short line then points. Says whether it found room. */
function nudgePin(pin, space) {
  pin.nudge = NUDGES.find((nudge) => space.claim(pinBox(pin, nudge)));
  return pin.nudge !== undefined;
}

const nameRuler = element("canvas").getContext("2d");

/** The side of a pin where its name fits, if there is one. */
function placeName({ site, point, nudge, width, height }, screen, space, lines) {
  const length = Math.min(nameRuler.measureText(site.title).width, WIDEST_NAME) + 2;
  const across = (width + length) / 2 + 3;
  const down = height / 2 + 9;
  const offsets = { right: [across, 0], left: [-across, 0], below: [0, down], above: [0, -down] };
  const boxOf = (side) => boxAround(point.add(nudge).add(offsets[side]), length, 15);
  return claimBest(Object.keys(offsets).filter((side) => screen.contains(boxOf(side))), boxOf, space, lines);
}
