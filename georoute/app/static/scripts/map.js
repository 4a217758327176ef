// The saved map's own drawing, mounted in the page, with the app's controls in each site's popup.

/** A plan of up to this many sites is shown whole after a change, to see all that it did. */
const MOST_SITES_REFITTED = 200;

let mounted = null;
let noticeDismissed = false;

export const currentMap = () => mounted?.view;

export function unmount() {
  mounted?.view.map.stop().remove();
  mounted = null;
  byId("map_plan")?.remove();
}

/** A map with the same `subject` as the last one keeps its position and its selection. */
export function mount(content, subject, controlsFor) {
  const last = mounted?.subject === subject && mounted.view.plan.plain === content.plain ? mounted.view : null;
  const kept = last && { centre: last.map.getCenter(), zoom: last.map.getZoom(), selection: last.selection };
  const hadFocus = byId("map-frame").contains(document.activeElement);
  unmount();
  const container = make("div", { id: "map_plan", ariaLabel: "Map" });
  byId("map-frame").append(container);
  let popup = null;
  let opener = null;
  const onSite = (site) => {
    const controls = popup && controlsFor(site);
    if (!controls) return;
    const card = popup.getContent();
    card.querySelector("table").before(controls);
    popup.update();
    if (!card.contains(document.activeElement) && document.activeElement !== document.body) opener = document.activeElement;
    controls.querySelector("select, button").focus({ preventScroll: true });
  };
  const view = mountMap(container, content, { onSite });
  view.map.on({ popupopen: (event) => (popup = event.popup), popupclose: () => (popup = null) });
  container.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape" || !popup) return;
    view.map.closePopup();
    (opener?.isConnected ? opener : container).focus({ preventScroll: true });
  });
  rewordTileNotice();
  mounted = { view, subject };
  if (kept) restore(view, kept);
  if (hadFocus) container.focus({ preventScroll: true });
  return view;
}

function restore(view, { centre, zoom, selection }) {
  const wanted = { ...selection, route: undefined };
  if (isNarrowed(wanted) && view.plan.routes.some((route) => isSelected(route, wanted))) view.select(wanted, { animate: false });
  if (view.plan.routes.length && view.plan.sites.length <= MOST_SITES_REFITTED) return;
  const inSight = view.map.setView(centre, zoom, { animate: false }).getBounds();
  if (!view.plan.sites.some(({ position }) => inSight.contains(position))) view.fit({ animate: false });
}

function rewordTileNotice() {
  const notice = byId("tile-notice");
  if (noticeDismissed) notice?.remove();
  notice?.querySelector("span").replaceChildren("Street tiles did not load. All else works without them.");
  notice?.querySelector("button").addEventListener("click", () => (noticeDismissed = true));
}
