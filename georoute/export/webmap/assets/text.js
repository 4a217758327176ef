// Elements and wording. Users' text only ever enters the page as text nodes.

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const make = (tag, properties, ...children) => Object.assign(element(tag, "", ...children), properties);

function button(className, label, onClick, ...children) {
  const made = element("button", className, ...children);
  made.type = "button";
  if (label) made.title = made.ariaLabel = label;
  made.addEventListener("click", onClick);
  return made;
}

function painted(target, colour) {
  target.style.setProperty("--fill", colour.fill);
  target.style.setProperty("--ink", colour.ink);
  return target;
}

/** Put an element in a corner of the map, where clicks on it do not reach the map. */
function addControl(map, position, content) {
  L.DomEvent.disableClickPropagation(content);
  return Object.assign(L.control({ position }), { onAdd: () => content }).addTo(map);
}

const byId = (id) => document.getElementById(id);
const twoDecimals = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const countText = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${countText(count)} ${noun}${count === 1 ? "" : "s"}`;

function lengthText(length, plain) {
  return plain ? twoDecimals.format(length) : `${twoDecimals.format(length / 1000)} km`;
}

function durationText(seconds) {
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h ${twoDigits(minutes % 60)} min`;
}

const twoDigits = (number) => String(number).padStart(2, "0");

function clockText(seconds) {
  const minutes = ((Math.round(seconds / 60) % 1440) + 1440) % 1440;
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

function spanText([from, until]) {
  return from === until ? clockText(from) : `${clockText(from)}–${clockText(until).replace("00:00", "24:00")}`;
}

function openingsText(spans) {
  return spans.some(([from, until]) => until - from >= 86400) ? "all day" : spans.map(spanText).join(", ");
}

/** When a visit is made, or when a route leaves or reaches its base. */
function momentText({ arrive, begin, finish }) {
  if (begin !== undefined) return spanText([begin, finish]);
  return (arrive ?? finish) === undefined ? "" : clockText(arrive ?? finish);
}

/** Without case or accents, for searching. */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
