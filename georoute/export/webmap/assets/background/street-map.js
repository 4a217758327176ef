// A quiet street map, painted from vector tiles in the OpenMapTiles schema.

const TILE_PIXELS = 512;
const MOST_TILES_KEPT = 48;
const SECONDS_TO_ANSWER = 10;
const WATER = "#bcd8e8";
const PLACE_KINDS = { city: "city", town: "town", village: "town", suburb: "district", quarter: "district", neighbourhood: "district", hamlet: "district" };

const ofClass = (...classes) => (tags) => classes.includes(tags.class);
/** A road of this many pixels at zoom 15, as a casing and then its middle. */
const road = (from, width, edge, colour, ...classes) => [
  { layer: "transportation", test: ofClass(...classes), from, stroke: edge, width, casing: 1.2 },
  { layer: "transportation", test: ofClass(...classes), from: Math.max(from, 10), stroke: colour, width },
];
const ROADS = [
  road(15, 1.6, "#dedbd2", "#fff", "service", "track"),
  road(12, 3, "#d9d6cc", "#fff", "minor", "busway"),
  road(9, 5, "#cfcbbf", "#fff", "secondary", "tertiary"),
  road(0, 6.5, "#dcc896", "#fdf3d0", "primary", "trunk"),
  road(0, 7.5, "#dcb47e", "#fbe0ad", "motorway"),
];
/** In the order of painting. `from` is the first zoom level. */
const PAINTS = [
  { layer: "landuse", test: ofClass("residential", "suburb", "neighbourhood", "commercial", "industrial", "retail"), fill: "#efede5" },
  { layer: "landcover", test: ofClass("wood", "grass", "wetland"), fill: "#e0ebd3" },
  { layer: "water", test: (tags) => tags.brunnel !== "tunnel", fill: WATER },
  { layer: "waterway", test: (tags) => tags.brunnel !== "tunnel", stroke: WATER, width: 2 },
  { layer: "building", from: 15, fill: "#e4e1d7" },
  { layer: "transportation", test: ofClass("path"), from: 15, stroke: "#d5d1c5", width: 0.8, dash: [3, 2] },
  { layer: "transportation", test: (tags) => tags.class === "rail" && tags.brunnel !== "tunnel", from: 11, stroke: "#c4c4c4", width: 1 },
  ...ROADS.map(([casing]) => casing),
  ...ROADS.map(([, middle]) => middle),
  { layer: "boundary", test: (tags) => tags.admin_level <= 4 && !tags.maritime, stroke: "#b9b4c0", width: 0, casing: 0.6, dash: [5, 2] },
];
const TILE_LAYERS = new Set([...PAINTS.map((paint) => paint.layer), "place", "transportation_name"]);

/** The server's TileJSON names this week's tiles. Rejects if there is none to be had. */
async function streetMap(source, options) {
  const response = await fetch(source.url, { signal: AbortSignal.timeout?.(1000 * SECONDS_TO_ANSWER) });
  const { tiles, maxzoom = source.max_zoom } = await response.json();
  return new StreetMap({ ...options, url: tiles[0], deepest: maxzoom });
}

const StreetMap = L.GridLayer.extend({
  options: { tileSize: TILE_PIXELS, minNativeZoom: 1, updateWhenZooming: false, className: "street-map" },

  /** Leaflet counts zoom levels in tiles of 256 pixels. Past the deepest, a part of one is enlarged. */
  createTile({ x, y, z }, done) {
    const pixels = TILE_PIXELS * Math.min(2, Math.ceil(devicePixelRatio));
    const canvas = make("canvas", { width: pixels, height: pixels });
    const depth = Math.min(z - 1, this.options.deepest);
    const scale = 2 ** (z - 1 - depth);
    const part = { scale, left: x % scale, top: y % scale };
    this.fetchTile({ z: depth, x: Math.floor(x / scale), y: Math.floor(y / scale) })
      .then((layers) => {
        paintTile(canvas, layers, part, z);
        canvas.labels = tileLabels(layers, part, z);
      })
      .then(() => done(null, canvas), (error) => done(error, canvas));
    return canvas;
  },

  fetchTile(coords) {
    const url = L.Util.template(this.options.url, coords);
    const kept = (this.kept ??= new Map());
    if (!kept.has(url)) {
      const reading = fetch(url).then(async (response) => {
        if (!response.ok) throw new Error(`The tile server answered ${response.status}.`);
        return readVectorTile(await response.arrayBuffer(), TILE_LAYERS);
      });
      reading.catch(() => kept.delete(url));
      kept.set(url, reading);
      if (kept.size > MOST_TILES_KEPT) kept.delete(kept.keys().next().value);
    }
    return kept.get(url);
  },

  /** The names in the tiles on show, the most important first. */
  labels() {
    if (!this._map) return {};
    const zoom = this._tileZoom;
    const all = Object.values(this._tiles).flatMap(({ coords, el }) =>
      (coords.z === zoom ? (el.labels ?? []) : []).map((label) => ({
        ...label,
        position: this._map.unproject(coords.add(label.at).multiplyBy(TILE_PIXELS), zoom),
      })),
    );
    all.sort((one, other) => one.rank - other.rank);
    return { places: all.filter(({ kind }) => kind !== "street"), streets: all.filter(({ kind }) => kind === "street") };
  },
});

function paintTile(canvas, layers, { scale, left, top }, zoom) {
  const pen = canvas.getContext("2d");
  pen.scale(canvas.width / TILE_PIXELS, canvas.width / TILE_PIXELS);
  Object.assign(pen, { fillStyle: LAND.fillColor, lineJoin: "round", lineCap: "round" });
  pen.fillRect(0, 0, TILE_PIXELS, TILE_PIXELS);
  for (const { layer, test, from = 0, fill, stroke, width, casing = 0, dash = [] } of PAINTS) {
    if (zoom < from) continue;
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: Math.max(width * 1.4 ** (zoom - 15), 0.4) + casing });
    pen.setLineDash(dash);
    for (const { tags, isArea, lines } of layers[layer] ?? []) {
      if (isArea !== Boolean(fill) || (test && !test(tags))) continue;
      pen.beginPath();
      for (const line of lines) {
        for (let at = 0; at < line.length; at += 2) {
          pen[at ? "lineTo" : "moveTo"]((line[at] * scale - left) * TILE_PIXELS, (line[at + 1] * scale - top) * TILE_PIXELS);
        }
      }
      if (fill) pen.fill();
      else pen.stroke();
    }
  }
}

/** The names whose spot lies in this part of a tile. `at` runs from 0 to 1 across the part. */
function tileLabels(layers, { scale, left, top }, zoom) {
  const within = (x, y) => L.point(x * scale - left, y * scale - top);
  const kinds = Object.keys(PLACE_KINDS);
  const labels = (layers.place ?? [])
    .filter(({ tags, lines }) => tags.name && lines.length && kinds.includes(tags.class))
    .map(({ tags, lines }) => {
      const rank = 1000 * kinds.indexOf(tags.class) + (tags.rank ?? 999);
      return { text: tags.name, kind: PLACE_KINDS[tags.class], rank, at: within(...lines[0]) };
    });
  for (const { tags, lines } of zoom >= 14 ? (layers.transportation_name ?? []) : []) {
    for (const line of tags.name ? lines : []) {
      const points = Array.from({ length: line.length / 2 }, (_, at) => within(line[2 * at], line[2 * at + 1]));
      const corners = L.LineUtil.simplify(points, 4 / TILE_PIXELS);
      corners.slice(1).forEach((end, at) => {
        const step = end.subtract(corners[at]);
        const room = TILE_PIXELS * end.distanceTo(corners[at]);
        const middle = corners[at].add(step.divideBy(2));
        if (room > 40) labels.push({ text: tags.name, kind: "street", rank: -room, room, at: middle, angle: Math.atan(step.y / step.x) });
      });
    }
  }
  return labels.filter(({ at }) => at.x >= 0 && at.x < 1 && at.y >= 0 && at.y < 1);
}
