// The names of territories, towns and streets, in the room that the pins leave.

/** The screen area, in pixels, that each name of a place has to itself at least. */
const AREA_PER_PLACE = 24000;
const WIDEST_LABEL = 220;
const MOST_STREET_NAMES = 70;
const LABEL_FONTS = { area: "700 12px", city: "600 13px", town: "400 12px", district: "400 11px", street: "400 10.5px" };
/** Where a name may stand, in its own widths and in pixels, when pins cover its spot. */
const LABEL_SHIFTS = [[0, 0], [0, -22], [0, 22], [0.5, -22], [-0.5, -22], [0.5, 22], [-0.5, 22], [0, -42], [0, 42]];
/** From this zoom level on, a city covers so much of the screen that its name may stand farther off. */
const FIRST_CITY_ZOOM = 12;
const CITY_SHIFTS = [...LABEL_SHIFTS, ...[64, 86, 108, 130].flatMap((down) => [0, 0.5, -0.5].flatMap((across) => [[across, down], [across, -down]]))];
const TOWN_CREDIT = '<a href="https://www.geonames.org">GeoNames</a>';

class Labels {
  constructor(map, plan) {
    Object.assign(this, { map, pane: map.createPane("labels"), ruler: element("canvas").getContext("2d") });
    this.family = getComputedStyle(map.getContainer()).fontFamily;
    this.towns = plan.towns.map(([text, lng, lat, size]) => ({ text, position: [lat, lng], kind: size >= 50 ? "city" : "town" }));
    if (this.towns.length) map.attributionControl.addAttribution(TOWN_CREDIT);
    map.on("zoomstart", () => this.pane.replaceChildren());
  }

  /** Start afresh with the territories' names and, where dots would leave no room, the largest towns'. */
  begin(space, areas, tiles, crowding) {
    const { map } = this;
    Object.assign(this, { space, screen: screenBox(map), shown: new Set() });
    this.mostPlaces = (map.getSize().x * map.getSize().y) / AREA_PER_PLACE;
    // Raster tiles have their names painted in. Vector tiles hand theirs over.
    const isTiled = map.getContainer().classList.contains("tiled");
    this.names = isTiled ? (tiles?.labels?.() ?? {}) : { places: this.towns };
    this.pane.replaceChildren();
    this.add(areas, Infinity);
    if (crowding > 1) this.add(this.names.places, this.mostPlaces / 4);
  }

  finish() {
    this.add(this.names.places, this.mostPlaces * 0.75);
    this.add(this.names.streets, MOST_STREET_NAMES);
  }

  add(labels = [], most) {
    for (const label of labels) {
      const key = `${label.kind} ${label.text}`;
      const drawn = !this.shown.has(key) && this.place(label);
      if (!drawn) continue;
      this.pane.append(drawn);
      this.shown.add(key);
      if (--most < 1) break;
    }
  }

  place(label) {
    const point = this.map.latLngToLayerPoint(label.position);
    if (!this.screen.contains(point)) return null;
    this.ruler.font = `${LABEL_FONTS[label.kind]} ${this.family}`;
    const width = Math.min(this.ruler.measureText(label.text).width, WIDEST_LABEL) + 14;
    if (label.kind === "street") return this.placeAlong(label, point, width);
    const isWide = label.kind === "city" && this.map.getZoom() >= FIRST_CITY_ZOOM;
    const shifts = isWide ? CITY_SHIFTS : LABEL_SHIFTS.slice(0, label.kind === "area" ? undefined : 3);
    const spots = shifts.map(([across, down]) => point.add([across * width, down]));
    // A territory's name stays on it, and does not hide it.
    const corners = label.within && [label.within.getNorthWest(), label.within.getSouthEast()];
    const area = corners ? L.bounds(corners.map((corner) => this.map.latLngToLayerPoint(corner))) : this.screen;
    if (area.getSize().x < 0.7 * width) return null;
    const isRoomy = (box) => area.contains(box.getCenter()) && this.screen.contains(box) && this.space.claim(box);
    const spot = spots.find((at) => isRoomy(boxAround(at, width, 20)));
    return spot ? this.draw(label, spot) : null;
  }

  /** A street's name lies along a straight stretch that is long enough for it. */
  placeAlong(label, point, width) {
    if (label.room < 0.8 * width) return null;
    const heading = L.point(Math.cos(label.angle), Math.sin(label.angle));
    const count = Math.ceil(width / 14);
    const boxes = Array.from({ length: count + 1 }, (_, at) => boxAround(point.add(heading.multiplyBy(width * (at / count - 0.5))), 13));
    if (!boxes.every((box) => this.space.isFree(box))) return null;
    for (const box of boxes) this.space.take(box);
    return this.draw(label, point);
  }

  draw({ text, kind, colour, angle = 0 }, { x, y }) {
    const label = element("span", `label ${kind}`, text);
    label.style.font = `${LABEL_FONTS[kind]} ${this.family}`;
    label.style.transform = `translate(${Math.round(x)}px, ${Math.round(y)}px) translate(-50%, -50%) rotate(${angle}rad)`;
    return colour ? painted(label, colour) : label;
  }
}
