// Shows each state of the server: the questions, and on the stage either the sites or the routes.

import { refill } from "./elements.js";
import { unmount } from "./map.js";
import { askQuestions, showAnswers, suggestFrom } from "./questions.js";
import { canMove, hidePanel, showDownloads, showRoutes } from "./routes.js";
import { json, pending, showFailure, start, state, view } from "./server.js";
import { prepareSites, showBases, showSites, stopPlacing } from "./sites.js";
import { offerSources } from "./sources.js";
import { isSearching, prepareStatus, showStatus } from "./status.js";
import { listSummary, showColumnUses } from "./table.js";

const TABS = ["sites", "routes"];

/** The views that have arrived, and their names. */
let loaded = { names: {}, list: null, plan: null };
let tab = "sites";
let onStage = null;

function render() {
  const names = { list: state.list, plan: state.plan };
  const isCurrent = (wanted) => wanted.list === state.list && wanted.plan === state.plan;
  showStatus(loaded.names.list === state.list ? loaded.list : null);
  if (!pending().length) showAnswers();
  byId("downloads").hidden = !loaded.plan || !isCurrent(loaded.names) || isSearching();
  if (isCurrent(loaded.names)) return showStage();
  Promise.all([view(names.list), view(names.plan)]).then(([list, plan]) => {
    if (!isCurrent(names) || isCurrent(loaded.names)) return;
    if (list !== loaded.list) suggestFrom(list);
    tab = plan && names.plan !== loaded.names.plan ? "routes" : "sites";
    loaded = { names, list, plan };
    render();
  }, (error) => state.failure || showFailure(error));
}

function showStage() {
  const { list, plan, names } = loaded;
  const isEmpty = !plan && !list?.map && !list?.columns.length;
  for (const id of ["tabs", "stage"]) byId(id).hidden = isEmpty;
  byId("welcome").hidden = !isEmpty;
  byId("list-summary").hidden = !list;
  document.title = state.file ? `${state.file} · georoute` : "georoute";
  if (list) refill(byId("list-summary"), names.list, () => [element("strong", "", state.file), element("span", "muted", listSummary(list))]);
  if (plan) showDownloads(plan, names.plan);
  showTabs();
  const wanted = tab === "routes" ? names.plan : names.list;
  if (wanted !== onStage) {
    onStage = wanted;
    byId("stage").dataset.tab = tab;
    byId("stage").classList.toggle("unmapped", tab === "sites" && !list?.map);
    stopPlacing();
    if (tab === "routes") return showRoutes(plan);
    hidePanel();
    if (list) showSites(list);
    else unmount();
  }
  if (tab !== "sites") return;
  showBases();
  showColumnUses();
}

function showTabs() {
  for (const name of TABS) byId(`tab-${name}`).ariaSelected = String(name === tab);
  byId("tab-routes").disabled = !loaded.plan;
  byId("stage").setAttribute("aria-labelledby", `tab-${tab}`);
  const isOutdated = state.outdated && !isSearching();
  const hints = {
    sites: loaded.list?.map ? "Click a site to make it a base. Drag it to correct it." : "",
    routes: loaded.plan && canMove(loaded.plan) ? "Click a stop to move it to another person or day." : "",
  };
  const hint = isOutdated ? "The routes and downloads are from before your last change. Press Plan." : hints[tab];
  byId("hint").className = isOutdated ? "alert" : "muted";
  refill(byId("hint"), hint, () => [hint]);
}

function prepareTabs() {
  TABS.forEach((name, at) => {
    const other = byId(`tab-${TABS[1 - at]}`);
    byId(`tab-${name}`).addEventListener("click", () => {
      tab = name;
      render();
    });
    byId(`tab-${name}`).addEventListener("keydown", ({ key }) => {
      if (!["ArrowLeft", "ArrowRight"].includes(key)) return;
      other.focus();
      other.click();
    });
  });
}

const form = await json("form");
askQuestions(form);
prepareStatus();
prepareSites();
prepareTabs();
await start(render);
offerSources(form.examples);
