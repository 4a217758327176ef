// The plan: the saved map with its panel, moving a site, what that cost, and the downloads.

import { bulleted, choice, plainButton, refill } from "./elements.js";
import { currentMap, mount } from "./map.js";
import { prose } from "./questions.js";
import { act, answer, showFailure, state } from "./server.js";

const FORMATS = {
  xlsx: "Excel (XLSX)",
  html: "Map (HTML)",
  csv: "CSV",
  geojson: "GeoJSON",
  gpx: "GPX",
  ics: "Calendars (ICS)",
  toml: "Plan file (TOML)",
};

export function showRoutes(plan) {
  const hadFocus = byId("stage").contains(document.activeElement);
  hidePanel();
  showChanges(plan);
  // The one piece of HTML that the page takes: the server's template has escaped every text in it.
  byId("results").insertAdjacentHTML("beforeend", plan.panel);
  for (const flag of byId("panel").querySelectorAll("code")) flag.replaceChildren(...prose(flag.textContent));
  mount(plan.map, `routes of ${state.file}`, (site) => moveForm(plan, site));
  if (hadFocus) Object.assign(byId("changes"), { tabIndex: -1 }).focus();
}

export const hidePanel = () => byId("panel")?.remove();

export const canMove = ({ team, map }) => !map.routesOnly && (team.length > 1 || map.days.length > 1);

/** Buttons that each set a remedy's options, and plan with them. */
export function remedyButtons(remedies) {
  const apply = ({ supervisors, ...changes }) => {
    const team = supervisors === undefined ? {} : { [Array.isArray(supervisors) ? "roster" : "supervisors"]: supervisors };
    answer({ ...changes, ...team });
    act("plan");
  };
  const offer = ({ text, changes }) => plainButton(`Use ${text}`, () => apply(changes));
  return remedies.length ? [element("div", "buttons", ...remedies.map(offer))] : [];
}

export function showDownloads(plan, name) {
  const link = (kind) => {
    const [text, obstacle] = [FORMATS[kind] ?? kind.toUpperCase(), plan.formats[kind]];
    if (!obstacle) return make("a", { className: "plain", href: `downloads/${name}/${kind}`, download: "" }, text);
    const explain = (event) => {
      event.preventDefault();
      showFailure(new Error(obstacle));
    };
    return make("a", { className: "plain", href: "", title: obstacle, ariaDisabled: "true", onclick: explain }, text);
  };
  const kinds = [...new Set([...Object.keys(FORMATS), ...Object.keys(plan.formats)])];
  refill(byId("downloads"), name, () => [element("h2", "", "Download"), ...kinds.map(link)]);
}

function showChanges({ change, broken, moved, remedies, stopped }) {
  const parts = change ? [element("h2", "", change.title)] : [];
  if (stopped) parts.push(element("p", "alert", "You stopped the search. A full one may find a better plan."));
  if (broken.length) {
    parts.push(element("div", "alert unserved", element("strong", "", counted(broken.length, "broken rule")), bulleted(broken, prose)));
  } else if (change) {
    parts.push(element("p", "kept", "✓ Every rule is kept."));
  }
  // Above the figures, since those of a cycle fill the pane.
  if (moved.length || broken.length) {
    const rework = button("primary", "", () => act("replan"), moved.length ? "Rework around my moves" : "Rework the routes");
    parts.push(element("div", "buttons", rework));
  }
  if (change) {
    const figure = ([now, step]) => element("td", "", now, element("small", "", step));
    const row = ({ name, figures }) => element("tr", "", make("th", { scope: "row" }, name), ...figures.map(figure));
    parts.push(element("table", "", ...change.rows.map(row)));
  }
  if (remedies.length) parts.push(element("h2", "", "To serve the sites left out"), ...remedyButtons(remedies));
  byId("changes").replaceChildren(...parts);
}

function moveForm(plan, site) {
  const { days } = currentMap().plan;
  if (site.isDepot) return null;
  if (!canMove(plan) && site.visits.length) return null;
  const dayOf = ({ route }) => days.indexOf(route.day) + 1;
  const dayPair = (number) => [number, days[number - 1].label];
  const visited = site.visits.map(dayOf);
  const [first] = site.visits.filter(({ route }) => currentMap().selected.includes(route)).concat(site.visits);
  const owner = first?.route.supervisor;
  const people = days.length > 1 ? plan.team : plan.team.filter((name) => name !== owner);
  const person = choice(people.map((name) => [name, name]), people.includes(owner) ? owner : people[0]);
  const from = choice(visited.map(dayPair), first ? dayOf(first) : "");
  const to = choice(days.map((_, at) => dayPair(at + 1)), first ? dayOf(first) : 1);
  from.addEventListener("change", () => (to.value = from.value));
  const asked = [
    [days.length > 1 ? "Person" : "Give it to", person, plan.team.length > 1],
    ["Visit of", from, visited.length > 1],
    [visited.length > 1 ? "To day" : "Day", to, days.length > 1],
  ].filter(([, , isAsked]) => isAsked);
  const submit = make("button", { className: "primary" }, first ? "Move" : "Serve it");
  const rows = asked.flatMap(([text, select], at) => [make("label", { htmlFor: `move-${at}` }, text), Object.assign(select, { id: `move-${at}` })]);
  const form = element("form", "move", ...rows, submit);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act("move", { site: site.id, supervisor: person.value, day: Number(to.value), former_day: Number(from.value) || null });
  });
  return form;
}
