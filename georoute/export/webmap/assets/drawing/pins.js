// Numbered pins and names. Only those in view that have room are made, so big plans stay fast.

const CLICK_REACH = 14;
/** The screen area that each site needs, in pixels, before it gets a number, or a name too. */
const AREA_PER_NUMBER = 3200;
const AREA_PER_NAME = 9000;
/** With more pins than this short of room, moving them aside would hide the routes. */
const MOST_NUDGED = 8;
/** So many sites that are unserved or to be checked keep their pins, however crowded the view. */
const MOST_MARKED_PINS = 30;

const placeKey = ({ position }) => `${position.lat} ${position.lng}`;

/** The round mark with a stop's number, or the depot's square. */
function badge(site, text) {
  if (site.unserved) return element("span", "badge left-out", "×");
  if (!site.isDepot) return element("span", text.length > 2 || /\D/.test(text) ? "badge wide" : "badge", text);
  const isStart = !site.visits.length || site.visits.some((visit) => visit.role === "Start");
  return element("span", `badge depot ${isStart ? "start" : "finish"}`);
}

class Pins {
  constructor(map, onClick) {
    Object.assign(this, { map, onClick, markers: new Map(), spots: [], space: new Space() });
    nameRuler.font = `600 11.5px ${getComputedStyle(map.getContainer()).fontFamily}`;
  }

  /**
   * Draw these sets of sites over these lines. Returns the crowding: past 1, stops are only dots.
   * `beforeDots` may claim room that pins have left, even over a dot.
   */
  layOut(sets, lines, { labelOf, focus, beforeDots }) {
    const size = this.map.getSize();
    const screen = screenBox(this.map);
    const reach = boxAround(screen.getCenter(), 1.2 * size.x, 1.2 * size.y);
    const spotsOfSets = sets.map((set) => this.spotsWithin(reach, set));
    this.spots = spotsOfSets.flat();
    const places = onePerPlace(this.spots, focus);
    const areaEach = (size.x * size.y) / places.filter(({ point }) => screen.contains(point)).length;
    const crowding = AREA_PER_NUMBER / areaEach;

    sets.forEach((set, at) => drawDots(set, spotsOfSets[at], crowding));
    const marked = new Set(places.filter(({ site }) => site.unserved || site.cautions));
    if (marked.size > MOST_MARKED_PINS) marked.clear();
    const wanted = places.filter((spot) => crowding <= 1 || spot.site.isDepot || spot.site === focus || marked.has(spot));
    const pins = this.placePins(wanted, labelOf, crowding, beforeDots);
    for (const box of controlBoxes(this.map)) this.space.take(box);
    if (areaEach >= AREA_PER_NAME) {
      const underLines = spaceUnder(pointCount(lines) <= MOST_ARROWED_POINTS ? lines : []);
      const named = pins.filter(({ site }) => site.isDepot || !site.hasCommonName);
      for (const pin of named) pin.side = placeName(pin, screen, this.space, underLines);
    }
    this.show(pins);
    return crowding;
  }

  spotsWithin(reach, set) {
    return set.sites
      .map((site) => ({ site, set, point: this.map.latLngToLayerPoint(site.position) }))
      .filter(({ point }) => reach.contains(point));
  }

  placePins(spots, labelOf, crowding, beforeDots) {
    const space = (this.space = new Space());
    const [placed, crowded] = [[], []];
    for (const spot of spots) {
      const pin = sizedPin(spot, spot.site.isDepot ? "" : labelOf(spot.site));
      (space.claim(pinBox(pin, pin.nudge)) ? placed : crowded).push(pin);
    }
    beforeDots(space, crowding);
    if (crowding <= 4) for (const { point } of this.spots) space.take(boxAround(point, 6));
    if (crowded.length > MOST_NUDGED || crowded.some((pin) => !pin.text && !pin.site.isDepot)) return placed;
    return [...placed, ...crowded.filter((pin) => nudgePin(pin, space))];
  }

  /** Keep the markers that have not changed, so that nothing flickers. */
  show(pins) {
    const stale = this.markers;
    this.markers = new Map();
    for (const pin of pins) {
      const key = [pin.site.index, L.stamp(pin.set.layer), pin.text, pin.side, pin.others, pin.nudge].join();
      this.markers.set(key, stale.get(key) ?? { layer: pin.set.layer, marker: this.marker(pin) });
      stale.delete(key);
    }
    for (const { layer, marker } of stale.values()) layer.removeLayer(marker);
  }

  marker(pin) {
    const { site, set, width, height, nudge } = pin;
    const iconAnchor = [width / 2 - nudge.x, height / 2 - nudge.y];
    const icon = L.divIcon({ html: pinElement(pin), className: "pin", iconSize: [width, height], iconAnchor });
    const zIndexOffset = nudge.equals([0, 0]) ? (site.isDepot ? 1000 : 0) : -1000;
    return L.marker(site.position, { icon, title: site.title, zIndexOffset })
      .on("click", () => this.onClick(site))
      .on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && this.onClick(site))
      .addTo(set.layer);
  }

  /** The drawn sites within a fingertip of a position, nearest first. */
  near(position) {
    const point = this.map.latLngToLayerPoint(position);
    return this.spots
      .filter((spot) => spot.point.distanceTo(point) <= CLICK_REACH)
      .sort((a, b) => a.point.distanceTo(point) - b.point.distanceTo(point))
      .map((spot) => spot.site);
  }
}

function controlBoxes(map) {
  const cornerAt = (clientX, clientY) => map.mouseEventToLayerPoint({ clientX, clientY });
  return [...map.getContainer().querySelectorAll(".leaflet-top .leaflet-control, #replay")]
    .map((control) => control.getBoundingClientRect())
    .map(({ left, top, right, bottom }) => L.bounds(cornerAt(left, top), cornerAt(right, bottom)));
}

/** One spot for each distinct position, with a count of the others there. The focus comes first. */
function onePerPlace(spots, focus) {
  const places = new Map();
  for (const spot of [...spots.filter(({ site }) => site === focus), ...spots.filter(({ site }) => site !== focus)]) {
    const key = placeKey(spot.site);
    if (places.has(key)) places.get(key).others++;
    else places.set(key, { ...spot, others: 0 });
  }
  return [...places.values()];
}

function pinElement({ site, set, text, side, others, nudge }) {
  const pin = painted(element("div", "", badge(site, text)), set.colour);
  if (site.baseOf) painted(pin, site.baseOf.colour).classList.add("base");
  if (!nudge.equals([0, 0])) {
    const leader = element("span", "leader");
    leader.style.width = `${Math.hypot(nudge.x, nudge.y)}px`;
    leader.style.transform = `rotate(${Math.atan2(-nudge.y, -nudge.x)}rad)`;
    pin.prepend(leader);
  }
  if (site.cautions) pin.append(element("span", "caution-mark"));
  if (others) pin.append(element("span", "others", `+${others}`));
  if (side) pin.append(element("span", `name ${side}`, site.title));
  return pin;
}

function drawDots(set, spots, crowding) {
  const weight = crowding > 12 ? 3.2 : crowding > 4 ? 4.4 : crowding > 1 ? 5.5 : 7.5;
  const path = (some) => some.map(({ point }) => `M${point.x} ${point.y}h0`).join("");
  set.halos.setStyle({ weight: weight + 6 }).draw(path(spots.filter(({ site }) => site.cautions)));
  set.dots.setStyle({ weight }).draw(path(spots));
}

/** Put each stop of these routes in its group's set, once. Returns each one's visits among them. */
function shareOutStops(groups, routes) {
  const visits = new Map();
  for (const group of groups) Object.assign(group.set, { sites: [], routeCount: 0 });
  for (const route of routes) {
    route.group.set.routeCount++;
    for (const visit of route.visits.filter(({ role }) => role === "Stop")) {
      if (!visits.has(visit.site)) route.group.set.sites.push(visit.site);
      visits.set(visit.site, [...(visits.get(visit.site) ?? []), visit]);
    }
  }
  return visits;
}

/** A stop's number. Where one colour stands for several days, its day, or how often it is visited. */
function pinText(site, visits) {
  if (!visits) return site.unserved ? "×" : site.cautions ? " " : "";
  const [{ route, order }] = visits;
  if (visits.length === 1 && route.group.set.routeCount === 1) return String(order);
  const sameDay = visits.every((visit) => visit.route.day.name === route.day.name);
  return sameDay ? route.day.name.replace(/^(\D\D)\D$/, "$1").replace("Day ", "D") : `${visits.length}×`;
}
